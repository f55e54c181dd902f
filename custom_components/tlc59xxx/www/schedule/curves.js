/** A line with a soft fill for each channel, and the strip of their mixed light. */

import { create } from "../dom.js";
import { mixColors } from "./colors.js";
import { DAY } from "./day.js";
import { svg } from "./elements.js";
import { heightOf } from "./scale.js";

/** @import { Day } from "./day.js" */
/** @import { Model } from "./model.js" */

/** The width and the height of the drawing, which is stretched to fit the card. */
const SIZE = 1000;
/** The most pieces that one slope is drawn in. The scale bends straight lines. */
const PIECES = 32;
const STRIP_SAMPLES = 144;

export class Curves {
  #drawing = svg("svg", {
    viewBox: `0 0 ${SIZE} ${SIZE}`,
    preserveAspectRatio: "none",
  });
  element = create("div", "curves", this.#drawing);
  strip = create("div", "strip");
  /** @type {{day?: Day, channel?: number}} */
  #drawn = {};

  /** @param {Model} model */
  update({ day, colors, channelIndex }) {
    if (day === this.#drawn.day && channelIndex === this.#drawn.channel) return;
    this.#drawn = { day, channel: channelIndex };

    const groups = colors.map((color, index) => {
      const group = curve(outline(day, index), color, `fill-${index}`);
      if (channelIndex >= 0)
        group.classList.add(index === channelIndex ? "picked" : "faint");
      return group;
    });
    this.#drawing.replaceChildren(...groups);
    // What is drawn last lies on top.
    this.#drawing.append(groups[channelIndex] ?? "");

    const light = Array.from({ length: STRIP_SAMPLES + 1 }, (_, sample) =>
      mixColors(colors, day.levelsAt((sample / STRIP_SAMPLES) * DAY)),
    );
    this.strip.style.backgroundImage = `linear-gradient(to right, ${light.join(", ")})`;
  }
}

/**
 * @param {string[]} corners
 * @param {string} color
 * @param {string} id A name for its gradient.
 */
function curve(corners, color, id) {
  const gradient = svg(
    "linearGradient",
    { id, x2: 0, y2: 1 },
    svg("stop", { offset: 0, "stop-color": color }),
    svg("stop", { offset: 0.55, "stop-color": color, "stop-opacity": 0.3 }),
    svg("stop", { offset: 1, "stop-color": color, "stop-opacity": 0.02 }),
  );
  const floor = [`${2 * SIZE},${SIZE}`, `${-SIZE},${SIZE}`];
  return svg(
    "g",
    {},
    gradient,
    svg("polygon", { points: [...corners, ...floor].join(" "), fill: `url(#${id})` }),
    svg("polyline", { points: corners.join(" "), stroke: color }),
  );
}

/**
 * Return the corners of a channel's line. It runs past both midnights, and is cut there.
 * @param {Day} day
 * @param {number} channel
 */
function outline(day, channel) {
  return day.overMidnight().flatMap((to, index, stops) => {
    const from = stops[index - 1] ?? to;
    const [start, end] = [from.levels[channel] ?? 0, to.levels[channel] ?? 0];
    const rise = Math.abs(heightOf(end) - heightOf(start));
    const pieces = rise ? Math.ceil(PIECES * Math.sqrt(rise)) : 1;
    return Array.from({ length: pieces }, (_, piece) => {
      // The pieces are shortest at both ends, as the bend is sharpest near dark.
      const part = (1 - Math.cos((Math.PI * (piece + 1)) / pieces)) / 2;
      const x = (from.time + (to.time - from.time) * part) / DAY;
      const y = 1 - heightOf(start + (end - start) * part);
      return `${(x * SIZE).toFixed(1)},${(y * SIZE).toFixed(1)}`;
    });
  });
}
