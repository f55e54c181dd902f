/** The colours of the channels' lines, and of the light that they make together. */

import { heightOf } from "./scale.js";

/** @import { Channel } from "./types.js" */

/** @type {Record<string, string>} */
const LED_COLORS = {
  red: "#ff6b6b",
  green: "#4ade9b",
  blue: "#4d94ff",
  amber: "#ffb02e",
  white: "#f4f1e8",
  cold: "#d9f1ff",
  warm: "#ffcf87",
};

/** For lamps with one LED, whose colour only the user knows. */
const PALETTE = [
  "#b39dff",
  "#3fd8e8",
  "#ff8fc7",
  "#f2e266",
  "#ff9a5c",
  "#a5e65a",
  "#7c8cff",
  "#e8edf5",
];

/**
 * Return each channel's colour as #rrggbb: the user's choice, or else a fitting one.
 * @param {Channel[]} channels
 */
export function channelColors(channels) {
  const single = channels.filter(({ led }) => !led);
  return channels.map(
    (channel) =>
      channel.color ??
      LED_COLORS[channel.led ?? ""] ??
      PALETTE[single.indexOf(channel) % PALETTE.length] ??
      "#ffffff",
  );
}

/**
 * Return the CSS colour of the light of all channels. It is transparent in the dark.
 * @param {string[]} colors
 * @param {number[]} levels
 */
export function mixColors(colors, levels) {
  const light = [1, 3, 5].map((digit) =>
    colors.reduce((sum, color, index) => {
      const share = Number.parseInt(color.slice(digit, digit + 2), 16) / 255;
      return sum + share ** 2.2 * (levels[index] ?? 0);
    }, 0),
  );
  const strongest = Math.max(...light) || 1;
  const rgb = light.map((part) => Math.round(255 * (part / strongest) ** (1 / 2.2)));
  const opacity = heightOf(Math.max(0, ...levels)) ** 0.6;
  return `rgb(${rgb.join(" ")} / ${opacity.toFixed(3)})`;
}
