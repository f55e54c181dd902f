/** A modal question, which stays open and says why if its answer is refused. */

import { create } from "../dom.js";
import { text } from "../translations/schedule.js";
import { button } from "./elements.js";

/** @import { Api } from "./api.js" */

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {(Node | string)[]} content
 * @property {string} confirm The label of the button that submits.
 * @property {boolean} [destructive]
 * @property {HTMLElement} [extraButton]
 * @property {() => unknown} [submit] What it throws is shown.
 */

export class Dialogs {
  element = create("div", "");
  #api;

  /** @param {Api} api */
  constructor(api) {
    this.#api = api;
  }

  /**
   * Ask a question, and return whether it was confirmed.
   * @param {Question} question
   * @returns {Promise<boolean>}
   */
  ask({ title, content, confirm, destructive, extraButton, submit }) {
    const dialog = document.createElement("dialog");
    const problem = create("p", "problem");
    problem.role = "alert";
    const accept = button(
      destructive ? "filled destructive" : "filled",
      confirm,
      () => {},
    );
    accept.type = "submit";
    const cancel = button("plain", text("cancel"), () => dialog.close());
    const buttons = create("div", "buttons", extraButton ?? "", cancel, accept);
    const form = create(
      "form",
      "",
      create("h2", "", title),
      ...content,
      problem,
      buttons,
    );

    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      accept.disabled = true;
      try {
        await submit?.();
        dialog.close("confirmed");
      } catch (error) {
        problem.textContent = await this.#api.explain(error);
      }
      accept.disabled = false;
    });
    dialog.ariaLabel = title;
    dialog.append(form);
    this.element.replaceChildren(dialog);
    dialog.showModal();
    return new Promise((resolve) => {
      dialog.addEventListener("close", () => {
        dialog.remove();
        resolve(dialog.returnValue === "confirmed");
      });
    });
  }
}

/**
 * Return a field with its label above it.
 * @param {HTMLElement} field One that has an `ariaLabel`.
 */
export function labelled(field) {
  return create("label", "field", field.ariaLabel ?? "", field);
}
