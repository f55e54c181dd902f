/** A button that opens a short list of commands. */

import { create } from "../dom.js";
import { text } from "../translations/schedule.js";
import { button, iconButton } from "./elements.js";

/**
 * @param {[icon: string, label: string, action: () => unknown][]} commands
 * @returns {HTMLElement}
 */
export function createMenu(commands) {
  const items = commands.map(([icon, label, action]) => {
    const choose = () => {
      list.hidePopover();
      action();
    };
    return button("item", label, choose, icon);
  });
  // As a popover, it is closed by Escape or a press elsewhere, and no card cuts it off.
  const list = create("div", "menu", ...items);
  list.popover = "auto";
  const opener = iconButton("dots-vertical", text("more"), () => {
    const { bottom, right } = opener.getBoundingClientRect();
    list.style.setProperty("--top", `${bottom}px`);
    list.style.setProperty("--right", `${right}px`);
    list.style.setProperty("--items", String(items.length));
  });
  opener.popoverTargetElement = list;
  return create("div", "", opener, list);
}
