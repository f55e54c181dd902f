/** The layouts: each arranges the drawings of lamps. styles.js gives them shape. */

import { create } from "./dom.js";

/** @import { IndexedOutput, LampView } from "./lamp-view.js" */
/** @import { Lamp, Layout, Wiring } from "./types.js" */
/** @typedef {(lamp: Lamp, outputs: IndexedOutput[]) => LampView} CreateView */
/** @typedef {(wiring: Wiring, createView: CreateView) => HTMLElement} Arrange */

/** How much further away the top of the stairs is than their foot. */
const STAIRS_DEPTH = 0.85;

/** @type {Record<Layout, {icon: string, arrange: Arrange}>} */
export const LAYOUTS = {
  strip: { icon: "led-strip-variant", arrange: strip },
  stairs: { icon: "stairs", arrange: stairs },
  outputs: { icon: "chip", arrange: outputs },
};

/**
 * Return each lamp with its outputs, numbered as the stream's levels are.
 * @param {Wiring} wiring
 */
export function indexOutputs({ lamps }) {
  let index = 0;
  return lamps.map((lamp) => ({
    lamp,
    outputs: lamp.outputs.map((output) => ({ ...output, index: index++ })),
  }));
}

/** @type {Arrange} */
function strip(wiring, createView) {
  const lamps = indexOutputs(wiring).map(({ lamp, outputs }) => {
    const { element, badge, nameText, stateText } = createView(lamp, outputs);
    element.append(create("span", "beam"), create("span", "led"));
    element.append(badge, create("span", "gap"), nameText, stateText);
    return element;
  });
  const rows = Math.ceil(lamps.length / (lamps.length > 64 ? 16 : 8));
  const root = create("div", "strip", ...lamps);
  root.classList.toggle("single", lamps.length === 1);
  root.classList.toggle("rows", rows > 1);
  root.style.setProperty("--rows", String(rows));
  root.style.setProperty("--columns", String(Math.ceil(lamps.length / rows)));
  return root;
}

/** @type {Arrange} */
function stairs(wiring, createView) {
  const count = Math.max(wiring.lamps.length, 6);
  /** @param {number} step */
  const scale = (step) => String(1 / (1 + (STAIRS_DEPTH * (step + 1)) / count));
  const steps = indexOutputs(wiring).map(({ lamp, outputs }, step) => {
    const { element, badge } = createView(lamp, outputs);
    element.style.setProperty("--scale", scale(step));
    element.style.setProperty("--front", scale(step - 1));
    element.append(
      create("span", "beam"),
      create("span", "riser", create("span", "led"), badge),
      create("span", "tread"),
    );
    return element;
  });
  const root = create("div", "stairs", ...steps);
  root.style.setProperty("--count", String(count));
  root.style.setProperty("--steps", String(steps.length));
  return root;
}

/** @type {Arrange} */
function outputs(wiring, createView) {
  const cells = wiring.chips.map(({ size }) =>
    Array.from({ length: size }, (_, number) => unusedOutput(number)),
  );
  for (const { lamp, outputs } of indexOutputs(wiring)) {
    for (const output of outputs) {
      const { element, badge, levelText, outputName } = createView(lamp, [output]);
      element.dataset.output = outputName;
      element.append(
        create("span", "beam"),
        create("span", "number", `${output.number}`),
      );
      element.append(create("span", "led", badge), levelText);
      cells[output.chip]?.splice(output.number, 1, element);
    }
  }
  const chips = wiring.chips.map(({ name }, chip) => {
    const grid = create("div", "grid", ...(cells[chip] ?? []));
    grid.role = "group";
    grid.ariaLabel = name;
    return create("div", "chip", create("div", "chip-name", name), grid);
  });
  return create("div", "outputs", ...chips);
}

/** @param {number} number */
function unusedOutput(number) {
  const cell = create("div", "unused", create("span", "number", `${number}`));
  cell.append(create("span", "led"), create("span", "level", "–"));
  cell.ariaHidden = "true";
  return cell;
}
