/** Opens, saves, makes, copies, renames and deletes programs. */

import { create } from "../dom.js";
import { text } from "../translations/schedule.js";
import { DOMAIN } from "./config.js";
import { HOUR } from "./day.js";
import { labelled } from "./dialog.js";
import { Draft } from "./draft.js";
import { input } from "./elements.js";

/** @import { Api } from "./api.js" */
/** @import { Dialogs } from "./dialog.js" */
/** @import { Model } from "./model.js" */
/** @import { Point } from "./types.js" */

const LONGEST_NAME = 60;
/** The hours and levels that a new program begins with. */
const PLAIN_DAY = /** @type {const} */ ([
  [8, 0],
  [10, 50],
  [18, 50],
  [20, 0],
]);

export class Programs {
  #model;
  #api;
  #dialogs;
  /** Whether a change of our own is on its way, which must not be taken for another's. */
  isBusy = false;

  /**
   * @param {Model} model
   * @param {Api} api
   * @param {Dialogs} dialogs
   */
  constructor(model, api, dialogs) {
    this.#model = model;
    this.#api = api;
    this.#dialogs = dialogs;
  }

  /** What somebody else has done to the draft's program, if anything. */
  get conflict() {
    const { draft } = this.#model;
    if (!draft || this.isBusy) return undefined;
    const saved = this.#model.findProgram(draft.name);
    if ((saved?.revision ?? null) === draft.revision) return undefined;
    return text(saved ? "changed_elsewhere" : "removed_elsewhere", {
      name: draft.name,
    });
  }

  /** Take over what somebody else has saved, if no work of ours is lost by that. */
  followOthers() {
    if (this.conflict && !this.#model.draft?.isChanged) this.reload();
  }

  /**
   * Edit a saved program, or the running one if there is none of that name.
   * @param {string} [name]
   */
  open(name = "") {
    const model = this.#model;
    const program = model.findProgram(name) ?? model.findProgram(model.status.program);
    if (program) this.#edit(new Draft(program.name, program.points, program.revision));
  }

  reload() {
    this.open(this.#model.draft?.name);
  }

  /** @param {string} name */
  async switchTo(name) {
    if (await this.#mayDiscard()) this.open(name);
    else this.#model.changed();
  }

  async close() {
    if (await this.#mayDiscard()) this.#model.setDraft(undefined);
  }

  async save() {
    const { draft } = this.#model;
    if (!draft) return;
    const { conflict } = this;
    // Read before the question, so that a change during it is refused by the server.
    const revision = this.#model.findProgram(draft.name)?.revision ?? null;
    if (conflict && !(await this.#confirm("overwrite_title", conflict, "overwrite")))
      return;
    const fields = { program: draft.name, points: draft.points, revision };
    await this.#api.attempt(() =>
      this.#exclusively(async () => {
        await this.#api.ask("save", fields);
        this.#model.setDraft(undefined);
      }),
    );
  }

  async create() {
    if (!(await this.#mayDiscard())) return;
    const { channels } = this.#model;
    /** @type {Point[]} */
    const points = PLAIN_DAY.map(([hour, level]) => ({
      anchor: "clock",
      seconds: hour * HOUR,
      levels: Object.fromEntries(channels.map(({ key }) => [key, level])),
      moon: false,
    }));
    await this.#askName("new_program", "", (name) =>
      this.#edit(new Draft(name, points, null)),
    );
  }

  /** Go on with the draft under a new name. The saved program stays as it is. */
  async copy() {
    const { draft } = this.#model;
    if (!draft) return;
    await this.#askName(
      "copy_program",
      text("copy_name", { name: draft.name }),
      (name) => this.#edit(new Draft(name, draft.points, null)),
    );
  }

  async rename() {
    const { draft } = this.#model;
    if (!draft) return;
    await this.#askName("rename_program", draft.name, (name) =>
      this.#exclusively(async () => {
        if (draft.revision !== null) {
          await this.#api.ask("rename", { program: draft.name, name });
        }
        draft.name = name;
      }),
    );
  }

  async delete() {
    const { draft } = this.#model;
    if (!draft) return;
    const api = this.#api;
    await this.#dialogs.ask({
      title: text("delete_program"),
      content: [create("p", "", text("delete_question", { name: draft.name }))],
      confirm: text("delete"),
      destructive: true,
      submit: () =>
        this.#exclusively(async () => {
          if (draft.revision !== null) {
            await api.perform(`${DOMAIN}.delete_program`, api.entityId, {
              program: draft.name,
            });
          }
          this.open();
        }),
    });
  }

  /**
   * Show a draft with its brightest point selected, as an example of what can be done.
   * @param {Draft} draft
   */
  #edit(draft) {
    const model = this.#model;
    model.setDraft(draft);
    const highest = Math.max(...model.day.stops.flatMap((stop) => stop.levels));
    const stop = model.day.stops.find(({ levels }) => levels.includes(highest));
    model.selectChannel(model.channels[stop?.levels.indexOf(highest) ?? 0]?.key);
    model.selectPoint(stop?.point);
  }

  /** @param {() => Promise<void>} work */
  async #exclusively(work) {
    this.isBusy = true;
    this.#model.changed();
    try {
      await work();
    } finally {
      this.isBusy = false;
      this.#model.changed();
    }
  }

  async #mayDiscard() {
    const { draft } = this.#model;
    if (!draft?.isChanged) return true;
    const question = text("discard_question", { name: draft.name });
    return this.#confirm("discard_title", question, "discard");
  }

  /**
   * @param {"discard_title" | "overwrite_title"} title
   * @param {string} question
   * @param {"discard" | "overwrite"} confirm
   */
  #confirm(title, question, confirm) {
    return this.#dialogs.ask({
      title: text(title),
      content: [create("p", "", question)],
      confirm: text(confirm),
      destructive: true,
    });
  }

  /**
   * Ask for a name that no program has.
   * @param {"new_program" | "copy_program" | "rename_program"} title
   * @param {string} value
   * @param {(name: string) => unknown} use
   */
  #askName(title, value, use) {
    const field = input(text("program_name"), {
      value,
      required: true,
      pattern: ".*\\S.*",
    });
    field.maxLength = LONGEST_NAME;
    const isRenaming = title === "rename_program";
    const answer = this.#dialogs.ask({
      title: text(title),
      content: [labelled(field)],
      confirm: text(isRenaming ? "rename" : "create"),
      submit: () => {
        const name = field.value.trim().replace(/\s+/g, " ");
        if (isRenaming && name === value) return undefined;
        const other = this.#model.findProgram(name);
        if (other && !(isRenaming && other.name === value))
          throw new Error(text("name_taken", { name }));
        return use(name);
      },
    });
    field.select();
    return answer;
  }
}
