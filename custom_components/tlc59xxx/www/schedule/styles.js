/** The styles of the schedule card's frame, controls and dialogs. */

import { GRAPH_STYLES } from "./graph-styles.js";

const FRAME = `
  :host {
    --tint: color-mix(in srgb, var(--primary-text-color) 7%, transparent);
    --accent-tint: color-mix(in srgb, var(--primary-color) 16%, transparent);
    --mdc-icon-size: 20px;
    display: block; height: 100%; font-size: var(--ha-font-size-m, 14px);
  }
  * { box-sizing: border-box; }
  [hidden] { display: none !important; }
  ha-card { display: block; height: 100%; min-height: 56px; overflow: hidden; }
  ha-card > .notes { display: grid; min-height: inherit; height: 100%; }
  ha-icon { flex: none; display: flex; }
  .view { display: flex; flex-direction: column; height: 100%; container-type: inline-size; }

  .heading { display: flex; align-items: center; gap: 10px; height: 58px; padding: 0 8px 0 10px; }
  .heading.editor { gap: 2px; }
  .heading .choice { margin-inline-end: auto; font-weight: 500; }
  .title { flex: 1; display: grid; min-width: 0; justify-content: stretch; gap: 0; border-radius: 4px; text-align: start; }
  .name { font-weight: 500; line-height: 1.45; }
  .state { font-size: var(--ha-font-size-s, 12px); line-height: 1.35; color: var(--secondary-text-color); }
  .round.toggle { --color: var(--state-inactive-color, #9e9e9e); color: var(--color); opacity: 1;
    background: color-mix(in srgb, var(--color) 20%, transparent); }
  .round.toggle[aria-pressed="true"] { --color: var(--primary-color); }

  .footer { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; padding: 10px; }
  .footer .last { margin-inline-start: auto; }
  .editing .footer { flex-wrap: nowrap; gap: 6px; border-top: 1px solid var(--divider-color); }
  .editing .footer .chip { flex: 0 1 auto; }

  .point-bar { display: flex; flex-wrap: wrap; justify-content: center; gap: 4px; padding: 10px 4px 6px; }
  .stepper, .fields, .tools { display: flex; align-items: center; }
  .tools { flex: 1 1 auto; min-width: 0; gap: 4px; padding-inline: 6px; }
  .stepper { flex: 9 1 340px; min-width: 0; gap: 2px; }
  .fields { flex: 1; min-width: 0; gap: 6px; }
  .fields .choice, .add { flex: 1; }
  .fields :is(input, .choice), .add { height: 40px; border-radius: 10px; }
  .fields input { padding: 0 10px; background: var(--tint); font-weight: 500; font-variant-numeric: tabular-nums; }

  .note {
    display: flex; align-items: center; gap: 10px; min-height: 44px; padding: 2px 6px 2px 14px;
    font-size: 13px; line-height: 1.35; overflow-wrap: anywhere;
    background: color-mix(in srgb, var(--color) 14%, transparent);
  }
  .note > span { flex: 1; padding-block: 6px; }
  .note > ha-icon { color: var(--color); }
  .note.error { --color: var(--error-color, #db4437); }
  .note.warning { --color: var(--warning-color, #ffa600); }
  .note.info { --color: var(--info-color, #039be5); }
`;

