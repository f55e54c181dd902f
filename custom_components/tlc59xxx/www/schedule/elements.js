/** Builds the schedule card's controls. Strings become text, never markup. */

import { create, icon } from "../dom.js";

/**
 * Return a button with a text, and perhaps an icon before it.
 * @param {string} className
 * @param {string} label
 * @param {() => unknown} action
 * @param {string} [iconName]
 */
export function button(className, label, action, iconName) {
  const element = document.createElement("button");
  element.type = "button";
  element.className = className;
  element.append(...(iconName ? [icon(iconName)] : []), create("span", "", label));
  element.addEventListener("click", () => action());
  return element;
}

/**
 * Return a round button that shows only an icon.
 * @param {string} iconName
 * @param {string} label
 * @param {() => unknown} action
 */
export function iconButton(iconName, label, action) {
  const element = button("round", "", action, iconName);
  element.lastChild?.remove();
  setLabel(element, label);
  return element;
}

/**
 * Name an element for screen readers and for a mouse that rests on it.
 * @param {HTMLElement} element
 * @param {string} label
 */
export function setLabel(element, label) {
  element.ariaLabel = label;
  element.title = label;
}

/**
 * @param {string} label
 * @param {Record<string, string | boolean>} properties
 */
export function input(label, properties) {
  return Object.assign(
    document.createElement("input"),
    { ariaLabel: label },
    properties,
  );
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Node} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/**
 * Place an element on the graph.
 * @template {HTMLElement} Placed
 * @param {Placed} element
 * @param {{x?: number, y?: number}} position Shares of the width and of the height.
 */
export function place(element, position) {
  for (const [name, share] of Object.entries(position)) {
    element.style.setProperty(`--${name}`, share.toFixed(5));
  }
  return element;
}

/** Return a function that tells whether its arguments differ from the last call's. */
export function changeDetector() {
  let last = "";
  return (/** @type {unknown[]} */ ...values) => {
    const before = last;
    last = JSON.stringify(values);
    return last !== before;
  };
}

/** The browser's own list of choices, which looks like a chip while it is closed. */
export class Choice {
  select = document.createElement("select");
  element = create("span", "choice", this.select, icon("menu-down"));
  #differs = changeDetector();

  /**
   * @param {string} label
   * @param {(value: string) => unknown} choose
   */
  constructor(label, choose) {
    setLabel(this.select, label);
    this.select.addEventListener("change", () => choose(this.select.value));
  }

  /**
   * @param {[value: string, label: string][]} options
   * @param {string} chosen
   */
  show(options, chosen) {
    if (this.#differs(options)) {
      const elements = options.map(([value, label]) => new Option(label, value));
      this.select.replaceChildren(...elements);
    }
    if (this.select.value !== chosen) this.select.value = chosen;
  }
}
