/** A light entity: what the card says of it, and what it can ask of it. */

import { openDialog } from "./dom.js";
import { text } from "./translations/live/index.js";

/** @import { Hass } from "./types.js" */

/** Seconds. It joins the steps of a drag, and overrides a slow default transition. */
const DIMMING_TRANSITION = 0.15;

export class Light {
  #getHass;
  /** @type {number | undefined} The percentage that is on its way to the light. */
  #wanted;

  /**
   * @param {string} entityId
   * @param {() => Hass} getHass
   */
  constructor(entityId, getHass) {
    this.entityId = entityId;
    this.#getHass = getHass;
  }

  /** Undefined while the entity is disabled. */
  get state() {
    return this.#getHass().states[this.entityId];
  }

  /** What its texts are made from. The frontend replaces each when it changes. */
  get sources() {
    const { entities, formatEntityState } = this.#getHass();
    return [this.state, entities[this.entityId], formatEntityState];
  }

  get isOn() {
    return this.state?.state === "on";
  }

  get available() {
    return this.isOn || this.state?.state === "off";
  }

  get dims() {
    return !this.state?.attributes.supported_color_modes?.includes("onoff");
  }

  get percent() {
    const brightness = this.state?.attributes.brightness ?? 255;
    return this.#wanted ?? (this.isOn ? Math.max(Math.round(brightness / 2.55), 1) : 0);
  }

  get name() {
    return this.state?.attributes.friendly_name;
  }

  /** Its name without its chip's, as in "OUT3". */
  get shortName() {
    return this.#getHass().entities[this.entityId]?.name || this.name;
  }

  /** Its brightness or state in the user's language, as in "60%" or "Off". */
  get stateText() {
    const [hass, state] = [this.#getHass(), this.state];
    if (!state) return hass.entities[this.entityId] ? "" : text("disabled");
    const brightness = this.isOn && state.attributes.brightness;
    return brightness
      ? hass.formatEntityAttributeValue(state, "brightness", Math.max(brightness, 2))
      : hass.formatEntityState(state);
  }

  /** That text and its effect, as in "60% · Candle". */
  get summary() {
    const { state, stateText } = this;
    if (!state?.attributes.effect || state.attributes.effect === "off")
      return stateText;
    return `${stateText} · ${this.#getHass().formatEntityAttributeValue(state, "effect")}`;
  }

  toggle() {
    if (this.available) void this.#call("toggle", {});
  }

  /**
   * Set the brightness. While one call is under way, only the newest wish is kept.
   * @param {number} percent
   */
  async dim(percent) {
    if (!this.available || !this.dims) return;
    const isBusy = this.#wanted !== undefined;
    this.#wanted = Math.min(Math.max(Math.round(percent), 1), 100);
    if (isBusy) return;
    for (let sent; sent !== this.#wanted; ) {
      sent = this.#wanted;
      const data = { brightness_pct: sent, transition: DIMMING_TRANSITION };
      if (!(await this.#call("turn_on", data))) break;
    }
    this.#wanted = undefined;
  }

  /** @param {Element} source An element inside the dashboard. */
  openDialog(source) {
    if (this.state) openDialog(source, this.entityId);
  }

  /**
   * Tell whether a call succeeded. The frontend shows the error of one that did not.
   * @param {string} action
   * @param {object} data
   */
  #call(action, data) {
    return this.#getHass()
      .callService("light", action, { entity_id: this.entityId, ...data })
      .then(
        () => true,
        () => false,
      );
  }
}
