/** Builds elements. Strings become text, never markup. */

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function create(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @param {string} name */
export function icon(name) {
  const element = create("ha-icon", "");
  element.setAttribute("icon", `mdi:${name}`);
  return element;
}

/**
 * Change an element's text only if it differs, as screen readers announce changes.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Open Home Assistant's dialog for an entity.
 * @param {Element} source An element inside the dashboard.
 * @param {string} entityId
 */
export function openDialog(source, entityId) {
  const options = { detail: { entityId }, bubbles: true, composed: true };
  source.dispatchEvent(new CustomEvent("hass-more-info", options));
}
