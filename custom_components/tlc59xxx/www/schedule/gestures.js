/** Tells taps and drags from a finger that scrolls the page. */

/** The pixels that a pointer may slip during a tap. */
const SLOP = { mouse: 3, touch: 8 };

/**
 * @typedef {object} Gesture What to do about one press of a pointer.
 * @property {() => void} tap
 * @property {(dx: number, dy: number) => void} drag Pixels from where it began.
 * @property {boolean} [vertical] Whether a finger may begin the drag up or down.
 */

/**
 * Follow the presses on an element. Nothing happens until one proves to be a tap or a
 * drag. A finger that sets off up or down is scrolling, unless the gesture is `vertical`.
 * @param {HTMLElement} element
 * @param {(press: PointerEvent) => Gesture} begin
 */
export function followGestures(element, begin) {
  /** @type {{press: PointerEvent, gesture: Gesture, dragging: boolean} | undefined} */
  let active;

  element.addEventListener("pointerdown", (press) => {
    // A second finger means a pinch, which is the browser's.
    const counts = press.isPrimary && press.button === 0;
    active = counts ? { press, gesture: begin(press), dragging: false } : undefined;
    if (active) element.setPointerCapture(press.pointerId);
  });
  element.addEventListener("pointermove", (move) => {
    if (move.pointerId !== active?.press.pointerId) return;
    const dx = move.clientX - active.press.clientX;
    const dy = move.clientY - active.press.clientY;
    if (!active.dragging) {
      const isMouse = move.pointerType === "mouse";
      if (Math.hypot(dx, dy) < (isMouse ? SLOP.mouse : SLOP.touch)) return;
      if (!isMouse && !active.gesture.vertical && Math.abs(dy) >= Math.abs(dx)) {
        active = undefined;
        return;
      }
      active.dragging = true;
    }
    active.gesture.drag(dx, dy);
  });
  element.addEventListener("pointerup", () => {
    if (active && !active.dragging) active.gesture.tap();
    active = undefined;
  });
  element.addEventListener("pointercancel", () => {
    active = undefined;
  });
}
