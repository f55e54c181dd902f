/** Registers the card. Every page of the frontend loads this module. */

import { Card } from "./card.js";
import { isOurLight, TAG } from "./config.js";

/** @import { Hass } from "./types.js" */

// Home Assistant 2026.10 replaces the element registry while it boots.
await customElements.whenDefined("home-assistant");

// After an update, a page that stayed open is given this module a second time.
if (!customElements.get(TAG)) {
  customElements.define(TAG, Card);
  const page = /** @type {{customCards?: object[]}} */ (window);
  page.customCards ??= [];
  page.customCards.push({
    type: TAG,
    name: "TLC59xxx live lights",
    description: "Shows lamps, stairs or a chip's outputs as they are lit right now.",
    preview: true,
    /** @type {(hass: Hass, entity: string) => object | null} */
    getEntitySuggestion: (hass, entity) =>
      isOurLight(hass, entity) ? { config: { type: `custom:${TAG}`, entity } } : null,
  });
}
