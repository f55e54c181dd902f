/** The card's element: a heading, the drawing, the supplies, and notes. */

import { createForm, findMistake, suggestConfig } from "./config.js";
import { create, icon, setText } from "./dom.js";
import { Drawing } from "./drawing.js";
import { Light } from "./light.js";
import { createNote, mistakeNote, problemNote, statusNotes } from "./notes.js";
import { Overflow } from "./overflow.js";
import { Stream } from "./stream.js";
import { STYLES } from "./styles.js";
import { SupplyView } from "./supply-view.js";
import { text } from "./translations/live.js";

/** @import { Note } from "./notes.js" */
/** @import { Config, Hass, Message, State, Supply, Wiring } from "./types.js" */

export class Card extends HTMLElement {
  /** @type {Hass | undefined} */
  #hass;
  /** @type {Config} */
  #config = {};
  /** @type {Light | undefined} */
  #light;
  /** @type {State | undefined} */
  #lightState;
  /** @type {Stream | undefined} */
  #stream;
  /** @type {Drawing | undefined} */
  #drawing;
  /** @type {SupplyView[]} */
  #supplyViews = [];
  /** @type {EventTarget | null} Used in place of :hover, which sticks after a touch. */
  #underPointer = null;

  #icon = icon("led-strip-variant");
  #toggle = create("button", "toggle", this.#icon);
  #name = create("span", "name");
  #state = create("span", "state");
  #title = create("button", "title", this.#name, this.#state);
  #room = create("div", "room");
  #overflow = new Overflow(this.#room);
  #heading = create("div", "heading", this.#toggle, this.#title, this.#overflow.button);
  #supplies = create("div", "supplies");
  #notes = create("div", "notes");

  static getConfigForm() {
    return createForm();
  }

  /** @param {Hass} hass */
  static getStubConfig(hass) {
    return suggestConfig(hass);
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(
      create("style", "", STYLES),
      create("ha-card", "", this.#heading, this.#room, this.#supplies, this.#notes),
    );
    this.#room.role = "group";
    this.#notes.role = "status";
    this.#toggle.addEventListener("click", () => this.#light?.toggle());
    this.#title.addEventListener("click", () => this.#light?.openDialog(this));
    for (const type of ["pointerover", "pointerout", "focusin", "focusout"]) {
      this.#room.addEventListener(type, ({ target }) => {
        if (type === "pointerover") this.#underPointer = target;
        if (type === "pointerout") this.#underPointer = null;
        requestAnimationFrame(() => this.#describe());
      });
    }
  }

  /**
   * Take a new configuration. The card shows a mistake in it as a note, because a
   * dashboard would hide the text of a thrown error.
   * @param {Config} config
   */
  setConfig(config) {
    this.#config = config;
    this.#light = undefined;
    this.#clear();
    this.#unwatch();
    const mistake = findMistake(config);
    this.#heading.hidden = Boolean(mistake);
    this.#setNotes(mistake ? [mistakeNote(mistake)] : []);
    if (!mistake && config.entity)
      this.#light = new Light(config.entity, this.#getHass);
    this.#watch();
    this.#describe();
  }

  /** @param {Hass} hass */
  set hass(hass) {
    this.#hass = hass;
    this.#watch();
    this.#describe();
  }

  getCardSize() {
    return this.#config.layout === "stairs" ? 7 : 4;
  }

  getGridOptions() {
    return {
      columns: 12,
      min_columns: 6,
      min_rows: this.#config.layout === "stairs" ? 5 : 3,
    };
  }

  connectedCallback() {
    this.#watch();
  }

  disconnectedCallback() {
    this.#unwatch();
  }

  #getHass = () => /** @type {Hass} */ (this.#hass);

  #watch() {
    if (this.#stream || !this.isConnected || !this.#hass || !this.#light) return;
    const { layout } = this.#config;
    const request = {
      entity_id: this.#light.entityId,
      supplies: !this.#config.hide_supply,
      ...(layout && { whole_chips: layout === "outputs" }),
    };
    this.#stream = new Stream(this.#hass.connection, request, (m) => this.#receive(m));
  }

  #unwatch() {
    this.#stream?.close();
    this.#stream = undefined;
  }

  /** @param {Message} message */
  #receive({ problem, wiring, status, frame, power }) {
    if (problem) this.#showProblem(problem);
    if (wiring) this.#showWiring(wiring);
    if (status && this.#drawing) {
      this.#drawing.setStatus(status);
      this.#setNotes(statusNotes(this.#drawing.wiring, status, this.#getHass()));
      this.#describe();
    }
    if (frame) this.#drawing?.setFrame(frame);
    if (power) this.#showPower(power);
  }

  #clear() {
    this.#drawing = undefined;
    this.#room.replaceChildren();
    this.#showSupplies([]);
  }

  /** @param {string} code */
  #showProblem(code) {
    const note = problemNote(code, this.#config.entity ?? "");
    this.#setNotes([note]);
    this.#heading.hidden = note.kind === "error";
    if (note.kind === "error") this.#clear();
    this.#showPower([]);
    // We cannot know what the lamps show, so draw them as if every chip were offline.
    const offline = [...(this.#drawing?.wiring.chips.keys() ?? [])];
    this.#drawing?.setStatus({ offline, failed: [] });
  }

  /** @param {Wiring} wiring */
  #showWiring(wiring) {
    this.#heading.hidden = false;
    // If the wiring is unchanged, keep the elements so that none loses the focus.
    if (JSON.stringify(wiring) === JSON.stringify(this.#drawing?.wiring)) return;
    this.#drawing = new Drawing(wiring, this.#config, this.#getHass);
    this.#room.replaceChildren(...(wiring.lamps.length ? [this.#drawing.element] : []));
    this.#icon.setAttribute("icon", `mdi:${this.#drawing.layout.icon}`);
    this.#showSupplies(wiring.supplies);
    requestAnimationFrame(() => this.#overflow.update());
  }

  /** @param {Supply[]} supplies */
  #showSupplies(supplies) {
    this.#supplyViews = supplies.map((supply) => new SupplyView(supply, this.#getHass));
    this.#supplies.replaceChildren(...this.#supplyViews.map((view) => view.element));
  }

  /** @param {number[]} watts */
  #showPower(watts) {
    for (const [index, view] of this.#supplyViews.entries())
      view.setPower(watts[index]);
  }

  /** @param {Note[]} notes */
  #setNotes(notes) {
    if (notes.map((note) => note.text).join("") === this.#notes.textContent) return;
    this.#notes.replaceChildren(...notes.map(createNote));
    requestAnimationFrame(() => this.#overflow.update());
  }

  /** Bring every text up to date with the entities' states. */
  #describe() {
    const light = this.#light;
    if (!this.#hass || !light) return;
    const views = this.#drawing?.views ?? [];
    this.#drawing?.describe(light.state !== this.#lightState);
    this.#lightState = light.state;
    for (const view of this.#supplyViews) view.describe();

    const name = String(this.#config.name || (light.name ?? light.entityId));
    const element = this.#room.querySelector(":focus-visible") ?? this.#underPointer;
    const pointedAt =
      views.length > 1 && views.find((view) => view.element === element);
    setText(this.#name, name);
    setText(
      this.#state,
      pointedAt ? `${pointedAt.name} · ${pointedAt.light.summary}` : light.summary,
    );
    this.#room.ariaLabel = name;
    this.#toggle.ariaLabel = text("toggle", { name });
    this.#toggle.ariaPressed = String(light.isOn);
    this.#toggle.toggleAttribute("disabled", !light.available);
  }
}
