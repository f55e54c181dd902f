/** What the card shows: the schedule, the draft if there is one, and the marker. */

import { channelColors } from "./colors.js";
import { DAY, Day, MINUTE, sortPoints, timeOf } from "./day.js";
import { roundTo } from "./scale.js";

/** @import { Draft } from "./draft.js" */
/** @import { Point, Schedule } from "./types.js" */

/** The step in which a drag or an arrow key moves through the day. */
export const TIME_STEP = 5 * MINUTE;

/** Every change goes through a method here, which then has the card drawn again. */
export class Model {
  /** @type {Draft | undefined} */
  draft;
  /** @type {number | undefined} Where the user has put the marker, if not at now. */
  cursor;
  /** @type {string | undefined} */
  #channelKey;
  /** @type {{inputs: unknown[], day: Day} | undefined} */
  #cache;

  /**
   * @param {Schedule} schedule
   * @param {() => void} changed
   */
  constructor(schedule, changed) {
    this.schedule = schedule;
    this.changed = changed;
  }

  get status() {
    return this.schedule.status;
  }

  get channels() {
    return this.schedule.channels;
  }

  get colors() {
    return channelColors(this.channels);
  }

  /** The index of the channel that is picked out, or -1. A draft always has one. */
  get channelIndex() {
    const index = this.channels.findIndex(({ key }) => key === this.#channelKey);
    return this.draft ? Math.max(index, 0) : index;
  }

  /** The point that is being edited. */
  get selected() {
    return this.draft?.selected;
  }

  /** The time that the marker is at. */
  get time() {
    if (this.selected) return timeOf(this.selected, this.status.sun);
    return this.cursor ?? this.status.time;
  }

  /** The day to draw: a draft as it is written, or else what the lamps get today. */
  get day() {
    const { program, sun, moon, intensity, acclimation } = this.status;
    const points = this.draft?.points ?? this.findProgram(program)?.points ?? [];
    const factors = this.draft
      ? { day: 1, moon: 1 }
      : {
          day: (intensity / 100) * (acclimation?.factor ?? 1),
          moon: (intensity / 100) * moon.factor,
        };
    const inputs = [this.draft, points, this.channels, this.status];
    if (!this.#cache || inputs.some((input, i) => input !== this.#cache?.inputs[i])) {
      this.#cache = { inputs, day: new Day(points, this.channels, sun, factors) };
    }
    return this.#cache.day;
  }

  /**
   * Return the program of a name, in any letter case, as the server finds it.
   * @param {string} name
   */
  findProgram(name) {
    const wanted = name.toLowerCase();
    return this.schedule.programs.find((each) => each.name.toLowerCase() === wanted);
  }

  /** @param {Draft | undefined} draft */
  setDraft(draft) {
    if (!draft) this.#channelKey = undefined;
    this.draft = draft;
    this.moveMarker(undefined);
  }

  /** @param {string | undefined} key */
  selectChannel(key) {
    this.#channelKey = key;
    this.changed();
  }

  /** @param {Point | undefined} point */
  selectPoint(point) {
    if (this.draft) this.draft.selected = point;
    this.changed();
  }

  /** @param {number | undefined} time Undefined puts the marker back at now. */
  moveMarker(time) {
    this.cursor = time;
    this.selectPoint(undefined);
  }

  /**
   * Change some of the selected point's properties.
   * @param {Partial<Point>} changes
   * @param {object} [gesture] Changes in a row with the same gesture are undone as one.
   */
  changePoint(changes, gesture) {
    const old = this.selected;
    const point = old && { ...old, ...changes };
    if (!point || JSON.stringify(point) === JSON.stringify(old)) return;
    const points = this.#points().map((other) => (other === old ? point : other));
    this.setPoints(points, point, gesture);
  }

  /** Add a point that leaves the lines as they are: at the marker, or after the selected one. */
  addPoint() {
    const after = this.day.overMidnight().find((stop) => stop.time > this.time);
    const wanted = this.selected && after ? (this.time + after.time) / 2 : this.time;
    const time = roundTo(wanted, TIME_STEP) % DAY;
    const levels = this.day.levelsAt(time);
    const stops = this.day.overMidnight();
    const next = stops.findIndex((stop) => stop.time > time);
    /** @type {Point} */
    const point = {
      anchor: "clock",
      seconds: time,
      levels: Object.fromEntries(
        this.channels.map(({ key }, index) => [key, roundTo(levels[index] ?? 0, 0.01)]),
      ),
      moon: Boolean(stops[next - 1]?.point.moon && stops[next]?.point.moon),
    };
    this.setPoints([...this.#points(), point], point);
  }

  /** Remove the selected point, unless it is the only one, and select its neighbour. */
  removePoint() {
    const points = this.#points();
    if (!this.selected || points.length < 2) return;
    const index = points.indexOf(this.selected);
    const rest = points.toSpliced(index, 1);
    this.setPoints(rest, rest[Math.max(index - 1, 0)]);
  }

  /**
   * @param {Point[]} points
   * @param {Point} [selected]
   * @param {object} [gesture]
   */
  setPoints(points, selected, gesture) {
    this.draft?.change(sortPoints(points, this.status.sun), selected, gesture);
    this.changed();
  }

  undo() {
    this.draft?.undo();
    this.changed();
  }

  redo() {
    this.draft?.redo();
    this.changed();
  }

  #points() {
    return this.day.stops.map((stop) => stop.point);
  }
}
