/** The drawing of one lamp, or of one of its outputs. */

import { addControls } from "./controls.js";
import { create, icon, setText } from "./dom.js";
import { ledColors, lookOf } from "./look.js";
import { formatNumber } from "./texts.js";
import { text } from "./translations/live.js";

/** @import { Light } from "./light.js" */
/** @import { Lamp, Look, Output, Status, Wiring } from "./types.js" */
/** @typedef {Output & {index: number}} IndexedOutput `index` is its place in a frame's levels. */

export class LampView {
  element = create("div", "lamp");
  /** Parts that are kept up to date here. Each layout adds those it shows to `element`. */
  nameText = create("span", "name");
  stateText = create("span", "state");
  levelText = create("span", "level");
  badge = create("span", "badge", icon("alert"));

  #lamp;
  #colors;
  /** @type {IndexedOutput[]} The outputs that are neither failed nor offline. */
  #working = [];
  /** @type {unknown[]} The light's `sources` when the texts were last updated. */
  #described = [];
  #drawn = "";

  /**
   * @param {Lamp} lamp
   * @param {IndexedOutput[]} outputs
   * @param {Wiring["chips"]} chips
   * @param {Light} light
   * @param {string} [color]
   */
  constructor(lamp, outputs, chips, light, color) {
    const { chip = 0, number } = outputs[0] ?? {};
    const address = chips.length > 1 ? `${chips[chip]?.label.split(" ").at(-1)} ` : "";
    /** The first output's name. With several chips it has an address, as in "#2 OUT0". */
    this.outputName = `${address}OUT${number}`;
    this.#lamp = lamp;
    this.#colors = ledColors(lamp, color);
    this.outputs = outputs;
    this.light = light;
    this.element.tabIndex = 0;
    addControls(this.element, light);
  }

  /** The lamp's name, followed by a colour if this view shows only one of its LEDs. */
  get name() {
    const { name, leds } = this.#lamp;
    const [first, ...others] = this.outputs;
    const given = this.light.shortName ?? name;
    const own = given && given !== `OUT${first?.number}` ? given : this.outputName;
    const led = first && !others.length && leds.length > 1 && leds[first.led];
    return led ? text(`led_${led}`, { lamp: own }) : own;
  }

  /** @param {Status} status */
  setStatus({ offline, failed }) {
    const isFailed = (/** @type {IndexedOutput} */ o) => failed.includes(o.index);
    const isAway = this.outputs.some((output) => offline.includes(output.chip));
    this.#working = isAway ? [] : this.outputs.filter((output) => !isFailed(output));
    this.element.classList.toggle("away", isAway);
    this.element.classList.toggle("failed", !isAway && this.outputs.some(isFailed));
    // A status also comes on each return to the page, perhaps in another language.
    this.#described = [];
    this.#drawn = "";
  }

  /** Bring the texts up to date with the entity, and tell whether it had changed. */
  describe() {
    const { element, light } = this;
    const { sources } = light;
    if (sources.every((source, index) => source === this.#described[index]))
      return false;
    this.#described = sources;

    const failure = element.classList.contains("failed") && text("failed_led");
    const { output } = element.dataset;
    const label = new Set([output, (!output && light.name) || this.name, failure]);
    setText(this.nameText, this.name);
    setText(this.stateText, light.stateText);
    element.role = light.dims ? "slider" : "switch";
    element.ariaLabel = [...label].filter(Boolean).join(", ");
    element.ariaDisabled = String(!light.available);
    element.ariaChecked = light.dims ? null : String(light.isOn);
    element.ariaValueNow = light.dims ? String(light.percent) : null;
    element.ariaValueText = light.dims ? light.summary : null;
    return true;
  }

  /**
   * Return how the lamp looks when the card's outputs are at these levels.
   * @param {number[]} levels
   */
  lookAt(levels) {
    const byLed = this.#lamp.leds.map(() => 0);
    for (const { led, index } of this.#working) {
      byLed[led] = Math.max(byLed[led] ?? 0, levels[index] ?? 0);
    }
    return lookOf(this.#lamp, this.#colors, byLed);
  }

  /** @param {Look} look */
  paint({ color, brightness, level }) {
    const rgb = color.map((channel) => Math.round(channel * 255)).join(" ");
    if (this.#drawn === `${rgb} ${level} ${brightness}`) return;
    this.#drawn = `${rgb} ${level} ${brightness}`;
    const { style } = this.element;
    // A dark lamp has no colour, so keep the last one for the fade to dark.
    if (brightness) style.setProperty("--rgb", rgb);
    style.setProperty("--brightness", brightness.toFixed(3));
    if (this.levelText.parentNode) setText(this.levelText, formatLevel(level));
  }
}

/**
 * Return a level in percent. Low levels get decimals, so that 12-bit steps differ.
 * @param {number} level
 */
function formatLevel(level) {
  const percent = level && Math.max(level * 100, 0.01);
  let decimals = 0;
  if (percent > 0 && percent < 9.95) decimals = percent < 0.995 ? 2 : 1;
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return text("percent", { value: formatNumber(percent, digits) });
}
