/** The graph's background: night and day, the sun's times, the moon, and the axes. */

import { create, icon } from "../dom.js";
import { formatTime, usesAmPm } from "../texts.js";
import { text } from "../translations/schedule.js";
import { DAY, HOUR } from "./day.js";
import { changeDetector, place, setLabel, svg } from "./elements.js";
import { formatLevel } from "./labels.js";
import { GRID_LEVELS, heightOf } from "./scale.js";

/** @import { Status, Sun } from "./types.js" */

const TWILIGHT = 2.25 * HOUR;
/** The least night beside the sun's labels that has room for the moon. */
const ROOM_FOR_MOON = 4 * HOUR;
const STARS = 60;

export class Sky {
  element = create("div", "sky");
  #differs = changeDetector();

  /** @param {Status} status */
  update({ sun, moon }) {
    if (!this.#differs(sun, moon.phase.toFixed(2))) return;
    this.element.replaceChildren(
      daylight(sun),
      ...stars(sun),
      ...sunMarks(sun),
      ...GRID_LEVELS.map(gridLine),
      create("div", "baseline"),
      ...[0, 3, 6, 9, 12, 15, 18, 21, 24].map(hourLabel),
      moonLabel(moon.phase, sun),
    );
  }
}

/**
 * Return how far into daylight a time is, from -1 at night to 1 by day.
 * @param {number} time
 * @param {Sun} sun
 */
function dayness(time, { sunrise, sunset }) {
  const since = (time - sunrise + DAY) % DAY;
  const length = (sunset - sunrise + DAY) % DAY;
  const depth =
    since < length
      ? Math.min(since, length - since)
      : -Math.min(since - length, DAY - since);
  return Math.sin((Math.max(-1, Math.min(1, depth / TWILIGHT)) * Math.PI) / 2);
}

/** @param {Sun} sun */
function daylight(sun) {
  const stops = Array.from({ length: 97 }, (_, quarter) => {
    const strength = (1 + dayness((quarter * HOUR) / 4, sun)) / 2;
    return `rgb(var(--daylight) / ${strength.toFixed(2)})`;
  });
  const element = create("div", "daylight");
  element.style.backgroundImage = `linear-gradient(to right, ${stops.join(", ")})`;
  return element;
}

/**
 * Return stars that are spread evenly, in no visible pattern, over the night.
 * @param {Sun} sun
 */
function stars(sun) {
  return Array.from({ length: STARS }, (_, index) => ({
    x: (index * 0.618034 + 0.02) % 1,
    y: 0.4 + ((index * index * 0.2137 + index * 0.31) % 0.62),
  }))
    .filter(({ x }) => dayness(x * DAY, sun) < -0.9)
    .map((position) => place(create("i", "star"), position));
}

/** @param {number} level */
function gridLine(level) {
  const line = create("div", "grid", create("span", "", formatLevel(level)));
  line.ariaHidden = "true";
  return place(line, { y: heightOf(level) });
}

/** @param {number} hour */
function hourLabel(hour) {
  const label = formatTime(hour * HOUR, usesAmPm() ? { hour: "numeric" } : undefined);
  const element = create("span", hour % 6 ? "hour minor" : "hour", label);
  element.classList.toggle("last", hour === 24);
  element.ariaHidden = "true";
  return place(element, { x: hour / 24 });
}

/**
 * Return a label and a glow at sunrise and at sunset, if the sun does rise and set.
 * @param {Sun} sun
 */
function sunMarks(sun) {
  if (sun.is_polar) return [];
  return /** @type {const} */ (["sunrise", "sunset"]).flatMap((event) => [
    place(create("div", "glow"), { x: sun[event] / DAY }),
    sunLabel(event, sun[event]),
  ]);
}

/**
 * @param {"sunrise" | "sunset"} event
 * @param {number} time
 */
function sunLabel(event, time) {
  const symbol = icon(`weather-sunset-${event === "sunrise" ? "up" : "down"}`);
  const element = create("span", `almanac ${event}`, symbol, formatTime(time));
  element.role = "img";
  setLabel(element, text(`${event}_at`, { time: formatTime(time) }));
  return place(element, { x: time / DAY });
}

/**
 * @param {number} phase
 * @param {Sun} sun
 */
function moonLabel(phase, { sunrise, sunset }) {
  const cosine = Math.cos(2 * Math.PI * phase);
  const isWaxing = phase < 0.5;
  // The lit part lies between half of the rim and the terminator, half an ellipse.
  const terminator = `A${Math.abs(cosine) * 8} 8 0 0 ${Number(cosine < 0)} 0 -8`;
  const disc = svg(
    "svg",
    { viewBox: "-8 -8 16 16" },
    svg("circle", { r: 8 }),
    svg("path", {
      d: `M0 -8A8 8 0 0 1 0 8${terminator}`,
      transform: `scale(${isWaxing ? 1 : -1} 1)`,
    }),
  );
  const element = create("span", "almanac moon", disc);
  const percent = formatLevel(Math.round(50 * (1 - cosine)));
  element.role = "img";
  setLabel(element, text(isWaxing ? "moon_waxing" : "moon_waning", { percent }));

  const [first, last] = [Math.min(sunrise, sunset), Math.max(sunrise, sunset)];
  let time = (first + last) / 2;
  if (DAY - last >= ROOM_FOR_MOON) time = DAY;
  else if (first >= ROOM_FOR_MOON) time = 0;
  return place(element, { x: time / DAY });
}
