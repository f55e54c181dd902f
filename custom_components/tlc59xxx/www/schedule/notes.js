/** The lines on the card that say what is wrong, or which lamps are paused. */

import { create, icon } from "../dom.js";
import { formatList, formatTime } from "../texts.js";
import { text } from "../translations/schedule.js";
import { button, changeDetector } from "./elements.js";

/** @import { Api } from "./api.js" */
/** @import { Schedule } from "./types.js" */

/**
 * @typedef {object} Note
 * @property {"error" | "warning" | "info"} kind
 * @property {string} icon
 * @property {string} text
 * @property {{label: string, action: () => unknown}} [button]
 */

export class Notes {
  element = Object.assign(create("div", "notes"), { role: "status" });
  #differs = changeDetector();

  /** @param {(Note | undefined)[]} notes */
  show(notes) {
    if (!this.#differs(notes)) return;
    this.element.replaceChildren(
      ...notes.flatMap((note) => {
        if (!note) return [];
        const line = create("div", `note ${note.kind}`, icon(note.icon));
        line.append(create("span", "", note.text));
        if (note.button)
          line.append(button("plain", note.button.label, note.button.action));
        return line;
      }),
    );
  }
}

/**
 * @param {string} message
 * @returns {Note}
 */
export function errorNote(message) {
  return { kind: "error", icon: "alert-circle-outline", text: message };
}

/**
 * Return the note for a problem that the subscription reports.
 * @param {string} code
 * @param {string} entity
 * @returns {Note}
 */
export function problemNote(code, entity) {
  if (code === "not_found" || code === "not_supported" || code === "unauthorized") {
    return errorNote(text(code, { entity }));
  }
  const key = code === "not_loaded" ? "waiting_for_bus" : "waiting_for_home_assistant";
  return { kind: "info", icon: "timer-sand", text: text(key) };
}

/**
 * Return the note on the lamps that somebody else has taken, if there are any.
 * @param {Schedule} schedule
 * @param {Api} api
 * @returns {Note | undefined}
 */
export function pausedNote({ channels, status, controls }, api) {
  const names = new Map(channels.map((channel) => [channel.entity_id, channel.lamp]));
  if (!status.paused.length) return undefined;
  const lamps = formatList(status.paused.map((lamp) => names.get(lamp) ?? ""));
  const action = () => api.attempt(() => api.perform("button.press", controls.resume));
  return {
    kind: "warning",
    icon: "pause-circle-outline",
    text:
      status.resumes_at === null
        ? text("paused", { lamps })
        : text("paused_until", { lamps, time: formatTime(status.resumes_at) }),
    button: controls.resume ? { label: text("resume"), action } : undefined,
  };
}
