/** Checks the card's configuration, describes its editor, and suggests a first light. */

import { text } from "./translations/live.js";

/** @import { Config, Hass } from "./types.js" */

export const TAG = "tlc59xxx-card";

const DOMAIN = "tlc59xxx";
/** Checked here, because Home Assistant logs an error for each invalid id it is sent. */
const ENTITY_ID = /^(?=.{0,255}$)light\.[a-z\d]+(_[a-z\d]+)*$/;
const LAYOUTS = /** @type {const} */ (["strip", "stairs", "outputs"]);
const COLORS = /** @type {const} */ (["warm", "cold", "red", "amber", "green", "blue"]);

/** @typedef {{name: keyof Config}} Field */

/** Return the editor's form, in the user's language. */
export function createForm() {
  return {
    schema: [
      {
        name: "entity",
        required: true,
        selector: { entity: { filter: { integration: DOMAIN, domain: "light" } } },
      },
      { name: "name", selector: { text: {} } },
      dropdown(
        "layout",
        LAYOUTS.map((value) => ({ value, label: text(`layout_${value}`) })),
      ),
      dropdown(
        "color",
        COLORS.map((value) => ({ value, label: text(`color_${value}`) })),
      ),
      { name: "hide_supply", selector: { boolean: {} } },
    ],
    /** @param {Field} field */
    computeLabel: ({ name }) => text(name),
    /** @param {Field} field */
    computeHelper: ({ name }) =>
      name === "name" || name === "hide_supply" ? undefined : text(`${name}_help`),
  };
}

/**
 * Return what is wrong with a configuration, if anything is.
 * @param {Config} config
 */
export function findMistake({ entity, layout, color }) {
  if (typeof entity !== "string" || !entity.startsWith("light.")) {
    return text("no_entity");
  }
  if (!ENTITY_ID.test(entity)) return text("bad_entity", { entity });
  if (layout && !LAYOUTS.includes(layout)) {
    return text("bad_layout", {
      layout,
      choices: either(LAYOUTS),
    });
  }
  if (color && !COLORS.some((known) => known === color)) {
    return text("bad_color", {
      color,
      choices: either(COLORS),
    });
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
 * Return a configuration for a new card. It prefers groups to masters, masters to
 * lamps, and then lights that are on.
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
 * @param {{value: string, label: string}[]} options
 */
function dropdown(name, options) {
  return { name, selector: { select: { mode: "dropdown", options } } };
}

/** @param {readonly string[]} choices */
function either(choices) {
  const others = choices.slice(0, -1).join(", ");
  return text("either", { others, last: choices.at(-1) ?? "" });
}
