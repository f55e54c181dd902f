/** The controls of the selected point: its time, what that follows, and the moon. */

import { create, setText } from "../dom.js";
import { formatTime } from "../texts.js";
import { text } from "../translations/schedule.js";
import { DAY, HOUR, MINUTE, placeAt } from "./day.js";
import { button, Choice, iconButton, input } from "./elements.js";
import { TIME_STEP } from "./model.js";
import { roundTo } from "./scale.js";

/** @import { Model } from "./model.js" */
/** @import { Anchor } from "./types.js" */

export class PointBar {
  #model;
  #time = input(text("point_time"), { type: "time", required: true });
  #anchor;
  #moon;
  #remove;
  #add;
  #addAtMarker;
  #fields;

  /** @param {Model} model */
  constructor(model) {
    this.#model = model;
    this.#followTyping();
    this.#anchor = new Choice(text("point_anchor"), (anchor) =>
      model.changePoint(
        placeAt(model.time, /** @type {Anchor} */ (anchor), model.status.sun),
      ),
    );
    const toggleMoon = () => model.changePoint({ moon: !model.selected?.moon });
    this.#moon = button("tool", text("moon"), toggleMoon, "moon-waning-crescent");
    this.#moon.title = text("moon_help");
    this.#add = button("tool", text("add_point"), () => model.addPoint(), "plus");
    const remove = () => model.removePoint();
    this.#remove = button("tool", text("remove_point"), remove, "trash-can-outline");
    this.#addAtMarker = button("tonal add", "", () => this.#addAndFocus(), "plus");
    this.#fields = create("div", "fields", this.#time, this.#anchor.element);
    const tools = create("div", "tools", this.#moon, this.#add, this.#remove);
    this.element = create(
      "div",
      "point-bar",
      create(
        "div",
        "stepper",
        iconButton("chevron-left", text("previous_point"), () => this.#step(-1)),
        this.#fields,
        this.#addAtMarker,
        iconButton("chevron-right", text("next_point"), () => this.#step(1)),
      ),
      tools,
    );
  }

  update() {
    const { selected, time, status, day } = this.#model;
    this.#fields.hidden = !selected;
    this.#addAtMarker.hidden = Boolean(selected);
    this.#add.disabled = !selected;
    this.#moon.disabled = !selected;
    this.#moon.ariaPressed = String(Boolean(selected?.moon));
    this.#remove.disabled = !selected || day.stops.length < 2;
    const rounded = formatTime(roundTo(time, TIME_STEP) % DAY);
    setText(
      /** @type {Element} */ (this.#addAtMarker.lastElementChild),
      text("add_point_at", { time: rounded }),
    );
    if (!selected) return;

    // Setting it while it is typed in would start the typing over.
    const isTyping = this.#time.matches(":focus") && !this.#time.value;
    if (!isTyping && this.#time.valueAsNumber !== (time % DAY) * 1000) {
      this.#time.valueAsNumber = (time % DAY) * 1000;
    }
    /** @type {(anchor: "sunrise" | "sunset") => [string, string]} */
    const option = (anchor) => {
      const offset = formatOffset(placeAt(time, anchor, status.sun).seconds);
      return [anchor, text(`anchor_${anchor}`, { offset })];
    };
    this.#anchor.show(
      [["clock", text("anchor_clock")], option("sunrise"), option("sunset")],
      selected.anchor,
    );
  }

  /** Move the point as a time is typed. One visit to the field is undone as one. */
  #followTyping() {
    const model = this.#model;
    let visit = {};
    this.#time.addEventListener("input", () => {
      if (!model.selected || !this.#time.value) return;
      const time = this.#time.valueAsNumber / 1000;
      model.changePoint(placeAt(time, model.selected.anchor, model.status.sun), visit);
    });
    this.#time.addEventListener("blur", () => {
      visit = {};
      this.update();
    });
  }

  /** The button goes away, so the keyboard's focus moves on to the new point. */
  #addAndFocus() {
    const byKeyboard = this.#addAtMarker.matches(":focus-visible");
    this.#model.addPoint();
    if (byKeyboard) this.#time.focus();
  }

  /**
   * Select the next point, or the previous one.
   * @param {1 | -1} direction
   */
  #step(direction) {
    const { day, selected, time } = this.#model;
    const index = selected
      ? day.stops.findIndex((stop) => stop.point === selected) + direction
      : day.stops.filter((stop) => stop.time <= time).length - Number(direction < 0);
    this.#model.selectPoint(day.stops.at(index % day.stops.length)?.point);
  }
}

/**
 * Return an offset from the sun, such as "−0:30".
 * @param {number} seconds
 */
function formatOffset(seconds) {
  const length = Math.abs(seconds);
  if (length < MINUTE) return "";
  const minutes = String(Math.floor((length % HOUR) / MINUTE)).padStart(2, "0");
  return `${seconds < 0 ? "−" : "+"}${Math.floor(length / HOUR)}:${minutes}`;
}
