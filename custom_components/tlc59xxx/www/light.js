/** Reads a light entity's state for the card, and calls its actions. */

import { openDialog } from "./dom.js";
import { text } from "./translations/live.js";

/** @import { Hass } from "./types.js" */

/** Seconds. Smooths the steps of a drag, and replaces a lamp's slower default fade. */
const DIMMING_TRANSITION = 0.15;

export class Light {
  #getHass;
  /** @type {number | undefined} The brightness last asked for, until its call returns. */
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

  /**
   * The objects that the light's texts are made from. The frontend replaces an object
   * when it changes, so comparing these by identity tells whether the texts are stale.
   */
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

  /** The light's name without the chip's name, as in "OUT3". */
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

  /** The state and the running effect, as in "60% · Candle". */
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
   * Set the brightness. While a call is under way, only the newest value waits its turn.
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
   * Call a light action, and tell whether it succeeded. The frontend shows any error.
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
