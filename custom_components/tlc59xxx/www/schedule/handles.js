/** A handle on each point of the picked channel, for a pointer or the keyboard. */

import { create, icon, setText } from "../dom.js";
import { formatTime } from "../texts.js";
import { text } from "../translations/schedule.js";
import { DAY, HOUR, MINUTE, placeAt } from "./day.js";
import { place } from "./elements.js";
import { channelName, formatLevel } from "./labels.js";
import { TIME_STEP } from "./model.js";
import { clamp, heightOf, levelAt, roundTo, stepLevel } from "./scale.js";

/** @import { Gesture } from "./gestures.js" */
/** @import { Model } from "./model.js" */

/** How far from a handle's middle a press still takes it, in pixels. */
const REACH = { mouse: 14, touch: 24 };
/** How far a drag strays before it changes the time, or the level, in pixels. */
const DEAD_ZONE = 7;

/** @type {Record<string, number>} */
const LEVEL_KEYS = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 };
/** @type {Record<string, number>} */
const TIME_KEYS = { ArrowRight: 1, ArrowLeft: -1 };

export class Handles {
  #model;
  /** @type {HTMLElement[]} */
  #handles = [];
  #bubble = create("div", "bubble");
  element = create("div", "handles", this.#bubble);

  /** @param {Model} model */
  constructor(model) {
    this.#model = model;
    this.#bubble.ariaHidden = "true";
    this.element.addEventListener("keydown", (event) => this.#press(event));
  }

  update() {
    const { draft, day, channels, channelIndex, colors, selected } = this.#model;
    const channel = channels[channelIndex];
    const stops = draft && channel ? day.stops : [];
    const hadFocus = this.element.matches(":focus-within");
    while (this.#handles.length < stops.length) this.#addHandle();
    for (const handle of this.#handles.splice(stops.length)) handle.remove();
    this.element.style.color = colors[channelIndex] ?? "";
    this.#bubble.hidden = !selected || !channel;

    for (const [index, { time, levels, point }] of stops.entries()) {
      const handle = /** @type {HTMLElement} */ (this.#handles[index]);
      const level = levels[channelIndex] ?? 0;
      const position = { x: time / DAY, y: heightOf(level) };
      const percent = text("percent", { value: level });
      place(handle, position);
      handle.classList.toggle("selected", point === selected);
      handle.classList.toggle("moon", point.moon);
      handle.ariaLabel = text("point", {
        channel: channel ? channelName(channel, channels) : "",
        number: index + 1,
      });
      handle.ariaValueNow = String(level);
      handle.ariaValueText = text("point_value", { percent, time: formatTime(time) });
      if (point !== selected) continue;
      setText(place(this.#bubble, position), formatLevel(level));
      if (hadFocus) handle.focus({ preventScroll: true });
    }
  }

  /**
   * Return the gesture for a press, if it is on or near a handle.
   * @param {PointerEvent} press
   * @returns {Gesture | undefined}
   */
  gestureFor(press) {
    const model = this.#model;
    const index = this.#nearest(press);
    const stop = model.day.stops[index];
    if (!stop) return undefined;
    const { width, height } = this.element.getBoundingClientRect();
    const level = stop.levels[model.channelIndex] ?? 0;
    const moves = { time: false, level: false };
    const select = () => this.#handles[index]?.focus({ preventScroll: true });
    return {
      // Only the selected handle holds the page still, so that any other can be scrolled over.
      vertical: stop.point === model.selected,
      tap: () => {
        select();
        model.selectPoint(stop.point);
      },
      drag: (dx, dy) => {
        if (!moves.time && !moves.level) {
          select();
          model.selectPoint(stop.point);
        }
        moves.time ||= Math.abs(dx) > DEAD_ZONE;
        moves.level ||= Math.abs(dy) > DEAD_ZONE;
        if (moves.time) this.#setTime(stop.time + (dx / width) * DAY, TIME_STEP, moves);
        if (moves.level) this.#setLevel(levelAt(heightOf(level) - dy / height), moves);
      },
    };
  }

  /**
   * Return the index of the handle that a press means, or -1.
   * @param {PointerEvent} press
   */
  #nearest({ clientX, clientY, pointerType }) {
    const distances = this.#handles.map((handle) => {
      const { x, y, width, height } = handle.getBoundingClientRect();
      const distance = Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
      // Of two handles in one place, the selected one wins.
      return distance - Number(handle.classList.contains("selected"));
    });
    const least = Math.min(...distances);
    const reach = pointerType === "mouse" ? REACH.mouse : REACH.touch;
    return least <= reach ? distances.indexOf(least) : -1;
  }

  #addHandle() {
    const index = this.#handles.length;
    const handle = create(
      "div",
      "handle",
      create("i", "", icon("moon-waning-crescent")),
    );
    Object.assign(handle, { role: "slider", tabIndex: 0 });
    handle.ariaDescription = text("point_keys");
    handle.addEventListener("focus", () => {
      const point = this.#model.day.stops[index]?.point;
      if (point !== this.#model.selected) this.#model.selectPoint(point);
    });
    this.#handles.push(handle);
    this.#bubble.before(handle);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const model = this.#model;
    const key = model.channels[model.channelIndex]?.key;
    if (!model.selected || !key || event.altKey || event.ctrlKey || event.metaKey)
      return;
    const [up, later] = [LEVEL_KEYS[event.key], TIME_KEYS[event.key]];
    if (up) {
      const steps = event.shiftKey ? Math.sign(up) * 10 : up;
      this.#setLevel(stepLevel(model.selected.levels[key] ?? 0, steps));
    } else if (later) {
      this.#setTime(model.time + later * (event.shiftKey ? HOUR : TIME_STEP), MINUTE);
    } else if (event.key === "Delete" || event.key === "Backspace") model.removePoint();
    else if (event.key === "Insert" || event.key === "+") model.addPoint();
    else return;
    event.preventDefault();
  }

  /**
   * Move the selected point in time, as far as its neighbours allow.
   * @param {number} time
   * @param {number} step What the time, or the offset from the sun, is rounded to.
   * @param {object} [gesture]
   */
  #setTime(time, step, gesture) {
    const { selected, day, status } = this.#model;
    if (!selected) return;
    const index = day.stops.findIndex((stop) => stop.point === selected);
    const origin = selected.anchor === "clock" ? 0 : status.sun[selected.anchor];
    const allowed = clamp(
      origin + roundTo(time - origin, step),
      day.stops[index - 1]?.time ?? 0,
      day.stops[index + 1]?.time ?? DAY,
    );
    this.#model.changePoint(placeAt(allowed, selected.anchor, status.sun), gesture);
  }

  /**
   * @param {number} level
   * @param {object} [gesture]
   */
  #setLevel(level, gesture) {
    const { selected, channels, channelIndex } = this.#model;
    const key = channels[channelIndex]?.key;
    if (!selected || !key) return;
    this.#model.changePoint({ levels: { ...selected.levels, [key]: level } }, gesture);
  }
}
