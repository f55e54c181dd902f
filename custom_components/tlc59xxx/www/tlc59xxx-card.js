/** Registers the cards. Every page of the frontend loads this module. */

import { Card } from "./card.js";
import { isOurLight, TAG } from "./config.js";
import { ScheduleCard } from "./schedule/card.js";
import { isScheduleSwitch, TAG as SCHEDULE_TAG } from "./schedule/config.js";
import { text as scheduleText } from "./translations/schedule.js";

/** @import { Hass } from "./types.js" */

// Home Assistant 2026.10 replaces the element registry while it boots.
await customElements.whenDefined("home-assistant");

register(TAG, Card, isOurLight, {
  name: () => "TLC59xxx live lights",
  description: () =>
    "Shows lamps, stairs or a chip's outputs as they are lit right now.",
});
register(SCHEDULE_TAG, ScheduleCard, isScheduleSwitch, {
  name: () => scheduleText("card_name"),
  description: () => scheduleText("card_description"),
});

/**
 * Define a card's element, and offer it in the card picker.
 * @param {string} tag
 * @param {CustomElementConstructor} element
 * @param {(hass: Hass, entity: string) => boolean} suits Whether it can show an entity.
 * @param {{name: () => string, description: () => string}} texts Read when the picker
 * opens, as the user's language is not known yet.
 */
function register(tag, element, suits, texts) {
  // After an update, a page that stayed open is given this module a second time.
  if (customElements.get(tag)) return;
  customElements.define(tag, element);
  const page = /** @type {{customCards?: object[]}} */ (window);
  page.customCards ??= [];
  page.customCards.push({
    type: tag,
    get name() {
      return texts.name();
    },
    get description() {
      return texts.description();
    },
    preview: true,
    /** @type {(hass: Hass, entity: string) => object | null} */
    getEntitySuggestion: (hass, entity) =>
      suits(hass, entity) ? { config: { type: `custom:${tag}`, entity } } : null,
  });
}
