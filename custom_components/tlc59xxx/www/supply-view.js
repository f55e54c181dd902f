/** The line of a supply: its power, and how near that is to its limit. */

import { create, icon, openDialog, setText } from "./dom.js";
import { formatNumber } from "./texts.js";
import { text } from "./translations/live.js";

/** @import { Hass, Supply } from "./types.js" */

const DIGITS = { minimumFractionDigits: 1, maximumFractionDigits: 1 };

export class SupplyView {
  #supply;
  #getHass;
  #limiting = create("span", "limiting");
  #power = create("span", "power");
  #fill = create("span", "fill");
  /** @type {number | undefined} */
  #watts;

  /**
   * @param {Supply} supply
   * @param {() => Hass} getHass
   */
  constructor(supply, getHass) {
    this.#supply = supply;
    this.#getHass = getHass;
    this.element = create(
      "button",
      "supply",
      icon("flash"),
      create("span", "name", supply.name),
      this.#limiting,
      this.#power,
    );
    if (supply.max_power) this.element.append(create("span", "bar", this.#fill));
    this.element.addEventListener("click", () =>
      openDialog(this.element, supply.power_sensor),
    );
  }

  /** @param {number | undefined} watts Undefined while it is not known. */
  setPower(watts) {
    const most = this.#supply.max_power;
    this.#watts = watts;
    this.#fill.style.scale = `${most ? Math.min((watts ?? 0) / most, 1) : 0} 1`;
    this.describe();
  }

  /** Bring the texts up to date. */
  describe() {
    const { limiting_sensor: sensor, max_power: most } = this.#supply;
    const isLimiting = this.#getHass().states[sensor ?? ""]?.state === "on";
    const power = this.#watts === undefined ? "–" : formatNumber(this.#watts, DIGITS);
    const limit = most && formatNumber(most, DIGITS);
    this.element.classList.toggle("at-limit", isLimiting);
    setText(this.#limiting, isLimiting ? text("limiting") : "");
    setText(
      this.#power,
      limit ? text("power_of_limit", { power, limit }) : text("power", { power }),
    );
  }
}
