/** Keeps a drawing from flashing faster than is safe, or than the user wants. */

/** @import { Look } from "./types.js" */

/** A flash is two turns, so this allows two and a half flashes a second. */
const TURN_MS = 200;
/** A smaller swing is no flash. */
const SWING = 0.05;
/** Longer than the dark phase of every built-in effect. */
const PEAK_MS = 4000;

/** Delays a change that would turn red, green or blue around too soon again. */
export class FlashLimiter {
  #channels = [0, 1, 2].map(() => ({ extreme: 0, direction: 0, turnedAt: -Infinity }));
  /** @type {Look | undefined} */
  #shown;

  /**
   * Return the look to draw: this one, or else the last.
   * @param {Look} look
   * @param {number} now
   */
  pass(look, now) {
    const moves = this.#channels.map((channel, index) => {
      const value = (look.color[index] ?? 0) * look.brightness;
      const change = value - channel.extreme;
      const turns = Math.abs(change) > SWING && Math.sign(change) !== channel.direction;
      return { channel, value, direction: Math.sign(change), turns };
    });
    const tooSoon = moves.some((m) => m.turns && now - m.channel.turnedAt < TURN_MS);
    if (tooSoon && this.#shown) return this.#shown;

    for (const { channel, value, direction, turns } of moves) {
      if (turns) Object.assign(channel, { direction, turnedAt: now });
      if (direction === channel.direction) channel.extreme = value;
    }
    this.#shown = look;
    return look;
  }
}

/** Holds the brightest recent look, so that a blink or a chase stands still. */
export class PeakHold {
  /** @type {Look | undefined} */
  #peak;
  #until = 0;

  /**
   * @param {Look} look
   * @param {number} now
   */
  pass(look, now) {
    if (this.#peak && look.brightness < this.#peak.brightness && now < this.#until) {
      return this.#peak;
    }
    this.#peak = look;
    this.#until = now + PEAK_MS;
    return look;
  }

  release() {
    this.#peak = undefined;
  }
}
