/** The card's styles. Each lamp sets --rgb, and --brightness from 0 to 1. */

const FRAME = `
  :host { display: block; height: 100%; }
  [hidden], .room:empty { display: none !important; }
  ha-card { display: flex; flex-direction: column; height: 100%; overflow: hidden; }
  button {
    padding: 0; border: 0; background: none; color: inherit; font: inherit;
    cursor: pointer; -webkit-tap-highlight-color: transparent;
  }
  button:focus-visible { outline: 2px solid var(--primary-color); outline-offset: 2px; }
  .name, .state { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

  .heading { display: flex; align-items: center; gap: 10px; padding: 10px; }
  .toggle {
    --tint: var(--state-inactive-color, #9e9e9e);
    flex: none; display: grid; place-items: center; width: 36px; height: 36px;
    border-radius: 50%; color: var(--tint);
    background: color-mix(in srgb, var(--tint) 20%, transparent);
  }
  .toggle[aria-pressed="true"] { --tint: var(--state-light-active-color, #ffc107); }
  .toggle[disabled] { cursor: default; opacity: 0.5; }
  .title { flex: 1; display: grid; min-width: 0; border-radius: 4px; text-align: start; }
  .title .name { font-size: var(--ha-font-size-m, 14px); font-weight: 500; line-height: 1.45; }
  .title .state { font-size: var(--ha-font-size-s, 12px); line-height: 1.35; }
  .more {
    --mdc-icon-size: 16px; flex: none; display: flex; align-items: center; height: 28px;
    padding-inline: 8px 4px; border-radius: 14px; font-size: var(--ha-font-size-s, 12px);
    background: color-mix(in srgb, var(--primary-color) 18%, transparent);
  }
  .more ha-icon { line-height: 0; }

  .note {
    display: flex; align-items: center; gap: 10px; padding: 8px 12px;
    --mdc-icon-size: 20px; font-size: 13px; line-height: 1.35; overflow-wrap: anywhere;
    background: color-mix(in srgb, var(--tint) 14%, transparent);
  }
  .heading[hidden] ~ .notes { flex: 1; display: grid; min-height: 56px; }
  .note ha-icon { flex: none; color: var(--tint); }
  .note.error { --tint: var(--error-color, #db4437); }
  .note.warning { --tint: var(--warning-color, #ffa600); }
  .note.info { --tint: var(--info-color, #039be5); }
  /* In a card that is too low for all it holds, each note gets one line. */
  .cramped ~ .notes .note { --mdc-icon-size: 16px; gap: 6px; padding: 3px 10px; font-size: 12px; }
  .cramped ~ .notes ha-icon { line-height: 0; }
  .cramped ~ .notes span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
`;

const SUPPLY = `
  .supplies { container-type: inline-size; }
  .supply {
    --tint: var(--primary-color); --mdc-icon-size: 18px;
    display: grid; align-items: center;
    grid-template: "icon name power power" ". bar bar limiting" / auto minmax(0, 1fr) auto auto;
    box-sizing: border-box; width: 100%; padding: 7px 12px 7px 10px; text-align: start;
    font-size: var(--ha-font-size-s, 12px); line-height: 18px;
  }
  .supply:focus-visible { outline-offset: -3px; border-radius: 10px; }
  .supply.at-limit { --tint: var(--warning-color, #ffa600); }
  .supply ha-icon { grid-area: icon; margin-inline-end: 6px; color: var(--tint); line-height: 0; }
  .supply .name { grid-area: name; font-weight: 500; }
  .limiting { grid-area: limiting; }
  .limiting:not(:empty) {
    margin-inline-start: 8px; padding: 0 8px; border-radius: 9px;
    background: color-mix(in srgb, var(--tint) 26%, transparent);
  }
  .power {
    grid-area: power; margin-inline-start: 8px; color: var(--secondary-text-color);
    font-variant-numeric: tabular-nums; white-space: nowrap; text-align: end;
  }
  .bar {
    grid-area: bar; height: 4px; margin-block: 7px; overflow: hidden; border-radius: 2px;
    background: color-mix(in srgb, var(--tint) 18%, transparent);
  }
  .fill { display: block; height: 100%; transform-origin: left; background: var(--tint); }
  .fill:dir(rtl) { transform-origin: right; }
  @container (max-width: 260px) {
    .supply {
      grid-template: "icon name name" ". power power" ". bar limiting" / auto minmax(0, 1fr) auto;
    }
    .power { margin: 0; text-align: start; }
  }
  /* In a card that is too low for all it holds, each supply gets one line. */
  .cramped ~ .supplies { overflow: hidden auto; }
  .cramped ~ .supplies .supply {
    grid-template: "icon name power" / auto minmax(0, 1fr) auto; padding-block: 3px;
  }
  .cramped ~ .supplies :is(.bar, .limiting) { display: none; }
  .cramped ~ .supplies .power { margin-inline-start: 8px; }
  @media (prefers-reduced-motion: no-preference) {
    .fill { transition: scale 200ms linear; }
  }
`;

