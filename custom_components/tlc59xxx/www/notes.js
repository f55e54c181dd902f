/** The lines under the drawing, which say what is wrong. */

import { create, icon } from "./dom.js";
import { indexOutputs } from "./layouts.js";
import { text } from "./translations/live.js";

/** @import { Hass, Status, Wiring } from "./types.js" */
/** @typedef {{kind: "error" | "warning" | "info", icon: string, text: string}} Note */

/** A note names this many chips or LEDs, and counts the rest. */
const MOST_NAMED = 4;
/** The problems that do not end by waiting. */
const MISTAKES = /** @type {const} */ ([
  "not_found",
  "not_supported",
  "unauthorized",
  "not_allowed",
]);

/**
 * Return the note for a problem that the stream reports.
 * @param {string} code
 * @param {string} entityId
 * @returns {Note}
 */
export function problemNote(code, entityId) {
  const mistake = MISTAKES.find((known) => known === code);
  if (mistake) return mistakeNote(text(mistake, { entity: entityId }));
  const key = code === "not_loaded" ? "waiting_for_bus" : "waiting_for_home_assistant";
  return { kind: "info", icon: "timer-sand", text: text(key) };
}

/**
 * @param {string} mistake
 * @returns {Note}
 */
export function mistakeNote(mistake) {
  return { kind: "error", icon: "alert-circle-outline", text: mistake };
}

/**
 * Return the notes on offline chips and failed LEDs.
 * @param {Wiring} wiring
 * @param {Status} status
 * @param {Hass} hass
 */
export function statusNotes(wiring, { offline, failed }, hass) {
  /** @param {number} chip */
  const chipName = (chip) => wiring.chips[chip]?.name ?? "";
  const leds = indexOutputs(wiring).flatMap(({ lamp, outputs }) =>
    outputs
      .filter(({ index, chip }) => failed.includes(index) && !offline.includes(chip))
      .map(({ chip, number, led }) => {
        const output = `${wiring.chips[chip]?.label} OUT${number}`;
        const name = hass.entities[lamp.entity_id]?.name || lamp.name;
        if (!name || name === `OUT${number}`) return output;
        const color = lamp.leds.length > 1 && lamp.leds[led];
        return `${color ? text(`led_${color}`, { lamp: name }) : name} (${output})`;
      }),
  );
  /** @type {Note[]} */
  const notes = [];
  if (!wiring.lamps.length) {
    notes.push({
      kind: "info",
      icon: "information-outline",
      text: text("no_lamps"),
    });
  }
  if (offline.length) {
    const chips = list(offline.map(chipName));
    notes.push({
      kind: "warning",
      icon: "lan-disconnect",
      text: text("no_answer", { chips }),
    });
  }
  if (leds.length) {
    notes.push({
      kind: "error",
      icon: "alert",
      text: text("failed_leds", { leds: list(leds) }),
    });
  }
  return notes;
}

/** @param {Note} note */
export function createNote(note) {
  const words = create("span", "", note.text);
  // A low card cuts the text short.
  words.title = note.text;
  return create("div", `note ${note.kind}`, icon(note.icon), words);
}

/** @param {string[]} names */
function list(names) {
  const named = names.slice(0, MOST_NAMED).join("; ");
  const more = names.length - MOST_NAMED;
  return more > 0 ? text("and_more", { names: named, count: more }) : named;
}
