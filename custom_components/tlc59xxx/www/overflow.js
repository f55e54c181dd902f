/** Fits a drawing into a card that is too low for it. */

import { create, icon, setText } from "./dom.js";
import { text } from "./translations/live.js";

/** Pixels. With less room than this for the lamps, notes and supplies make way. */
const CRAMPED = 50;

/** Makes the drawing compact, and counts the lamps that are still out of view. */
export class Overflow {
  #room;
  #count = create("span", "");
  #chevron = icon("chevron-down");
  /** Shows how many lamps are out of view, and scrolls to them. */
  button = create("button", "more", this.#count, this.#chevron);

  /** @param {HTMLElement} room The element that scrolls. */
  constructor(room) {
    this.#room = room;
    this.button.hidden = true;
    this.button.addEventListener("click", () => this.#scrollOn());
    room.addEventListener("scroll", () => this.#describe());
    // Changing sizes inside the observer's callback would be reported as an error.
    new ResizeObserver(() => requestAnimationFrame(() => this.update())).observe(room);
  }

  /** Measure again, after the drawing or the card's size has changed. */
  update() {
    const room = this.#room;
    room.classList.remove("compact", "cramped");
    room.classList.toggle(
      "cramped",
      room.hasChildNodes() && room.clientHeight < CRAMPED,
    );
    room.classList.toggle("compact", room.scrollHeight > room.clientHeight + 1);
    this.#describe();
  }

  #outOfView() {
    const { top, bottom } = this.#room.getBoundingClientRect();
    const boxes = [...this.#room.querySelectorAll(".lamp")].map((lamp) =>
      lamp.getBoundingClientRect(),
    );
    return {
      above: boxes.filter((box) => box.top < top - 1),
      below: boxes.filter((box) => box.bottom > bottom + 1),
    };
  }

  #describe() {
    const { above, below } = this.#outOfView();
    const count = new Set([...above, ...below]).size;
    this.button.hidden = !count;
    this.button.title = this.button.ariaLabel = text("scroll", { count });
    setText(this.#count, `+${count}`);
    this.#chevron.setAttribute("icon", `mdi:chevron-${below.length ? "down" : "up"}`);
  }

  /** Bring the next row that is out of view to the top, or else go back to the first. */
  #scrollOn() {
    const room = this.#room;
    const { top } = room.getBoundingClientRect();
    const next = Math.min(...this.#outOfView().below.map((box) => box.top - top));
    // If the next row is at the top already, it is taller than the room: scroll a page.
    const distance = next < 1 ? room.clientHeight : next;
    room.scrollTop = Number.isFinite(distance) ? room.scrollTop + distance : 0;
  }
}
