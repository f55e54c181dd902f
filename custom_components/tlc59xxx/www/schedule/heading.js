/** The card's heading: the switch and the name, or the editor's program and tools. */

import { create, openDialog, setText } from "../dom.js";
import { text } from "../translations/schedule.js";
import { showAcclimation } from "./acclimation-dialog.js";
import { button, Choice, iconButton } from "./elements.js";
import { createMenu } from "./menu.js";
import { showTable } from "./table-dialog.js";

/** @import { Parts } from "./view.js" */

export class Heading {
  #parts;
  #toggle;
  #name = create("span", "name");
  #state = create("span", "state");
  #edit;
  #program;
  #undo;
  #redo;
  #more;
  #viewing;
  #editing;

  /** @param {Parts} parts */
  constructor(parts) {
    const { model, api, dialogs, programs, player } = parts;
    this.#parts = parts;
    this.#toggle = iconButton("chart-bell-curve", "", () =>
      api.attempt(() => api.perform("switch.toggle", api.entityId)),
    );
    this.#toggle.classList.add("toggle");
    const title = button("title", "", () => openDialog(title, api.entityId));
    title.replaceChildren(this.#name, this.#state);
    this.#edit = iconButton("pencil-outline", text("edit"), () => {
      player.stop();
      programs.open();
    });
    this.#viewing = create("div", "heading", this.#toggle, title, this.#edit);

    this.#program = new Choice(text("program"), (name) => programs.switchTo(name));
    this.#undo = iconButton("undo", text("undo"), () => model.undo());
    this.#redo = iconButton("redo", text("redo"), () => model.redo());
    const menu = createMenu([
      ["table", text("table"), () => showTable(model, api, dialogs)],
      ["plus", text("new_program"), () => programs.create()],
      ["content-copy", text("copy_program"), () => programs.copy()],
      ["rename-outline", text("rename_program"), () => programs.rename()],
      ["trash-can-outline", text("delete_program"), () => programs.delete()],
      [
        "sprout-outline",
        text("acclimation"),
        () => showAcclimation(model, api, dialogs),
      ],
    ]);
    this.#more = menu.querySelector("button");
    this.#editing = create("div", "heading editor", this.#program.element);
    this.#editing.append(this.#undo, this.#redo, menu);
    this.element = create("div", "", this.#viewing, this.#editing);
  }

  /** @param {string} name */
  update(name) {
    const { model, api, player } = this.#parts;
    const { draft, status, schedule } = model;
    this.#viewing.hidden = Boolean(draft);
    this.#editing.hidden = !draft;
    if (draft) {
      const names = new Set([...schedule.programs.map((p) => p.name), draft.name]);
      this.#program.show(
        [...names].map((each) => [each, each]),
        draft.name,
      );
      this.#undo.disabled = !draft.canUndo;
      this.#redo.disabled = !draft.canRedo;
      return;
    }
    setText(this.#name, name);
    const state = status.running ? "running" : "stopped";
    setText(this.#state, text(player.isOnLamps ? "previewing" : state));
    this.#toggle.ariaLabel = text("toggle", { name });
    this.#toggle.ariaPressed = String(status.running);
    this.#toggle.disabled = !schedule.controls.schedule;
    this.#edit.hidden = !api.hass.user?.is_admin || !model.channels.length;
  }

  /** Take the keyboard's focus, as the button that had it has just been hidden. */
  focus() {
    const target = this.#parts.model.draft ? this.#more : this.#edit;
    target?.focus({ preventScroll: true });
  }
}
