/** Tap, drag, hold and keys on the drawing of a lamp. */

/** @import { Light } from "./light.js" */

const HOLD_MS = 500;
/** Pixels that a mouse may move before a click becomes a drag. */
const SLIP = 8;
/**
 * Pixels that a finger or a pen must move sideways to drag. A browser takes up to 15 to
 * decide whether a touch scrolls the page, and a touch that scrolls must change no lamp.
 */
const FINGER_SLIP = 16;
const PIXELS_PER_PERCENT = 1.6;

/** @type {Record<string, number>} How many percent each key adds to the brightness. */
const KEY_STEPS = {
  ArrowUp: 5,
  ArrowRight: 5,
  ArrowDown: -5,
  ArrowLeft: -5,
  PageUp: 20,
  PageDown: -20,
  End: 100,
  Home: -100,
};

/**
 * @param {HTMLElement} element
 * @param {Light} light
 */
export function addControls(element, light) {
  addPointerControls(element, light);
  element.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const step = KEY_STEPS[event.key];
    if (step) {
      if (step > 0 || light.isOn) void light.dim(light.percent + step);
    } else if (event.key === "Enter") {
      light.openDialog(element);
    } else if (event.key === " ") {
      if (!event.repeat) light.toggle();
    } else {
      return;
    }
    event.preventDefault();
  });
}

/**
 * @param {HTMLElement} element
 * @param {Light} light
 */
function addPointerControls(element, light) {
  /** @type {{id: number, x: number, y: number, percent: number} | undefined} */
  let press;
  let holdTimer = 0;
  let swallowsClick = false;

  element.addEventListener("pointerdown", (event) => {
    if (press || event.button !== 0) return;
    const { pointerId: id, clientX: x, clientY: y } = event;
    press = { id, x, y, percent: light.percent };
    element.setPointerCapture(id);
    holdTimer = setTimeout(() => (element.dataset.gesture = "hold"), HOLD_MS);
  });

  element.addEventListener("pointermove", (event) => {
    if (press?.id !== event.pointerId) return;
    const [right, up] = [event.clientX - press.x, press.y - event.clientY];
    const isFinger = event.pointerType !== "mouse";
    if (element.dataset.gesture !== "drag") {
      const drags = isFinger
        ? Math.abs(right) >= Math.max(FINGER_SLIP, 2 * Math.abs(up))
        : Math.hypot(right, up) >= SLIP;
      if (!drags) return;
      clearTimeout(holdTimer);
      element.dataset.gesture = "drag";
    }
    const percent =
      press.percent + (isFinger ? right : right + up) / PIXELS_PER_PERCENT;
    if (percent > 0 || light.isOn) void light.dim(percent);
  });

  /** @param {PointerEvent} event */
  const release = (event) => {
    if (press?.id !== event.pointerId) return;
    const { gesture } = element.dataset;
    press = undefined;
    clearTimeout(holdTimer);
    delete element.dataset.gesture;
    swallowsClick = gesture !== undefined;
    if (gesture === "hold" && event.type === "pointerup") light.openDialog(element);
  };
  element.addEventListener("pointerup", release);
  element.addEventListener("pointercancel", release);

  // Toggle on click, because a screen reader sends no pointer events. The click that
  // ends a drag or a hold is ignored, but a screen reader's (with detail 0) never is.
  element.addEventListener("click", (event) => {
    if (!swallowsClick || event.detail === 0) light.toggle();
    swallowsClick = false;
  });
  element.addEventListener("contextmenu", (event) => press && event.preventDefault());
}
