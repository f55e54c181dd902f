/**
 * Keeps the card from flashing faster than is safe, or than the user wants.
 *
 * A picture is the look of every lamp at one moment. Both classes either let a whole
 * picture through or repeat the last one. Holding back single lamps would draw patterns
 * that the real lamps never showed.
 */

/** @import { Look } from "./types.js" */

/**
 * The least time between two turns, from rising to falling or back. A flash is two
 * turns, so this allows two and a half flashes a second.
 */
const TURN_MS = 200;
/** A change of less than this share of full brightness does not count as a turn. */
const SWING = 0.05;
/** Longer than a cycle of the built-in effects that pulse, at their normal speed. */
const PEAK_MS = 5000;

/** Repeats the last picture while the next would make any part of it flash too fast. */
export class FlashLimiter {
  /** @type {Signal[]} One for each number that `intensities` returns. */
  #signals = [];
  /** @type {Look[]} */
  #shown = [];

  /**
   * Return the picture to draw: this one, or else the last.
   * @param {Look[]} picture
   * @param {number} now
   */
  pass(picture, now) {
    const moves = intensities(picture).map((value, index) => {
      this.#signals[index] ??= new Signal();
      return { signal: this.#signals[index], value };
    });
    if (moves.some(({ signal, value }) => signal.turnsTooSoon(value, now))) {
      return this.#shown;
    }
    for (const { signal, value } of moves) signal.moveTo(value, now);
    this.#shown = picture;
    return picture;
  }
}

/** One drawn intensity, and when it last turned from rising to falling or back. */
class Signal {
  /** The highest value since it began to rise, or the lowest since it began to fall. */
  #extreme = 0;
  #direction = 0;
  #turnedAt = -Infinity;

  /**
   * @param {number} value
   * @param {number} now
   */
  turnsTooSoon(value, now) {
    return this.#turns(value) && now - this.#turnedAt < TURN_MS;
  }

  /**
   * @param {number} value
   * @param {number} now
   */
  moveTo(value, now) {
    const direction = Math.sign(value - this.#extreme);
    if (this.#turns(value)) {
      this.#direction = direction;
      this.#turnedAt = now;
    }
    if (direction === this.#direction) this.#extreme = value;
  }

  /** @param {number} value */
  #turns(value) {
    const change = value - this.#extreme;
    return Math.abs(change) > SWING && Math.sign(change) !== this.#direction;
  }
}

/**
 * Return the red, green and blue of each lamp, and their means over all lamps. Lamps
 * that each flash slowly, but in turn, can make the card as a whole flash fast.
 * @param {Look[]} picture
 */
function intensities(picture) {
  return [0, 1, 2].flatMap((channel) => {
    const values = picture.map((look) => (look.color[channel] ?? 0) * look.brightness);
    return [...values, values.reduce((sum, value) => sum + value / values.length, 0)];
  });
}

/**
 * Makes effects stand still, for users who ask for reduced motion. It repeats the last
 * picture while a lamp in an effect is dimmer than it was in that picture.
 */
export class PeakHold {
  /** @type {Pulse[]} One for each lamp. */
  #pulses = [];
  /** @type {Look[]} */
  #shown = [];
  /** @type {number | undefined} */
  #heldSince;

  /**
   * Return the picture to draw: this one, or else the last.
   * @param {Look[]} picture
   * @param {number} now
   * @param {boolean[]} areOn Whether each lamp's entity is on.
   */
  pass(picture, now, areOn) {
    const dips = picture.map(({ brightness }, lamp) => {
      this.#pulses[lamp] ??= new Pulse();
      // A fade only falls. An effect rises again, or darkens a lamp that is on.
      const isEffect =
        this.#pulses[lamp].follow(brightness, now) || (areOn[lamp] && !brightness);
      return isEffect && brightness < (this.#shown[lamp]?.brightness ?? 0);
    });
    if (dips.includes(true)) {
      this.#heldSince ??= now;
      // The lamps may never all be that bright together again, so a hold has an end.
      if (now - this.#heldSince < PEAK_MS) return this.#shown;
    }
    this.#heldSince = undefined;
    this.#shown = picture;
    return picture;
  }

  /**
   * Forget that a lamp was pulsing, so that dimming it shows at once.
   * @param {number} lamp
   */
  release(lamp) {
    this.#pulses[lamp] = new Pulse();
  }

  /** Let the next picture through, whatever it shows. */
  clear() {
    this.#pulses = [];
    this.#shown = [];
  }
}

/** Notices a lamp that rises again after it fell. */
class Pulse {
  #last = 0;
  #isFalling = false;
  #roseAgainAt = -Infinity;

  /**
   * Take the lamp's brightness, and tell whether the lamp has pulsed lately.
   * @param {number} brightness
   * @param {number} now
   */
  follow(brightness, now) {
    if (this.#isFalling && brightness > this.#last) this.#roseAgainAt = now;
    if (brightness !== this.#last) this.#isFalling = brightness < this.#last;
    this.#last = brightness;
    return now - this.#roseAgainAt < PEAK_MS;
  }
}
