/** Keeps a drawing from flashing faster than is safe, or than the user wants. */

/** @import { Look } from "./types.js" */

/** A flash is two turns, so this allows two and a half flashes a second. */
const TURN_MS = 200;
/** A smaller swing is no flash. */
const SWING = 0.05;
/** Longer than a cycle of the built-in effects that pulse, at their normal speed. */
const PEAK_MS = 5000;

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

/** Holds the brightest recent look of a lamp, so that an effect stands still. */
export class PeakHold {
  /** @type {Look | undefined} */
  #peak;
  #peakAt = 0;
  #last = 0;
  #isFalling = false;
  #roseAgainAt = -Infinity;

  /**
   * @param {Look} look
   * @param {number} now
   * @param {boolean} isOn A lamp that is off may still show an alert.
   */
  pass(look, now, isOn) {
    const { brightness } = look;
    if (this.#isFalling && brightness > this.#last) this.#roseAgainAt = now;
    if (brightness !== this.#last) this.#isFalling = brightness < this.#last;
    this.#last = brightness;

    // A fade only falls. An effect rises again, or darkens a lamp that is on.
    const pulses = now < Math.min(this.#roseAgainAt, this.#peakAt) + PEAK_MS;
    const isEffect = pulses || (isOn && !brightness);
    if (isEffect && this.#peak && brightness < this.#peak.brightness) return this.#peak;
    this.#peak = look;
    this.#peakAt = now;
    return look;
  }

  /** Let any look through that is lit, until the lamp rises again. */
  release() {
    this.#last = 0;
    this.#isFalling = false;
    this.#roseAgainAt = -Infinity;
  }

  /** Let a dark look through too. */
  clear() {
    this.release();
    this.#peak = undefined;
  }
}