// The room is the area behind the lamps. It is dark in every theme,
// because light shows only against the dark.
const ROOM = `
  .room {
    /* The room shrinks before the supplies do, but keeps one row of lamps. */
    flex: 1 1000 auto; display: grid; grid-template-columns: 100%; min-height: 48px;
    overflow: hidden auto; isolation: isolate; container-type: inline-size;
    background: linear-gradient(#0a0c11, #12151d); color: #e8eaf0;
    color-scheme: dark; forced-color-adjust: none;
  }
  .room > * { overflow: clip; }
  .lamp {
    --rgb: 0 0 0; --brightness: 0;
    /* The LED itself is plain to see even at its dimmest. */
    --lit: min(var(--brightness) * 100, 0.3 + var(--brightness) * 0.7);
    --glow: calc(var(--brightness) * (1.35 - 0.35 * var(--brightness)));
    --core: color-mix(in srgb, rgb(var(--rgb)), white calc(var(--brightness) * 60%));
    position: relative; min-width: 0; outline: 0; cursor: pointer;
    touch-action: pan-y pinch-zoom; user-select: none; -webkit-user-select: none;
    -webkit-touch-callout: none; -webkit-tap-highlight-color: transparent;
  }
  .lamp * { pointer-events: none; }
  .lamp[aria-disabled="true"] { cursor: default; }
  .lamp[data-gesture="drag"] { cursor: ew-resize; }
  .lamp:is(:focus-visible, [data-gesture="hold"])::after {
    content: ""; position: absolute; inset: 1px; z-index: 2; border-radius: 8px;
    border: 2px solid white; box-shadow: 0 0 0 1px black, inset 0 0 0 1px black;
  }
  .beam { position: absolute; opacity: var(--glow); mix-blend-mode: screen; }
  .led { position: relative; display: block; background: #2b303c; }
  .lamp .led::before {
    content: ""; position: absolute; inset: 0; border-radius: inherit;
    opacity: var(--lit); background: var(--core);
    box-shadow: 0 0 4px rgb(var(--rgb)), 0 1px 14px 1px rgb(var(--rgb) / var(--brightness));
  }
  .badge {
    display: none; position: absolute; z-index: 1; place-items: center;
    width: 20px; height: 20px; border-radius: 50%; line-height: 0;
    --mdc-icon-size: 13px; background: #d93025; color: white;
  }
  .failed .badge { display: grid; }
  .away .led { background: none; outline: 1px dashed #7b8394; outline-offset: -1px; }
  .away :is(.name, .state, .number) { opacity: 0.6; }
  @media (prefers-reduced-motion: no-preference) {
    /* Smooths the step from one frame to the next. */
    .beam, .led::before, .riser::before, .tread::before { transition: opacity 80ms linear; }
  }
`;

const STRIP = `
  .strip {
    grid-auto-rows: minmax(0, auto);
    /* Fewer columns where a lamp would be too narrow for a finger. */
    display: grid; grid-template-columns: repeat(auto-fit, minmax(max(24px, 99.9% / var(--columns)), 1fr));
    min-height: calc(var(--rows) * 48px); padding: 0 8px;
  }
  .strip .lamp {
    display: flex; flex-direction: column; align-items: center;
    box-sizing: border-box; min-height: 0; padding: 16px 2px 10px;
    container-type: inline-size;
  }
  .strip .lamp > * { flex: none; }
  .strip .lamp > .gap { flex: 1 1 auto; height: 76px; }
  .strip .led { width: min(46%, 44px); height: 6px; border-radius: 3px; }
  .strip .beam {
    inset: 19px -55% -8%;
    background: radial-gradient(50% 100% at 50% 0, rgb(var(--rgb)), rgb(var(--rgb) / 0.66) 22%,
      rgb(var(--rgb) / 0.33) 50%, rgb(var(--rgb) / 0.1) 78%, transparent);
    mask: conic-gradient(at 50% max(-14%, -28cqw), transparent 128deg, #0004 143deg, black 166deg,
      black 194deg, #0004 217deg, transparent 232deg);
  }
  .strip .badge { top: 9px; }
  .strip :is(.name, .state) {
    position: relative; z-index: 1; max-width: 100%; font-size: 12px; line-height: 16px;
    text-shadow: 0 1px 3px black;
  }
  .strip .name {
    display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2;
    white-space: normal; text-align: center;
  }
  .strip .state { color: #b4bac8; font-size: 11px; }
  .strip.single .led { width: 72%; }
  .strip.single .beam {
    inset: 19px -8px 0;
    background: radial-gradient(72% 165% at 50% -6%, rgb(var(--rgb)) 8%, rgb(var(--rgb) / 0.8) 26%,
      rgb(var(--rgb) / 0.5) 48%, rgb(var(--rgb) / 0.22) 72%, rgb(var(--rgb) / 0.04));
    mask: conic-gradient(at 50% -34cqw, transparent 127deg, #0002 132deg, #0008 138deg,
      #000d 145deg, black 156deg, black 204deg, #000d 215deg, #0008 222deg, #0002 228deg,
      transparent 233deg);
  }
  .strip.single :is(.name, .state), .strip.rows .state { display: none; }
  .strip.single .lamp > .gap { height: 108px; }
  .strip.rows .lamp { padding-bottom: 4px; }
  .strip.rows .lamp > .gap { height: 30px; }
  @container (max-width: 60px) {
    .strip :is(.name, .state) { font-size: 10px; line-height: 13px; }
  }
  @container (max-width: 30px) {
    .strip :is(.name, .state) { display: none; }
  }
`;

