/** The lines under the drawing, which say what is wrong. */

import { create, icon } from "./dom.js";
import { indexOutputs } from "./layouts.js";

/** @import { Hass, Status, Wiring } from "./types.js" */
/** @typedef {{kind: "error" | "warning" | "info", icon: string, text: string}} Note */

const MOST_NAMED = 4;

/**
 * Return the note for a problem that the stream reports.
 * @param {string} code
 * @param {string} entityId
 * @returns {Note}
 */
export function problemNote(code, entityId) {
  const mistake = {
    not_found: `There is no ${entityId}.`,
    not_supported: `${entityId} is not a TLC59xxx light.`,
    unauthorized: `You may not see ${entityId}.`,
    not_allowed: "This page has too many live cards.",
  }[code];
  if (mistake) return mistakeNote(mistake);
  const text = `Waiting for ${code === "not_loaded" ? "the bus" : "Home Assistant"}…`;
  return { kind: "info", icon: "timer-sand", text };
}

/**
 * @param {string} text
 * @returns {Note}
 */
export function mistakeNote(text) {
  return { kind: "error", icon: "alert-circle-outline", text };
}

/**
 * Return the notes on silent chips and failed LEDs.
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
        const color = lamp.leds.length > 1 ? `, ${lamp.leds[led]}` : "";
        return name && name !== `OUT${number}` ? `${name}${color} (${output})` : output;
      }),
  );
  /** @type {Note[]} */
  const notes = [];
  if (!wiring.lamps.length) {
    notes.push({
      kind: "info",
      icon: "information-outline",
      text: "No lamps to show.",
    });
  }
  if (offline.length) {
    const text = `No answer from ${list(offline.map(chipName))}`;
    notes.push({ kind: "warning", icon: "lan-disconnect", text });
  }
  if (leds.length) {
    notes.push({ kind: "error", icon: "alert", text: `Failed LED: ${list(leds)}` });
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
  return more > 0 ? `${named} and ${more} more` : named;
}
