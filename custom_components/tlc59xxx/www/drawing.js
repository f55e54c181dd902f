/** All lamps of a card in their layout, redrawn as frames come. */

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
    this.redraw();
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
    let isMoving = this.#frame.blinks.length > 0 && !reducesMotion;
    for (const view of this.views) {
      if (view.draw(levels, now, reducesMotion)) isMoving = true;
    }
    if (isMoving && this.element.isConnected) this.redraw();
  }
}
