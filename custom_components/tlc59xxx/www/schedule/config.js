/** The schedule card's configuration: its check, its editor and its first suggestion. */

import { text } from "../translations/schedule.js";

/** @import { Hass } from "../types.js" */
/** @import { Config } from "./types.js" */

export const TAG = "tlc59xxx-schedule-card";
export const DOMAIN = "tlc59xxx";

/** As strict as Home Assistant, which logs an error for each id that it refuses. */
const SWITCH_ID = /^(?=.{0,255}$)switch\.[a-z\d]+(_[a-z\d]+)*$/;

export const FORM = {
  schema: [
    {
      name: "entity",
      required: true,
      selector: { entity: { filter: { integration: DOMAIN, domain: "switch" } } },
    },
    { name: "name", selector: { text: {} } },
  ],
  /** @param {{name: "entity" | "name"}} field */
  computeLabel: (field) => text(`config_${field.name}`),
};

/**
 * Return the id of the switch that a configuration names, if it names one.
 * @param {Config} config
 */
export function configuredSwitch({ entity }) {
  return typeof entity === "string" && SWITCH_ID.test(entity) ? entity : undefined;
}

/**
 * @param {Hass} hass
 * @param {string} entityId
 */
export function isScheduleSwitch(hass, entityId) {
  const entry = hass.entities[entityId];
  return entry?.platform === DOMAIN && entry.translation_key === "schedule";
}

/**
 * Return a configuration for the first schedule.
 * @param {Hass} hass
 * @returns {Config}
 */
export function suggestConfig(hass) {
  return {
    entity: Object.keys(hass.states).find((id) => isScheduleSwitch(hass, id)) ?? "",
  };
}
