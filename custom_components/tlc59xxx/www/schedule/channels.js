/** A tile for each channel: its colour, its name, and its level at the marker. */

import { create, setText } from "../dom.js";
import { formatNumber } from "../texts.js";
import { text } from "../translations/schedule.js";
import { button, changeDetector, input } from "./elements.js";
import { channelName, formatLevel } from "./labels.js";
import { stepLevel } from "./scale.js";

/** @import { Api } from "./api.js" */
/** @import { Model } from "./model.js" */
/** @import { Channel } from "./types.js" */

/** A level as people type it, with a decimal point or comma, and perhaps a % sign. */
const LEVEL = /^\s*(\d+[.,]?\d*|[.,]\d+)\s*%?\s*$/;

export class Channels {
  element = create("div", "channels");
  #model;
  #api;
  /** @type {Tile[]} */
  #tiles = [];
  #differs = changeDetector();

  /**
   * @param {Model} model
   * @param {Api} api
   */
  constructor(model, api) {
    this.#model = model;
    this.#api = api;
  }

  update() {
    const { channels, day, time } = this.#model;
    if (this.#differs(channels.map(({ key, lamp }) => [key, lamp]))) {
      this.#tiles = channels.map(
        (channel) => new Tile(channel, this.#model, this.#api),
      );
      this.element.replaceChildren(...this.#tiles.map((tile) => tile.element));
      // Four tiles look better as two rows of two than as three and one.
      this.element.dataset.count = String(channels.length);
    }
    const levels = day.levelsAt(time);
    for (const [index, tile] of this.#tiles.entries())
      tile.update(index, levels[index] ?? 0);
  }
}

class Tile {
  #key;
  #model;
  #api;
  #pick;
  #color;
  #field;
  #entry;
  #reading = create("span", "reading");
  #differs = changeDetector();

  /**
   * @param {Channel} channel
   * @param {Model} model
   * @param {Api} api
   */
  constructor(channel, model, api) {
    this.#key = channel.key;
    this.#model = model;
    this.#api = api;
    const name = channelName(channel, model.channels);

    this.#pick = button("pick", name, () => {
      const isPicked = this.#pick.ariaPressed === "true";
      model.selectChannel(isPicked && !model.draft ? undefined : channel.key);
    });
    this.#pick.title = channel.lamp;
    this.#color = input(text("channel_color", { channel: name }), { type: "color" });
    this.#color.addEventListener("change", () =>
      api.attempt(() =>
        api.ask("color", { channel: channel.key, color: this.#color.value }),
      ),
    );
    this.#field = input(text("channel_level", { channel: name }), {
      inputMode: "decimal",
      autocomplete: "off",
    });
    this.#field.addEventListener("focus", () => {
      model.selectChannel(channel.key);
      this.#field.select();
    });
    this.#followTyping();
    this.#entry = create("label", "entry", this.#field, "%");

    const swatch = create("span", "swatch", this.#color);
    this.element = create(
      "div",
      "channel",
      swatch,
      this.#pick,
      this.#reading,
      this.#entry,
    );
  }

  /**
   * @param {number} index
   * @param {number} level At the marker.
   */
  update(index, level) {
    const { draft, selected, colors, channelIndex } = this.#model;
    const color = colors[index] ?? "";
    if (this.#differs(color)) {
      this.element.style.setProperty("--color", color);
      this.#color.value = color;
    }
    this.element.classList.toggle("picked", index === channelIndex);
    this.#pick.ariaPressed = String(index === channelIndex);
    this.#color.hidden = !draft;
    this.#entry.hidden = !selected;
    this.#reading.hidden = Boolean(selected);
    const excuse = this.#whyNotFollowing(index);
    setText(this.#reading, excuse ?? formatLevel(level));
    this.#reading.classList.toggle("excuse", Boolean(excuse));
    // What is half typed, such as "0.", is left as it is.
    if (!this.#field.matches(":focus") || this.#typed() !== this.#level()) {
      if (!this.#field.matches(":focus:invalid")) this.#showLevel();
    }
  }

  /**
   * Return why the lamp does not show the schedule's level right now, if it does not.
   * @param {number} index
   */
  #whyNotFollowing(index) {
    const { draft, cursor, channels, status } = this.#model;
    const lamp = channels[index]?.entity_id ?? "";
    if (draft || cursor !== undefined) return undefined;
    if (this.#api.hass.states[lamp]?.state === "unavailable")
      return text("channel_away");
    return status.paused.includes(lamp) ? text("channel_paused") : undefined;
  }

  /** Draw each valid level as it is typed. One visit to the field is undone as one. */
  #followTyping() {
    const field = this.#field;
    let visit = {};
    let before = 0;
    /** @param {number} level */
    const setLevel = (level) => {
      const levels = { ...this.#model.selected?.levels, [this.#key]: level };
      this.#model.changePoint({ levels }, visit);
    };
    field.addEventListener("focus", () => {
      visit = {};
      before = this.#level();
    });
    field.addEventListener("input", () => {
      const level = this.#typed();
      field.setCustomValidity(level === undefined ? text("bad_level") : "");
      // Typing "150" passes through 15, which must not be what stays.
      setLevel(level ?? before);
    });
    field.addEventListener("keydown", (event) => {
      if (event.key === "Enter") field.reportValidity();
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      field.setCustomValidity("");
      setLevel(stepLevel(this.#level(), event.key === "ArrowUp" ? 1 : -1));
    });
    field.addEventListener("blur", () => this.#showLevel());
  }

  #showLevel() {
    this.#field.setCustomValidity("");
    this.#field.value = formatNumber(this.#level(), { maximumFractionDigits: 4 });
  }

  #level() {
    return this.#model.selected?.levels[this.#key] ?? 0;
  }

  /** Return the level in the field, if it holds one. */
  #typed() {
    const level = Number(LEVEL.exec(this.#field.value)?.[1]?.replace(",", "."));
    return level <= 100 ? level : undefined;
  }
}
