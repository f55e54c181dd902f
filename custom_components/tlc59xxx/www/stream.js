/** The subscription to a light, which lasts through restarts and lost connections. */

/** @import { Connection, Message } from "./types.js" */

const RETRY_MS = 3000;

export class Stream {
  #connection;
  #request;
  #listener;
  /** @type {{unsubscribe?: () => Promise<void>} | undefined} */
  #attempt;
  #retry = 0;

  /**
   * Subscribe, and stay subscribed whenever the page is visible.
   * @param {Connection} connection
   * @param {{entity_id: string, whole_chips?: boolean}} request
   * @param {(message: Message) => void} listener
   */
  constructor(connection, request, listener) {
    this.#connection = connection;
    this.#request = request;
    this.#listener = listener;
    connection.addEventListener("ready", this.#restart);
    connection.addEventListener("disconnected", this.#disconnected);
    document.addEventListener("visibilitychange", this.#restart);
    this.#restart();
  }

  close() {
    this.#connection.removeEventListener("ready", this.#restart);
    this.#connection.removeEventListener("disconnected", this.#disconnected);
    document.removeEventListener("visibilitychange", this.#restart);
    this.#unsubscribe();
  }

  #restart = () => {
    this.#unsubscribe();
    if (!document.hidden && this.#connection.connected) void this.#subscribe();
  };

  #disconnected = () => {
    // Do not unsubscribe: after a reconnect, the same id may be another subscription's.
    this.#attempt = undefined;
    this.#listener({ problem: "disconnected" });
  };

  async #subscribe() {
    const attempt = /** @type {{unsubscribe?: () => Promise<void>}} */ ({});
    this.#attempt = attempt;
    try {
      attempt.unsubscribe = await this.#connection.subscribeMessage(
        (message) => this.#attempt === attempt && this.#receive(message),
        { type: "tlc59xxx/subscribe", ...this.#request },
        // We resubscribe ourselves. The library would try only once after a restart,
        // perhaps before this integration has loaded.
        { resubscribe: false },
      );
      if (this.#attempt !== attempt) await attempt.unsubscribe();
    } catch (error) {
      const code = /** @type {{code?: string} | undefined} */ (error)?.code;
      if (this.#attempt === attempt) this.#receive({ problem: code ?? "disconnected" });
    }
  }

  #unsubscribe() {
    clearTimeout(this.#retry);
    this.#attempt?.unsubscribe?.().catch(ignoreLostConnection);
    this.#attempt = undefined;
  }

  /** @param {Message} message */
  #receive(message) {
    if (message.ack) {
      this.#connection
        .sendMessagePromise({ type: "tlc59xxx/acknowledge", ...message.ack })
        .catch(ignoreLostConnection);
    }
    clearTimeout(this.#retry);
    if (message.problem) this.#retry = setTimeout(this.#restart, RETRY_MS);
    this.#listener(message);
  }
}

/** Ignore a failed message, since the "disconnected" event handles a lost connection. */
function ignoreLostConnection() {}
