/**
 * The graph's scale of levels, and the steps in which a level is set.
 *
 * The scale is stretched at the bottom, much as the eye's is. A moon of 0.5 % stands
 * an eighth of the way up, where a linear scale would put it one pixel above dark.
 */

const EXPONENT = 0.4;

/** The levels that get a line across the graph. */
export const GRID_LEVELS = [1, 10, 25, 50, 100];

/**
 * Return how far up the graph a level is, from 0 to 1.
 * @param {number} level
 */
export function heightOf(level) {
  return (Math.max(level, 0) / 100) ** EXPONENT;
}

/**
 * Return the round level that is nearest to a height.
 * @param {number} height
 */
export function levelAt(height) {
  const level = 100 * clamp(height, 0, 1) ** (1 / EXPONENT);
  return roundTo(level, stepAt(level));
}

/**
 * Return the round level that is some steps above a level, or below it.
 * @param {number} level
 * @param {number} steps
 */
export function stepLevel(level, steps) {
  let result = level;
  for (let done = 0; done < Math.abs(steps); done++) {
    const step = stepAt(steps > 0 ? result : result - 0.001);
    result = roundTo(result + Math.sign(steps) * step, step);
  }
  return clamp(result, 0, 100);
}

/**
 * @param {number} value
 * @param {number} step
 */
export function roundTo(value, step) {
  return Number((Math.round(value / step) * step).toFixed(2));
}

/**
 * @param {number} value
 * @param {number} lowest
 * @param {number} highest
 */
export function clamp(value, lowest, highest) {
  return Math.min(Math.max(value, lowest), highest);
}

/** @param {number} level */
function stepAt(level) {
  if (level < 2) return 0.1;
  return level < 10 ? 0.5 : 1;
}
