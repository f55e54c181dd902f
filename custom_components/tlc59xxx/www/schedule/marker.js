/** The marker: a line at now or at a chosen time, with a dot on each channel. */

import { create, setText } from "../dom.js";
import { formatTime } from "../texts.js";
import { text } from "../translations/schedule.js";
import { DAY, HOUR, MINUTE } from "./day.js";
import { place } from "./elements.js";
import { TIME_STEP } from "./model.js";
import { clamp, heightOf, roundTo } from "./scale.js";

/** @import { Model } from "./model.js" */

/** @type {Record<string, number>} */
const KEYS = {
  ArrowLeft: -TIME_STEP,
  ArrowDown: -TIME_STEP,
  ArrowRight: TIME_STEP,
  ArrowUp: TIME_STEP,
  PageDown: -HOUR,
  PageUp: HOUR,
  Home: -DAY,
  End: DAY,
};

export class Marker {
  #model;
  #dots = create("div", "dots");
  #clock = create("div", "clock");
  element = create("div", "marker", create("div", "line"), this.#dots, this.#clock);

  /** @param {Model} model */
  constructor(model) {
    this.#model = model;
    Object.assign(this.#clock, {
      role: "slider",
      tabIndex: 0,
      ariaLabel: text("marker"),
      ariaValueMin: "0",
      ariaValueMax: String(DAY),
    });
    this.#clock.addEventListener("keydown", (event) => {
      const step = KEYS[event.key];
      if (step) this.moveTo(model.time + step);
      else if (event.key === "Escape") model.moveMarker(undefined);
      else return;
      event.preventDefault();
    });
  }

  /** @param {number} time */
  moveTo(time) {
    this.#model.moveMarker(clamp(roundTo(time, TIME_STEP), 0, DAY - MINUTE));
  }

  focus() {
    this.#clock.focus({ preventScroll: true });
  }

  update() {
    const { time, day, colors, cursor, selected, channelIndex } = this.#model;
    place(this.element, { x: time / DAY });
    this.element.classList.toggle("moved", cursor !== undefined || Boolean(selected));
    setText(this.#clock, formatTime(time));
    this.#clock.ariaValueNow = String(Math.round(time));
    this.#clock.ariaValueText = formatTime(time);

    const levels = day.stops.find((stop) => stop.point === selected)?.levels;
    this.#dots.replaceChildren(
      ...(levels ?? day.levelsAt(time)).flatMap((level, index) => {
        if (!level) return [];
        const isFaint = channelIndex >= 0 && index !== channelIndex;
        const dot = create("i", isFaint ? "dot faint" : "dot");
        dot.style.color = colors[index] ?? "";
        return place(dot, { y: heightOf(level) });
      }),
    );
  }
}
