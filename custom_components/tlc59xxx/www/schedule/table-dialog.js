/** The draft as a table, to copy into a spreadsheet or to paste over. */

import { create } from "../dom.js";
import { text } from "../translations/schedule.js";
import { button } from "./elements.js";

/** @import { Api } from "./api.js" */
/** @import { Dialogs } from "./dialog.js" */
/** @import { Model } from "./model.js" */
/** @import { Point } from "./types.js" */

/**
 * The server writes and reads the table, so that the card and the actions agree.
 * @param {Model} model
 * @param {Api} api
 * @param {Dialogs} dialogs
 */
export async function showTable(model, api, dialogs) {
  const field = document.createElement("textarea");
  Object.assign(field, {
    ariaLabel: text("table_field"),
    spellcheck: false,
    wrap: "off",
  });
  const isWritten = await api.attempt(async () => {
    const result = await api.ask("write_table", { points: model.draft?.points });
    field.value = /** @type {{table: string}} */ (result).table;
  });
  if (!isWritten) return;

  const copy = button(
    "plain aside",
    text("copy"),
    () => {
      field.select();
      // The newer clipboard interface is missing on plain HTTP, which many homes use.
      if (document.execCommand("copy"))
        copy.lastElementChild?.replaceChildren(text("copied"));
    },
    "content-copy",
  );
  const answer = dialogs.ask({
    title: text("table"),
    content: [create("p", "", text("table_help")), field],
    confirm: text("use_table"),
    extraButton: copy,
    submit: async () => {
      const result = await api.ask("read_table", { table: field.value });
      model.setPoints(/** @type {{points: Point[]}} */ (result).points);
    },
  });
  // Selected, so that a paste replaces it.
  field.setSelectionRange(0, field.value.length, "backward");
  field.scrollTo(0, 0);
  await answer;
}
