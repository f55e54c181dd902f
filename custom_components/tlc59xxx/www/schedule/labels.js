/** How levels and channels are written. */

import { formatNumber } from "../texts.js";
import { text } from "../translations/schedule.js";

/** @import { Channel } from "./types.js" */

const LEDS = /** @type {const} */ ([
  "red",
  "green",
  "blue",
  "amber",
  "white",
  "cold",
  "warm",
]);

/**
 * Return a level with its percent sign, and with more decimals the dimmer it is.
 * @param {number} level
 */
export function formatLevel(level) {
  const maximumFractionDigits = level < 1 ? 2 : Number(level < 10);
  // A lamp that is lit at all never reads as 0.
  const shown = level > 0 ? Math.max(level, 0.01) : 0;
  return text("percent", { value: formatNumber(shown, { maximumFractionDigits }) });
}

/**
 * Return a channel's name, with its lamp's only if another lamp has such an LED too.
 * @param {Channel} channel
 * @param {Channel[]} channels
 */
export function channelName(channel, channels) {
  const known = LEDS.find((led) => led === channel.led);
  if (!known) return channel.lamp;
  const led = text(`led_${known}`);
  const isAlone = !channels.some((other) => other !== channel && other.led === known);
  return isAlone ? led : text("lamp_and_led", { lamp: channel.lamp, led });
}
