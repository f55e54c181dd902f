/** The card's last row: the schedule's settings, the preview's controls, and Save. */

import { create, openDialog, setText } from "../dom.js";
import { text } from "../translations/schedule.js";
import { showAcclimation } from "./acclimation-dialog.js";
import { button, Choice, iconButton, setLabel } from "./elements.js";
import { formatLevel } from "./labels.js";

/** @import { Parts } from "./view.js" */

export class Footer {
  #parts;
  #play;
  #program;
  #intensity;
  #acclimation;
  #onLamps;
  #backToNow;
  #cancel;
  #save;

  /** @param {Parts} parts */
  constructor(parts) {
    const { model, api, dialogs, programs, player } = parts;
    this.#parts = parts;
    this.#play = iconButton("play", "", () =>
      player.isPlaying ? player.pause() : player.play(),
    );
    this.#play.classList.add("tonal");
    this.#program = new Choice(text("program"), (option) =>
      api.attempt(() =>
        api.perform("select.select_option", model.schedule.controls.program, {
          option,
        }),
      ),
    );
    this.#intensity = button(
      "chip",
      "",
      () => openDialog(this.element, model.schedule.controls.intensity ?? ""),
      "brightness-6",
    );
    this.#acclimation = button(
      "chip",
      "",
      () => showAcclimation(model, api, dialogs),
      "sprout-outline",
    );
    this.#onLamps = button(
      "chip",
      text("on_lamps"),
      () => player.toggleLamps(),
      "lightbulb-on-outline",
    );
    this.#backToNow = button("plain last", text("back_to_now"), () => player.stop());
    this.#cancel = button("plain last", text("cancel"), () => programs.close());
    this.#save = button("filled", text("save"), () => programs.save());
    this.element = create(
      "div",
      "footer",
      this.#play,
      this.#program.element,
      this.#intensity,
      this.#acclimation,
      this.#onLamps,
      this.#backToNow,
      this.#cancel,
      this.#save,
    );
  }

  update() {
    const { model, player, programs } = this.#parts;
    const { draft, status, schedule } = model;
    const { controls } = schedule;
    const isPreviewing = !draft && (model.cursor !== undefined || player.isOnLamps);
    const isResting = !draft && !isPreviewing;

    this.#play.firstElementChild?.setAttribute(
      "icon",
      player.isPlaying ? "mdi:pause" : "mdi:play",
    );
    setLabel(this.#play, text(player.isPlaying ? "pause" : "play"));

    this.#program.element.hidden = !isResting;
    this.#program.select.disabled = !controls.program;
    this.#program.show(
      schedule.programs.map(({ name }) => [name, name]),
      status.program,
    );

    this.#intensity.hidden = !isResting;
    this.#intensity.disabled = !controls.intensity;
    setCaption(
      this.#intensity,
      text("intensity", { percent: formatLevel(status.intensity) }),
    );

    this.#acclimation.hidden = !isResting || !status.acclimation;
    this.#acclimation.disabled = !controls.schedule;
    if (status.acclimation) {
      const percent = formatLevel(status.acclimation.factor * 100);
      const count = status.acclimation.days_left;
      setCaption(this.#acclimation, text("acclimation_left", { percent, count }));
    }

    this.#onLamps.hidden = isResting || !controls.schedule;
    this.#onLamps.ariaPressed = String(player.isOnLamps);
    this.#backToNow.hidden = !isPreviewing;
    this.#cancel.hidden = !draft;
    this.#save.hidden = !draft;
    this.#save.disabled = !draft?.isChanged || programs.isBusy;
  }
}

/**
 * @param {HTMLElement} chip
 * @param {string} caption
 */
function setCaption(chip, caption) {
  setText(/** @type {Element} */ (chip.lastElementChild), caption);
}
