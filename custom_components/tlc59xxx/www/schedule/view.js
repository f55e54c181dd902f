/** Everything that the card shows of a schedule, put together from its parts. */

import { create } from "../dom.js";
import { text } from "../translations/schedule.js";
import { Channels } from "./channels.js";
import { Dialogs } from "./dialog.js";
import { Footer } from "./footer.js";
import { Graph } from "./graph.js";
import { Heading } from "./heading.js";
import { errorNote, Notes, pausedNote } from "./notes.js";
import { Player } from "./player.js";
import { PointBar } from "./point-bar.js";
import { Programs } from "./programs.js";

/** @import { Api } from "./api.js" */
/** @import { Model } from "./model.js" */
/** @import { Note } from "./notes.js" */
/** @typedef {{model: Model, api: Api, dialogs: Dialogs, programs: Programs, player: Player}} Parts */

export class View {
  #heading;
  #graph;
  #channels;
  #pointBar;
  #footer;
  #notes = new Notes();
  #wasEditing = false;

  /**
   * @param {Model} model
   * @param {Api} api
   */
  constructor(model, api) {
    const dialogs = new Dialogs(api);
    const programs = new Programs(model, api, dialogs);
    /** @type {Parts} */
    this.parts = { model, api, dialogs, programs, player: new Player(model, api) };
    this.#heading = new Heading(this.parts);
    this.#graph = new Graph(model);
    this.#channels = new Channels(model, api);
    this.#pointBar = new PointBar(model);
    this.#footer = new Footer(this.parts);
    this.element = create(
      "div",
      "view",
      this.#heading.element,
      create("div", "panel", this.#graph.element, this.#channels.element),
      this.#pointBar.element,
      this.#notes.element,
      this.#footer.element,
      dialogs.element,
    );
    this.element.addEventListener("keydown", (event) => this.#undoByKeyboard(event));
  }

  /**
   * @param {string} name
   * @param {(Note | undefined)[]} notes Those that the card has for itself.
   */
  update(name, notes) {
    const { model, api, player } = this.parts;
    const isEditing = Boolean(model.draft);
    const modeChanged = isEditing !== this.#wasEditing;
    const hadFocus = this.element.matches(":focus-within");
    this.#wasEditing = isEditing;
    if (modeChanged) player.isOnLamps = false;
    player.update();

    const isIdle = !model.status.running && !isEditing && model.cursor === undefined;
    this.element.classList.toggle("editing", isEditing);
    this.element.classList.toggle("idle", isIdle);
    this.#heading.update(name);
    this.#graph.update();
    this.#channels.update();
    this.#pointBar.element.hidden = !isEditing;
    this.#pointBar.update();
    this.#footer.update();
    this.#notes.show([
      ...notes,
      model.channels.length ? undefined : errorNote(text("no_lamps")),
      isEditing ? this.#conflictNote() : pausedNote(model.schedule, api),
    ]);
    if (modeChanged && hadFocus) this.#heading.focus();
  }

  /** @returns {Note | undefined} */
  #conflictNote() {
    const { programs } = this.parts;
    const { conflict } = programs;
    if (!conflict) return undefined;
    const button = { label: text("load_theirs"), action: () => programs.reload() };
    return { kind: "warning", icon: "account-edit-outline", text: conflict, button };
  }

  /** @param {KeyboardEvent} event */
  #undoByKeyboard(event) {
    const { model, dialogs } = this.parts;
    const key = event.key.toLowerCase();
    // In a dialog, these keys undo the typing.
    if (!model.draft || event.composedPath().includes(dialogs.element)) return;
    if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) model.redo();
    else model.undo();
  }
}
