/** A program that is being edited, with its history. It lives in the browser alone. */

/** @import { Point } from "./types.js" */
/** @typedef {{points: Point[], selected?: Point}} Version */

export class Draft {
  /** @type {Version[]} */
  #past = [];
  /** @type {Version[]} */
  #future = [];
  /** @type {object | undefined} */
  #gesture;
  #original;

  /**
   * @param {string} name
   * @param {Point[]} points
   * @param {string | null} revision That of the saved program, or null for a new one.
   */
  constructor(name, points, revision) {
    this.name = name;
    this.points = points;
    this.revision = revision;
    /** @type {Point | undefined} */
    this.selected = undefined;
    this.#original = points;
  }

  get isChanged() {
    return this.revision === null || this.points !== this.#original;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * Replace the points.
   * @param {Point[]} points
   * @param {Point | undefined} selected
   * @param {object} [gesture] Changes in a row with the same gesture are undone as one.
   */
  change(points, selected, gesture) {
    if (!gesture || gesture !== this.#gesture) this.#past.push(this.#version());
    this.#future = [];
    this.#restore({ points, selected });
    this.#gesture = gesture;
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  /**
   * @param {Version[]} from
   * @param {Version[]} to
   */
  #travel(from, to) {
    const version = from.pop();
    if (!version) return;
    to.push(this.#version());
    this.#restore(version);
    this.#gesture = undefined;
  }

  #version() {
    return { points: this.points, selected: this.selected };
  }

  /** @param {Version} version */
  #restore({ points, selected }) {
    this.points = points;
    this.selected = selected;
  }
}
