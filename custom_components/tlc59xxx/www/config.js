/** The card's configuration: its check, its editor and its first suggestion. */

/** @import { Config, Hass } from "./types.js" */

export const TAG = "tlc59xxx-card";

const DOMAIN = "tlc59xxx";
/** As strict as Home Assistant, which logs an error for each id that it refuses. */
const ENTITY_ID = /^(?=.{0,255}$)light\.[a-z\d]+(_[a-z\d]+)*$/;
const LAYOUTS = { strip: "Strip", stairs: "Stairs", outputs: "Outputs" };
const COLORS = {
  warm: "Warm white",
  cold: "Cold white",
  red: "Red",
  amber: "Amber",
  green: "Green",
  blue: "Blue",
};

/** @type {Record<string, string>} */
const LABELS = {
  entity: "Light",
  name: "Name",
  layout: "Layout",
  color: "LED colour",
  hide_supply: "Hide the supply",
};
/** @type {Record<string, string>} */
const HELPERS = {
  entity: "A group, a lamp, or a chip's master.",
  layout: "Unless you choose, a master shows its outputs and all else a strip.",
  color: "For lamps with one colour. Warm white unless you choose.",
};

export const FORM = {
  schema: [
    {
      name: "entity",
      required: true,
      selector: { entity: { filter: { integration: DOMAIN, domain: "light" } } },
    },
    { name: "name", selector: { text: {} } },
    dropdown("layout", LAYOUTS),
    dropdown("color", COLORS),
    { name: "hide_supply", selector: { boolean: {} } },
  ],
  /** @param {{name: string}} field */
  computeLabel: (field) => LABELS[field.name],
  /** @param {{name: string}} field */
  computeHelper: (field) => HELPERS[field.name],
};

/**
 * Return what is wrong with a configuration, if anything is.
 * @param {Config} config
 */
export function findMistake({ entity, layout, color }) {
  if (typeof entity !== "string" || !entity.startsWith("light.")) {
    return "Choose a TLC59xxx light as the card's entity.";
  }
  if (!ENTITY_ID.test(entity)) return `${entity} is not an entity id.`;
  if (layout && !Object.hasOwn(LAYOUTS, layout)) {
    return `There is no layout "${layout}". Choose ${either(LAYOUTS)}.`;
  }
  if (color && !Object.hasOwn(COLORS, color)) {
    return `There is no colour "${color}". Choose ${either(COLORS)}.`;
  }
  return undefined;
}

/**
 * @param {Hass} hass
 * @param {string} entityId
 */
export function isOurLight(hass, entityId) {
  return entityId.startsWith("light.") && hass.entities[entityId]?.platform === DOMAIN;
}

/**
 * Return a configuration for the light that has the most to show.
 * @param {Hass} hass
 * @returns {Config}
 */
export function suggestConfig(hass) {
  /** @param {string} id */
  const rank = (id) =>
    ["lamp", "group", "lamp_group"].indexOf(hass.entities[id]?.translation_key ?? "") +
    (hass.states[id]?.state === "on" ? 0.5 : 0);
  const lights = Object.keys(hass.states).filter((id) => isOurLight(hass, id));
  return { entity: lights.sort((a, b) => rank(b) - rank(a))[0] ?? "" };
}

/**
 * @param {string} name
 * @param {Record<string, string>} labels
 */
function dropdown(name, labels) {
  const options = Object.entries(labels).map(([value, label]) => ({ value, label }));
  return { name, selector: { select: { mode: "dropdown", options } } };
}

/** @param {object} choices */
function either(choices) {
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
    Object.keys(choices),
  );
}
