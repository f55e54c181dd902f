/** The types that the schedule card's modules share. Times are seconds of the day. */

/** @import { Hass as BaseHass } from "../types.js" */

/**
 * @typedef {{entity?: string, name?: string}} Config
 *
 * @typedef {object} Channel One LED colour of one lamp.
 * @property {string} key
 * @property {string | null} entity_id The lamp's, unless it is away.
 * @property {string} lamp The lamp's name.
 * @property {string | null} led Null if the lamp has only one.
 * @property {string | null} color The user's choice, as #rrggbb.
 *
 * @typedef {"clock" | "sunrise" | "sunset"} Anchor
 *
 * @typedef {object} Point
 * @property {Anchor} anchor
 * @property {number} seconds After midnight, or after the sunrise or sunset.
 * @property {Record<string, number>} levels In percent, by the channel's key.
 * @property {boolean} moon
 *
 * @typedef {object} Program
 * @property {string} name
 * @property {string} revision Changes whenever the points do.
 * @property {Point[]} points
 *
 * @typedef {{sunrise: number, sunset: number, is_polar: boolean}} Sun
 * @typedef {{factor: number, days_left: number}} Acclimation
 *
 * @typedef {object} Status
 * @property {boolean} running
 * @property {string} program
 * @property {number} time
 * @property {Sun} sun
 * @property {{phase: number, factor: number}} moon A phase of 0 is new, and 0.5 full.
 * @property {number} intensity In percent.
 * @property {Acclimation | null} acclimation
 * @property {(string | null)[]} paused The entity ids of lamps that somebody else has taken.
 * @property {number | null} resumes_at
 *
 * @typedef {Partial<Record<"schedule" | "program" | "intensity" | "resume", string>>} Controls
 * The ids of those of the schedule's entities that the user may control.
 *
 * @typedef {object} Schedule
 * @property {string} name
 * @property {Channel[]} channels
 * @property {Program[]} programs
 * @property {Status} status
 * @property {Controls} controls
 *
 * @typedef {Partial<Schedule> & {problem?: string}} Message
 */

/**
 * @typedef {(key: string, values?: object) => string} Localize
 *
 * @typedef {BaseHass & {
 *   user?: {is_admin: boolean},
 *   loadBackendTranslation: (category: string, domain: string) => Promise<Localize>,
 * }} Hass
 */

export {};