const CONTROLS = `
  button, input, select, textarea {
    margin: 0; padding: 0; border: 0; background: none; color: inherit; font: inherit;
    -webkit-tap-highlight-color: transparent;
  }
  button { flex: none; display: flex; align-items: center; justify-content: center; gap: 6px; min-width: 0; }
  button > span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  :is(button, select):enabled { cursor: pointer; }
  :focus-visible { outline: 2px solid var(--primary-color); outline-offset: 1px; }

  .round { width: 40px; height: 40px; border-radius: 50%; color: var(--secondary-text-color); }
  .plain, .filled { height: 40px; padding: 0 12px; border-radius: 20px; font-weight: 500; color: var(--primary-color); }
  .filled { padding: 0 20px; background: var(--primary-color); color: var(--text-primary-color, white); }
  .destructive { background: var(--error-color, #db4437); color: white; }
  .chip, .choice { height: 36px; max-width: 100%; border-radius: 18px; background: var(--tint); font-size: 13px; }
  .chip { --mdc-icon-size: 18px; padding-inline: 10px 14px; }
  .chip ha-icon { color: var(--secondary-text-color); }
  .tool { --mdc-icon-size: 18px; flex: 1 1 auto; height: 40px; padding: 0 12px; border-radius: 10px; font-size: 13px; color: var(--secondary-text-color); }
  .tonal, :is(.tool, .chip)[aria-pressed="true"] { background: var(--accent-tint); color: var(--primary-color); font-weight: 500; }
  .chip[aria-pressed="true"] ha-icon { color: inherit; }
  :is(.round, .tool):disabled { opacity: 0.35; }
  .filled:disabled { background: var(--tint); color: var(--disabled-text-color); }

  .choice { position: relative; display: flex; align-items: center; min-width: 0; }
  .choice select {
    appearance: none; field-sizing: content; width: 100%; height: 100%; padding-inline: 14px 30px;
    border-radius: inherit; text-overflow: ellipsis; opacity: 1;
  }
  .choice ha-icon { position: absolute; inset-inline-end: 7px; pointer-events: none; color: var(--secondary-text-color); }
  .choice select:disabled { padding-inline-end: 14px; }
  .choice select:disabled + ha-icon { display: none; }
  option { background: var(--card-background-color); color: var(--primary-text-color); }

  @media (hover: hover) {
    :is(.round, .plain, .filled, .chip, .tonal, .tool, .item, select):enabled:hover {
      background-image: linear-gradient(var(--tint), var(--tint));
    }
  }
`;

const OVERLAYS = `
  .menu, dialog {
    border: 1px solid var(--divider-color); color: var(--primary-text-color);
    background: var(--ha-dialog-surface-background, var(--card-background-color));
    box-shadow: 0 8px 32px #0004;
  }
  .menu {
    inset: min(var(--top), 100dvh - var(--items) * 44px - 24px) auto auto max(var(--right), 260px);
    translate: -100%; width: max-content; margin: 0; padding: 6px; border-radius: 14px;
  }
  .item { justify-content: start; gap: 14px; width: 100%; height: 44px; padding-inline: 10px 16px; border-radius: 8px; }
  .item ha-icon { color: var(--secondary-text-color); }

  dialog { width: 400px; max-width: calc(100vw - 24px); padding: 22px 20px 16px; border-radius: 24px; }
  dialog:has(textarea) { width: 760px; }
  dialog::backdrop { background: #0007; }
  form { display: grid; grid-template-columns: 100%; gap: 14px; }
  h2 { margin: 0; font-size: 20px; font-weight: 500; }
  p { margin: 0; line-height: 1.45; color: var(--secondary-text-color); overflow-wrap: anywhere; }
  .problem { color: var(--error-color, #db4437); }
  .problem:empty { display: none; }
  .pair { display: grid; grid-template-columns: 1fr 1fr; gap: 12px; }
  .field { display: grid; gap: 6px; font-size: 12px; color: var(--secondary-text-color); }
  dialog :is(input, textarea) {
    width: 100%; padding: 12px; border-radius: 10px; background: var(--tint);
    font-size: 16px; color: var(--primary-text-color);
  }
  dialog textarea { height: min(320px, 40dvh); resize: vertical; font: 13px / 1.6 monospace; tab-size: 16; }
  .buttons { display: flex; flex-wrap: wrap; justify-content: end; gap: 6px; }
  .aside { margin-inline-end: auto; }
`;

export const STYLES = FRAME + CONTROLS + OVERLAYS + GRAPH_STYLES;
