/** Converts the levels of outputs to the colour and brightness that an eye sees. */

/** @import { Frame, Lamp, Look, Rgb } from "./types.js" */

const FULL_LEVEL = 65535;
const DIMMEST = 0.004;

/** @type {Record<string, Rgb>} In linear light. */
const LED_COLORS = {
  red: [1, 0.01, 0.01],
  green: [0.01, 1, 0.03],
  blue: [0.01, 0.04, 1],
  amber: [1, 0.5, 0],
  white: [1, 0.94, 0.86],
};

/** @type {[number, Rgb][]} Colour temperatures, as they look in a dark room. */
const WHITES = [
  [1000, [255, 90, 20]],
  [2000, [255, 146, 52]],
  [2700, [255, 192, 120]],
  [4000, [255, 228, 192]],
  [5200, [250, 248, 245]],
  [6500, [212, 230, 255]],
  [12000, [160, 195, 255]],
];

/**
 * Return each output's level at a moment, from 0 to 1. A blink that a chip runs by
 * itself sends no frames, so its dark phases are worked out here.
 * @param {Frame} frame
 * @param {number} seconds
 */
export function levelsAt({ levels, blinks }, seconds) {
  const result = levels.map((level) => level / FULL_LEVEL);
  for (const { period, duty, outputs } of blinks) {
    if (seconds % period < period * duty) continue;
    for (const index of outputs) result[index] = 0;
  }
  return result;
}

/**
 * Return the colour of each of a lamp's LEDs, in linear light.
 * @param {Lamp} lamp
 * @param {string} [single] The colour to use for a lamp with only one LED.
 * @returns {Rgb[]}
 */
export function ledColors({ leds, kelvin }, single) {
  return (leds.length === 1 ? [single || "warm"] : leds).map(
    (led) => LED_COLORS[led] ?? whiteOf(led === "warm" ? kelvin.warm : kelvin.cold),
  );
}

/**
 * Return the look of a lamp whose LEDs are at these levels.
 * @param {Lamp} lamp
 * @param {Rgb[]} colors
 * @param {number[]} levels
 * @returns {Look}
 */
export function lookOf(lamp, colors, levels) {
  // A trim turns a strong LED down to match the others. Undo it, as ours match already.
  const shares = levels.map((level, led) => level / (lamp.trims[led] || 1));
  const light = mapRgb((channel) =>
    shares.reduce((sum, share, led) => sum + share * (colors[led]?.[channel] ?? 0), 0),
  );
  const strongest = Math.max(...light) || 1;
  return {
    color: mapRgb((channel) => (light[channel] / strongest) ** (1 / 2.2)),
    brightness: perceived(lamp.curve, totalLevel(lamp.leds, shares)),
    level: Math.max(...levels),
  };
}

/**
 * Return a lamp's overall level, which is that of its strongest LED. Cold and warm
 * white count as one LED, and so do red and amber, as each pair splits one level.
 * @param {string[]} leds
 * @param {number[]} shares
 */
function totalLevel(leds, shares) {
  /** @param {string} led */
  const of = (led) => shares[leds.indexOf(led)] ?? 0;
  return Math.max(...shares, of("cold") + of("warm"), of("red") + of("amber"));
}

/**
 * Invert the lamp's curve: linear light to perceived brightness, both 0 to 1.
 * @param {Lamp["curve"]} curve
 * @param {number} level
 */
function perceived({ gamma, lowest, highest }, level) {
  if (level <= 0) return 0;
  if (level >= highest) return 1;
  const light = level > lowest ? (level - lowest) / (highest - lowest) : 0;
  const lightness = light > 0.008856 ? 1.16 * Math.cbrt(light) - 0.16 : 9.033 * light;
  return Math.max(gamma ? light ** (1 / gamma) : lightness, DIMMEST);
}

/** @param {number} kelvin */
function whiteOf(kelvin) {
  const below = WHITES.findLast(([at]) => at <= kelvin);
  const above = WHITES.find(([at]) => at > kelvin);
  if (!below || !above) return toLinear((below ?? above)?.[1] ?? [255, 255, 255]);
  const part = (kelvin - below[0]) / (above[0] - below[0]);
  return toLinear(mapRgb((c) => below[1][c] * (1 - part) + above[1][c] * part));
}

/** @param {Rgb} color 0 to 255. */
function toLinear(color) {
  return mapRgb((channel) => (color[channel] / 255) ** 2.2);
}

/**
 * @param {(channel: 0 | 1 | 2) => number} compute
 * @returns {Rgb}
 */
function mapRgb(compute) {
  return [compute(0), compute(1), compute(2)];
}