// The stairs are seen from below. An LED under the front edge of each step lights the
// step's upright face (the riser) and the top of the step below (the tread).
const STAIRS = `
  .stairs {
    display: flex; flex-direction: column-reverse; padding-top: 26px;
    min-height: calc(var(--steps) * 10px);
  }
  .stairs .lamp {
    --inset: calc(50% - var(--scale) * 47%);
    --front-inset: calc(50% - var(--front) * 47%);
    flex: var(--scale) 1 auto; display: flex; flex-direction: column; min-height: 0;
    height: max(24px, var(--scale) * var(--scale) * 600px / var(--count));
  }
  .stairs .beam {
    inset: -90% calc(var(--inset) - 26%) -110%;
    background: radial-gradient(closest-side, rgb(var(--rgb) / 0.42), rgb(var(--rgb) / 0.2) 60%,
      rgb(var(--rgb) / 0.05) 85%, transparent);
  }
  .riser, .tread { position: relative; z-index: 1; }
  .riser::before, .tread::before {
    content: ""; position: absolute; inset: 0; opacity: var(--glow);
  }
  .riser { flex: 1; margin: 0 var(--inset); background: #12151c; }
  .riser::before {
    background: linear-gradient(90deg, #0006, transparent 22% 78%, #0006),
      linear-gradient(rgb(var(--rgb)), rgb(var(--rgb) / 0.72) 45%, rgb(var(--rgb) / 0.5));
  }
  .riser::after {
    content: ""; position: absolute; inset: -2px -2px auto; height: 4px;
    border-radius: 2px; background: #333947;
  }
  .tread {
    flex: calc(var(--scale) * var(--scale) * 1.1); background: #20242f;
    clip-path: polygon(var(--inset) 0, calc(100% - var(--inset)) 0,
      calc(100% - var(--front-inset)) 100%, var(--front-inset) 100%);
  }
  .tread::before {
    background: radial-gradient(calc(var(--front) * 62%) 150% at 50% 0, rgb(var(--rgb)),
      rgb(var(--rgb) / 0.55) 55%, rgb(var(--rgb) / 0.08));
  }
  .stairs .led { height: 2px; margin: 2px 3% 0; border-radius: 1px; }
  .stairs .badge { top: calc(50% - 8px); left: calc(50% - 10px); }
  .stairs .failed .riser { z-index: 2; }
`;

const OUTPUTS = `
  .outputs {
    display: grid; align-content: center; gap: 12px; padding: 10px 8px;
    font-size: clamp(11px, 2cqw, 22px);
  }
  .chip-name { padding: 0 4px 6px; color: #b4bac8; letter-spacing: 0.04em; }
  .grid { display: grid; grid-template-columns: repeat(8, minmax(0, 1fr)); gap: 4px; }
  .grid > * {
    display: grid; justify-items: center; gap: 0.64em; padding: 0.45em 0; border-radius: 8px;
    background: #ffffff0a; line-height: 1.27; font-variant-numeric: tabular-nums;
  }
  .grid .led { width: 1.45em; height: 1.45em; border-radius: 50%; }
  .grid .beam {
    inset: -8% -30%;
    background: radial-gradient(closest-side, rgb(var(--rgb) / 0.7), rgb(var(--rgb) / 0.2) 55%,
      transparent);
  }
  .grid .badge { inset: calc(50% - 10px); }
  .grid .failed { background: #d9302533; }
  .number, .level { position: relative; z-index: 1; text-shadow: 0 0 4px black; }
  .number { font-weight: 500; }
  .level { color: #d3d7e0; }
  .grid :is(.away, .failed) .level { visibility: hidden; }
  .grid .unused { background: none; opacity: 0.4; }
  .unused .led { scale: 0.4; }
  @container (max-width: 290px) {
    .grid { grid-template-columns: repeat(4, minmax(0, 1fr)); }
  }
  /* In a low card, the LED stands beside its number. */
  .compact .outputs { gap: 6px; padding-block: 2px; font-size: 11px; }
  .compact .chip-name { padding-bottom: 0; line-height: 13px; }
  .compact .grid { gap: 2px; }
  .compact .grid > * {
    grid-template-columns: auto auto; place-content: center; align-items: center;
    gap: 0 4px; padding: 1px 0; line-height: 13px;
  }
  .compact .grid .led { width: 10px; height: 10px; }
  .compact .level { grid-column: 1 / -1; }
`;

export const STYLES = FRAME + SUPPLY + ROOM + STRIP + STAIRS + OUTPUTS;
