/** The 24-hour graph, which puts its layers together and takes the pointer's presses. */

import { create } from "../dom.js";
import { text } from "../translations/schedule.js";
import { Curves } from "./curves.js";
import { DAY } from "./day.js";
import { followGestures } from "./gestures.js";
import { Handles } from "./handles.js";
import { Marker } from "./marker.js";
import { Sky } from "./sky.js";

/** @import { Gesture } from "./gestures.js" */
/** @import { Model } from "./model.js" */

export class Graph {
  #model;
  #sky = new Sky();
  #curves = new Curves();
  #marker;
  #handles;
  #plot;

  /** @param {Model} model */
  constructor(model) {
    this.#model = model;
    this.#marker = new Marker(model);
    this.#handles = new Handles(model);
    this.#plot = create(
      "div",
      "plot",
      this.#sky.element,
      this.#curves.element,
      this.#curves.strip,
      this.#marker.element,
      this.#handles.element,
    );
    this.element = create("div", "graph", this.#plot);
    Object.assign(this.element, { role: "group", ariaLabel: text("graph") });
    followGestures(
      this.element,
      (press) => this.#handles.gestureFor(press) ?? this.#scrubbing(press),
    );
    // The browser would focus the handle on top, which need not be the nearest.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
    this.element.addEventListener("dblclick", () => {
      if (model.draft && !model.selected) model.addPoint();
    });
  }

  update() {
    this.#sky.update(this.#model.status);
    this.#sky.element.style.setProperty("--marker", String(this.#model.time / DAY));
    this.#curves.update(this.#model);
    this.#marker.update();
    this.#handles.update();
  }

  /**
   * Return the gesture that moves the marker to the pointer.
   * @param {PointerEvent} press
   * @returns {Gesture}
   */
  #scrubbing(press) {
    const { left, width } = this.#plot.getBoundingClientRect();
    /** @param {number} dx */
    const follow = (dx) => {
      this.#marker.moveTo(((press.clientX + dx - left) / width) * DAY);
      this.#marker.focus();
    };
    return { tap: () => follow(0), drag: follow };
  }
}
