/**
 * The styles of the graph and the channels' tiles.
 *
 * What is placed on the graph sets --x and --y, from 0 to 1, from the bottom left.
 */

// The panel is dark in every theme, because light shows only against the dark.
const SKY = `
  .panel {
    --night: #0a0f1f; --daylight: 30 58 104; --muted: #93a1bd;
    flex: 1; display: flex; flex-direction: column; isolation: isolate; overflow: hidden;
    background: var(--night); color: #eef2fa; color-scheme: dark; forced-color-adjust: none;
  }
  .panel :focus-visible { outline-color: white; }
  .stale .panel { opacity: 0.55; }
  .graph {
    --above: 48px; --below: 52px;
    flex: 1; display: grid; padding: var(--above) 18px var(--below) 40px; direction: ltr;
    cursor: crosshair; touch-action: pan-y pinch-zoom; user-select: none; -webkit-user-select: none;
    -webkit-touch-callout: none; -webkit-tap-highlight-color: transparent;
  }
  .plot { position: relative; min-height: clamp(170px, 36cqw, 300px); }
  .editing .plot { min-height: clamp(220px, 36cqw, 300px); }
  .plot > *, .sky > *, .marker > *, .dot, .handles > * { position: absolute; }
  .sky, .curves, .marker, .handles { inset: 0; }
  .star, .glow, .hour, .almanac, .line, .dots, .clock, .handle, .bubble { left: calc(var(--x) * 100%); }
  .star, .grid, .dot, .handle, .bubble { bottom: calc(var(--y) * 100%); }

  .daylight { inset: calc(-1 * var(--above)) 0 0; mask: linear-gradient(black, #0003); }
  .glow {
    top: calc(-1 * var(--above)); width: 30%; height: 110px; translate: -50%;
    background: radial-gradient(50% 100% at 50% 0, #ff9a6238, #e0709014 50%, transparent);
  }
  .star { width: 1.5px; height: 1.5px; border-radius: 50%; background: white; opacity: 0.3; }
  .star:nth-of-type(3n) { width: 2px; height: 2px; opacity: 0.5; }
  .grid { left: 0; right: 0; border-top: 1px solid #ffffff10; }
  .grid span, .hour { font-size: 10.5px; line-height: 14px; color: var(--muted); white-space: nowrap; }
  .grid span { position: absolute; right: calc(100% + 6px); top: -7px; }
  .baseline { inset: auto 0 0; border-top: 1px solid #ffffff2a; }
  .hour {
    --clearance: 0.16; top: calc(100% + 28px); translate: -50%;
    /* It makes way for the marker's time. */
    opacity: calc((max(var(--x) - var(--marker), var(--marker) - var(--x)) - var(--clearance)) * 40);
  }
  .hour.last { translate: calc(-100% + 10px); }
  .hour.minor { display: none; }
  @container (min-width: 440px) { .hour { --clearance: 0.115; } }
  @container (min-width: 640px) { .hour, .hour.minor { --clearance: 0.07; display: block; } }
  .almanac {
    --mdc-icon-size: 16px; top: calc(11px - var(--above)); translate: -50%;
    display: flex; align-items: center; gap: 4px; height: 18px;
    font-size: 11px; white-space: nowrap; color: #c9d4ea;
  }
  .sunrise, .sunset { left: clamp(0px, var(--x) * 100%, 100% - 16px); }
  .sunrise ha-icon { color: #ffd27d; }
  .sunset ha-icon { color: #ff9f7a; }
  .almanac.moon { left: clamp(0px, var(--x) * 100%, 100% - 6px); }
  .moon svg { width: 17px; height: 17px; overflow: visible; }
  .moon circle { fill: #ffffff20; }
  .moon path { fill: #f1eedf; filter: drop-shadow(0 0 4px #dfe6ff90); }
`;

