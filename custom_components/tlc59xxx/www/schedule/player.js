/** Plays the day on the card, and has the lamps follow the marker if asked to. */

import { DAY } from "./day.js";

/** @import { Api } from "./api.js" */
/** @import { Model } from "./model.js" */

/** The seconds in which a whole day is played. */
const DAY_SECONDS = 24;
/** The seconds for which the lamps hold a moment, if the marker is left alone. */
const HOLD_SECONDS = 60;
/** The least time between two moments that are sent to the lamps. */
const SEND_EVERY_MS = 200;

export class Player {
  isPlaying = false;
  isOnLamps = false;
  #model;
  #api;
  #frame = 0;
  /** @type {string | undefined} What the lamps were last asked to show. */
  #sent;
  #isSending = false;
  #expiry = 0;

  /**
   * @param {Model} model
   * @param {Api} api
   */
  constructor(model, api) {
    this.#model = model;
    this.#api = api;
  }

  /** Play from where the marker was put, or else from midnight, to the day's end. */
  play() {
    const model = this.#model;
    const from = model.selected ? 0 : (model.cursor ?? 0);
    const began = performance.now();
    let time = from;
    const advance = () => {
      // The user has taken the marker, or has selected a point.
      if (model.cursor !== time || model.selected) return this.pause();
      time = from + ((performance.now() - began) / 1000 / DAY_SECONDS) * DAY;
      if (time >= DAY) return this.stop();
      this.#frame = requestAnimationFrame(advance);
      model.moveMarker(time);
    };
    this.isPlaying = true;
    this.#frame = requestAnimationFrame(advance);
    model.moveMarker(from);
  }

  pause() {
    cancelAnimationFrame(this.#frame);
    this.isPlaying = false;
    this.#model.changed();
  }

  /** Go back to now, on the card and on the lamps. */
  stop() {
    this.isOnLamps = false;
    this.pause();
    this.#model.moveMarker(undefined);
  }

  toggleLamps() {
    this.isOnLamps = !this.isOnLamps;
    // At now, the marker would move each minute, and keep the preview going for ever.
    this.#model.cursor ??= this.#model.status.time;
    this.#model.changed();
  }

  /** Bring the lamps up to date with the card. */
  update() {
    const { draft, time } = this.#model;
    // While the day plays, the server keeps the time, and is told only once.
    const wanted = this.isOnLamps
      ? JSON.stringify([draft?.points, this.isPlaying || time])
      : undefined;
    if (this.#isSending || wanted === this.#sent) return;
    this.#sent = wanted;
    void this.#send();
  }

  async #send() {
    const { draft, time } = this.#model;
    const duration = this.isPlaying ? DAY_SECONDS : HOLD_SECONDS;
    const fields = { time: Math.floor(time), duration, play: this.isPlaying };
    this.#isSending = true;
    clearTimeout(this.#expiry);
    if (this.isOnLamps)
      this.#expiry = setTimeout(this.#leaveLamps, HOLD_SECONDS * 1000);

    const worked = await this.#api.attempt(() => {
      if (!this.isOnLamps) return this.#api.ask("end_preview");
      if (!draft) return this.#api.ask("preview", fields);
      return this.#api.ask("preview_draft", { ...fields, points: draft.points });
    });
    if (!worked) this.#leaveLamps();
    setTimeout(() => {
      this.#isSending = false;
      this.update();
    }, SEND_EVERY_MS);
  }

  #leaveLamps = () => {
    this.isOnLamps = false;
    this.#model.changed();
  };
}
