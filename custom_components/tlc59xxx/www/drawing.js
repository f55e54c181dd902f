/** All lamps of a card in their layout, redrawn as frames come. */

import { FlashLimiter, PeakHold } from "./flashes.js";
import { LampView } from "./lamp-view.js";
import { LAYOUTS } from "./layouts.js";
import { Light } from "./light.js";
import { levelsAt } from "./look.js";

/** @import { Config, Frame, Hass, Status, Wiring } from "./types.js" */

const REDUCED_MOTION = matchMedia("(prefers-reduced-motion: reduce)");

export class Drawing {
  /** @type {LampView[]} */
  views = [];
  /** @type {Frame} */
  #frame = { levels: [], blinks: [] };
  #request = 0;
  #limiter = new FlashLimiter();
  #peak = new PeakHold();

  /**
   * @param {Wiring} wiring
   * @param {Config} config
   * @param {() => Hass} getHass
   */
  constructor(wiring, config, getHass) {
    this.wiring = wiring;
    this.layout = LAYOUTS[config.layout || (wiring.whole_chips ? "outputs" : "strip")];
    this.element = this.layout.arrange(wiring, (lamp, outputs) => {
      const light = new Light(lamp.entity_id, getHass);
      const view = new LampView(lamp, outputs, wiring.chips, light, config.color);
      this.views.push(view);
      return view;
    });
  }

  /** @param {Status} status */
  setStatus(status) {
    for (const view of this.views) view.setStatus(status);
    this.#peak.clear();
    this.redraw();
  }

  /**
   * Bring the lamps' texts up to date with their entities' states.
   * @param {boolean} lightChanged Whether the card's own light has a new state.
   */
  describe(lightChanged) {
    for (const [index, view] of this.views.entries()) {
      // A new state means that somebody asked for a change, and wants to see it.
      if (view.describe() || lightChanged) this.#peak.release(index);
    }
  }

  /** @param {Frame} frame */
  setFrame(frame) {
    this.#frame = frame;
    this.redraw();
  }

  /** Draw once, before the browser next paints. */
  redraw() {
    this.#request ||= requestAnimationFrame((now) => this.#draw(now));
  }

  /** @param {number} now */
  #draw(now) {
    this.#request = 0;
    const reducesMotion = REDUCED_MOTION.matches;
    const levels = levelsAt(this.#frame, reducesMotion ? 0 : now / 1000);
    const actual = this.views.map((view) => view.lookAt(levels));
    const areOn = this.views.map((view) => view.light.isOn);
    if (!reducesMotion) this.#peak.clear();
    const wanted = reducesMotion ? this.#peak.pass(actual, now, areOn) : actual;
    const picture = this.#limiter.pass(wanted, now);
    for (const [index, look] of picture.entries()) this.views[index]?.paint(look);

    // No frame will come for a picture that was held back, or for a chip's own blink.
    const blinks = this.#frame.blinks.length > 0 && !reducesMotion;
    if ((picture !== actual || blinks) && this.element.isConnected) this.redraw();
  }
}
