/** Talks to Home Assistant, and puts what goes wrong into the user's language. */

import { text } from "../translations/schedule.js";
import { DOMAIN } from "./config.js";

/** @import { Hass } from "./types.js" */

/**
 * @typedef {object} Failure What the connection rejects a command with.
 * @property {string} [code]
 * @property {string} [message]
 * @property {string} [translation_domain]
 * @property {string} [translation_key]
 * @property {object} [translation_placeholders]
 */

export class Api {
  #report;

  /**
   * @param {Hass} hass The card replaces it as states change.
   * @param {string} entityId The schedule's switch.
   * @param {(error: string | undefined) => void} report Shows an error, or clears it.
   */
  constructor(hass, entityId, report) {
    this.hass = hass;
    this.entityId = entityId;
    this.#report = report;
  }

  /**
   * Send one of the schedule's websocket commands, and return its result.
   * @param {string} command
   * @param {object} [fields]
   */
  ask(command, fields) {
    return this.hass.connection.sendMessagePromise({
      type: `${DOMAIN}/schedule/${command}`,
      entity_id: this.entityId,
      ...fields,
    });
  }

  /**
   * Perform an action, such as "switch.toggle", on an entity.
   * @param {string} action
   * @param {string | undefined} entityId
   * @param {object} [data]
   */
  perform(action, entityId, data) {
    const [domain, service] = action.split(".");
    return this.hass.connection.sendMessagePromise({
      type: "call_service",
      domain,
      service,
      service_data: { entity_id: entityId, ...data },
    });
  }

  /**
   * Do something, show on the card why it failed, and return whether it worked.
   * @param {() => Promise<unknown>} work
   */
  async attempt(work) {
    try {
      await work();
    } catch (error) {
      this.#report(await this.explain(error));
      return false;
    }
    this.#report(undefined);
    return true;
  }

  /**
   * Return the text for an error.
   * @param {unknown} error
   */
  async explain(error) {
    const failure = /** @type {Failure | undefined} */ (error);
    if (!failure?.message || !this.hass.connection.connected)
      return text("no_connection");
    const { translation_domain: domain, translation_key: key } = failure;
    if (!domain || !key) return failure.message;
    const localize = await this.hass.loadBackendTranslation("exceptions", domain);
    const path = `component.${domain}.exceptions.${key}.message`;
    return localize(path, failure.translation_placeholders) || failure.message;
  }
}
