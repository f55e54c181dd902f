/** The form that starts or ends an acclimation. */

import { create } from "../dom.js";
import { text } from "../translations/schedule.js";
import { DOMAIN } from "./config.js";
import { labelled } from "./dialog.js";
import { input } from "./elements.js";

/** @import { Api } from "./api.js" */
/** @import { Dialogs } from "./dialog.js" */
/** @import { Model } from "./model.js" */

const SUGGESTED = { factor: 0.5, days_left: 21 };

/**
 * The form opens with what is left of a running acclimation, so that Apply keeps it.
 * @param {Model} model
 * @param {Api} api
 * @param {Dialogs} dialogs
 */
export function showAcclimation(model, api, dialogs) {
  const { factor, days_left } = model.status.acclimation ?? SUGGESTED;
  const number = { type: "number", required: true, min: "0" };
  const start = input(text("acclimation_start"), {
    ...number,
    max: "100",
    value: String(Math.round(factor * 100)),
  });
  const days = input(text("acclimation_days"), { ...number, value: String(days_left) });
  return dialogs.ask({
    title: text("acclimation"),
    content: [
      create("p", "", text("acclimation_help")),
      create("div", "pair", labelled(start), labelled(days)),
    ],
    confirm: text("apply"),
    submit: () =>
      api.perform(`${DOMAIN}.acclimate`, api.entityId, {
        start_pct: start.valueAsNumber,
        days: days.valueAsNumber,
      }),
  });
}
