/** The schedule card's element, which follows its configuration and its schedule. */

import { create } from "../dom.js";
import { Stream } from "../stream.js";
import { text } from "../translations/schedule.js";
import { Api } from "./api.js";
import { configuredSwitch, DOMAIN, FORM, suggestConfig } from "./config.js";
import { Model } from "./model.js";
import { errorNote, Notes, problemNote } from "./notes.js";
import { STYLES } from "./styles.js";
import { View } from "./view.js";

/** @import { Config, Hass, Message, Schedule } from "./types.js" */

export class ScheduleCard extends HTMLElement {
  /** @type {Hass | undefined} */
  #hass;
  /** @type {Config} */
  #config = {};
  /** @type {Stream | undefined} */
  #stream;
  /** @type {View | undefined} */
  #view;
  /** @type {string | undefined} Why the subscription has no schedule to tell of. */
  #problem;
  /** @type {string | undefined} Why the user's last command failed. */
  #error;
  /** What stands in for the view while there is no schedule. */
  #placeholder = new Notes();
  #card = create("ha-card", "", this.#placeholder.element);

  static getConfigForm() {
    return FORM;
  }

  /** @param {Hass} hass */
  static getStubConfig(hass) {
    return suggestConfig(hass);
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(create("style", "", STYLES), this.#card);
  }

  /**
   * A mistake is shown, not thrown: a dashboard hides the text of a thrown one.
   * @param {Config} config
   */
  setConfig(config) {
    if (config.entity !== this.#config.entity) {
      this.#unwatch();
      this.#view = undefined;
      this.#problem = undefined;
      this.#card.replaceChildren(this.#placeholder.element);
    }
    this.#config = config;
    this.#watch();
    this.#update();
  }

  /** @param {Hass} hass */
  set hass(hass) {
    const before = this.#hass;
    this.#hass = hass;
    this.#watch();
    if (!this.#view) return;
    const { api, model } = this.#view.parts;
    api.hass = hass;
    const lamps = model.channels.map((channel) => channel.entity_id ?? "");
    if (lamps.some((id) => hass.states[id] !== before?.states[id])) this.#update();
  }

  getCardSize() {
    return 9;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 9, rows: "auto" };
  }

  connectedCallback() {
    window.addEventListener("beforeunload", this.#guardDraft);
    this.#watch();
  }

  disconnectedCallback() {
    window.removeEventListener("beforeunload", this.#guardDraft);
    this.#unwatch();
  }

  /**
   * Have the browser ask before it drops a page with changes that are not saved.
   * @param {Event} event
   */
  #guardDraft = (event) => {
    if (this.#view?.parts.model.draft?.isChanged) event.preventDefault();
  };

  #watch() {
    const entityId = configuredSwitch(this.#config);
    if (this.#stream || !this.isConnected || !this.#hass || !entityId) return;
    const request = { type: `${DOMAIN}/schedule/subscribe`, entity_id: entityId };
    this.#stream = new Stream(this.#hass.connection, request, (message) =>
      this.#receive(entityId, /** @type {Message} */ (message)),
    );
  }

  #unwatch() {
    this.#view?.parts.player.stop();
    this.#stream?.close();
    this.#stream = undefined;
  }

  /**
   * The first message has the whole schedule, and later ones what has changed.
   * @param {string} entityId
   * @param {Message} message
   */
  #receive(entityId, { problem, ...changes }) {
    this.#problem = problem;
    if (this.#view) {
      const { model, programs } = this.#view.parts;
      Object.assign(model.schedule, changes);
      programs.followOthers();
    } else if (!problem) {
      const model = new Model(/** @type {Schedule} */ (changes), this.#update);
      const api = new Api(/** @type {Hass} */ (this.#hass), entityId, this.#showError);
      this.#view = new View(model, api);
      this.#card.replaceChildren(this.#view.element);
    }
    this.#update();
  }

  /** @param {string | undefined} error */
  #showError = (error) => {
    this.#error = error;
    this.#update();
  };

  #update = () => {
    const entityId = configuredSwitch(this.#config);
    const problem = this.#problem
      ? problemNote(this.#problem, entityId ?? "")
      : undefined;
    if (!this.#view) {
      this.#placeholder.show([entityId ? problem : errorNote(text("choose_entity"))]);
      return;
    }
    const dismiss = { label: text("close"), action: () => this.#showError(undefined) };
    const error = this.#error
      ? { ...errorNote(this.#error), button: dismiss }
      : undefined;
    const name = String(this.#config.name || this.#view.parts.model.schedule.name);
    this.#view.element.classList.toggle("stale", Boolean(problem));
    this.#view.update(name, [problem, error]);
  };
}
