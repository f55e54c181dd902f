/** A program's points laid out on today's clock, and the levels between them. */

/** @import { Anchor, Channel, Point, Sun } from "./types.js" */
/** @typedef {{time: number, levels: number[], point: Point}} Stop */

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export class Day {
  /**
   * @param {Point[]} points
   * @param {Channel[]} channels
   * @param {Sun} sun
   * @param {{day: number, moon: number}} factors For ordinary points and moon points.
   */
  constructor(points, channels, sun, factors) {
    /** @type {Stop[]} The points in the order of time, with a level for each channel. */
    this.stops = sortPoints(points, sun).map((point) => {
      const factor = point.moon ? factors.moon : factors.day;
      const levels = channels.map(({ key }) => (point.levels[key] ?? 0) * factor);
      return { time: timeOf(point, sun), levels, point };
    });
  }

  /**
   * Return the stops with yesterday's last before them and tomorrow's first after.
   * @returns {Stop[]}
   */
  overMidnight() {
    const [first, last] = [this.stops[0], this.stops.at(-1)];
    if (!first || !last) return [];
    return [
      { ...last, time: last.time - DAY },
      ...this.stops,
      { ...first, time: first.time + DAY },
    ];
  }

  /**
   * Return each channel's level at a time.
   * @param {number} time
   */
  levelsAt(time) {
    const stops = this.overMidnight();
    const next = stops.findIndex((stop) => stop.time > time % DAY);
    const [from, to] = [stops[next - 1], stops[next]];
    if (!from || !to) return [];
    const part = ((time % DAY) - from.time) / (to.time - from.time);
    return from.levels.map((level, i) => level + ((to.levels[i] ?? 0) - level) * part);
  }
}

/**
 * Return today's time of a point.
 * @param {Point} point
 * @param {Sun} sun
 */
export function timeOf({ anchor, seconds }, sun) {
  return anchor === "clock" ? seconds : wrap(sun[anchor] + seconds);
}

/**
 * Return the anchor and the seconds that put a point at a time today.
 * @param {number} time
 * @param {Anchor} anchor
 * @param {Sun} sun
 */
export function placeAt(time, anchor, sun) {
  if (anchor === "clock") return { anchor, seconds: time };
  return { anchor, seconds: wrap(time - sun[anchor] + DAY / 2) - DAY / 2 };
}

/**
 * Sort points by today's time. Two at one time keep their order, which makes a jump.
 * @param {Point[]} points
 * @param {Sun} sun
 */
export function sortPoints(points, sun) {
  return points.toSorted((a, b) => timeOf(a, sun) - timeOf(b, sun));
}

/** @param {number} seconds */
function wrap(seconds) {
  return ((seconds % DAY) + DAY) % DAY;
}