const CURVES = `
  /* The lines of dark channels would pile up on the baseline, so they are cut off. */
  .curves { clip-path: inset(-8px 0 1.2px); }
  .editing .curves { clip-path: inset(-8px 0); }
  .curves svg { position: absolute; width: 100%; height: 100%; overflow: visible; }
  polygon { opacity: 0.26; }
  polyline { fill: none; stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
  .picked polygon { opacity: 0.55; }
  .picked polyline { stroke-width: 2.5; }
  .faint polygon { opacity: 0.04; }
  .faint polyline { stroke-width: 1.5; opacity: 0.4; }
  .strip { inset: calc(100% + 12px) 0 auto; height: 6px; border-radius: 3px; background-color: #ffffff12; }
  .idle :is(.curves, .strip, .dots, .reading) { opacity: 0.45; }

  .line { top: -10px; bottom: -26px; width: 1px; translate: -50%; background: linear-gradient(#fff0, #fff9 18%); }
  .dots { top: 0; bottom: 0; }
  .dot {
    width: 8px; height: 8px; translate: -50% 50%; border-radius: 50%; background: currentColor;
    box-shadow: 0 0 0 1.5px var(--night), 0 0 10px 1px currentColor;
  }
  .dot.faint { scale: 0.75; box-shadow: none; }
  .clock {
    top: calc(100% + 24px); left: min(var(--x) * 100%, 100% - 20px); translate: -50%;
    padding: 0 9px; border-radius: 11px; background: #eef2fa; color: var(--night);
    cursor: ew-resize; white-space: nowrap;
    font-size: 12px; font-weight: 600; line-height: 22px; font-variant-numeric: tabular-nums;
  }
  .moved .clock { background: var(--primary-color); color: var(--text-primary-color, white); }

  .handles { z-index: 2; pointer-events: none; }
  .handle {
    display: grid; place-items: center; width: 28px; height: 28px; translate: -50% 50%;
    border-radius: 50%; cursor: grab; pointer-events: auto; outline-offset: -2px;
  }
  .handle i {
    --mdc-icon-size: 10px; display: grid; place-items: center; width: 12px; height: 12px;
    border: 2px solid; border-radius: 50%; background: var(--night);
  }
  .handle:not(.moon) ha-icon { display: none; }
  .handle.moon i { width: 17px; height: 17px; border-width: 1.5px; }
  .handle.selected { z-index: 1; width: 48px; height: 48px; touch-action: none; outline-offset: -8px; }
  .handle.selected i {
    width: 18px; height: 18px; border: 2px solid white; background: currentColor;
    box-shadow: 0 0 0 7px color-mix(in srgb, currentColor 28%, transparent);
  }
  .handle.selected ha-icon { color: var(--night); }
  .bubble {
    z-index: 2; left: min(var(--x) * 100%, 100% - 10px); translate: -50% -22px; padding: 0 7px;
    border-radius: 6px; background: #eef2fa; color: var(--night); white-space: nowrap;
    font-size: 12px; font-weight: 600; line-height: 20px;
  }
`;

const CHANNELS = `
  .channels {
    display: grid; grid-template-columns: repeat(auto-fit, minmax(92px, 1fr));
    gap: 6px; padding: 2px 10px 10px;
  }
  @container (max-width: 605px) {
    .channels:is([data-count="5"], [data-count="6"]) { grid-template-columns: repeat(3, 1fr); }
  }
  @container (max-width: 409px) {
    .channels[data-count="4"] { grid-template-columns: 1fr 1fr; }
  }
  .channel {
    position: relative; display: grid; grid-template: 16px 24px / 14px minmax(0, 1fr);
    align-items: center; min-width: 0; padding: 6px 6px 4px 9px; border-radius: 10px; background: #ffffff0a;
  }
  .channel.picked {
    background: color-mix(in srgb, var(--color) 16%, transparent);
    box-shadow: inset 0 0 0 1px color-mix(in srgb, var(--color) 60%, transparent);
  }
  .swatch {
    grid-row: 1 / 3; position: relative; width: 4px; height: 30px; margin-bottom: 2px;
    border-radius: 2px; background: var(--color);
  }
  .editing .channel { grid-template-columns: 25px minmax(0, 1fr); padding-inline-start: 7px; }
  .editing .swatch { z-index: 1; width: 18px; height: 18px; border-radius: 50%; box-shadow: inset 0 0 0 2px #fff4; }
  .swatch input { position: absolute; inset: -15px -6px; width: 30px; height: 48px; opacity: 0; cursor: pointer; }
  .swatch:has(:focus-visible) { outline: 2px solid white; outline-offset: 2px; }
  .pick { justify-content: start; font-size: 11.5px; color: #aeb9d0; outline: 0; }
  .pick::after { content: ""; position: absolute; inset: 0; border-radius: 10px; }
  .pick:focus-visible::after { outline: 2px solid white; }
  .reading, .entry { font-size: 16px; font-weight: 500; font-variant-numeric: tabular-nums; white-space: nowrap; }
  .reading.excuse { overflow: hidden; text-overflow: ellipsis; font-size: 13px; color: #ffc670; }
  .entry { position: relative; justify-self: start; display: flex; align-items: baseline; gap: 2px; max-width: 100%; font-size: 12px; color: var(--muted); }
  .entry input {
    width: 46px; min-width: 0; height: 22px; padding: 0 4px; border-radius: 5px; background: #ffffff14;
    font-size: 16px; color: #eef2fa; outline-offset: 0;
  }
  .entry input:invalid { outline: 2px solid #ff6b6b; }
`;

export const GRAPH_STYLES = SKY + CURVES + CHANNELS;
