/** The types that the modules share. The manual describes the stream's messages. */

/**
 * @typedef {object} Config
 * @property {string} [entity]
 * @property {string} [name]
 * @property {Layout} [layout]
 * @property {string} [color] The colour to draw for lamps with only one LED.
 * @property {boolean} [hide_supply]
 *
 * @typedef {"strip" | "stairs" | "outputs"} Layout
 * @typedef {[number, number, number]} Rgb
 *
 * @typedef {object} Look How a lamp or an output is drawn.
 * @property {Rgb} color sRGB, 0 to 1, at full brightness.
 * @property {number} brightness As perceived, 0 to 1.
 * @property {number} level Linear light, 0 to 1.
 */

/**
 * @typedef {object} Wiring
 * @property {boolean} whole_chips
 * @property {{name: string, label: string, size: number}[]} chips A label is model and address.
 * @property {Lamp[]} lamps
 * @property {Supply[]} supplies
 *
 * @typedef {object} Supply
 * @property {string} name
 * @property {number | null} max_power
 * @property {string} power_sensor
 * @property {string | null} limiting_sensor
 *
 * @typedef {object} Lamp
 * @property {string} entity_id
 * @property {string | null} name Null for the plain light of one output.
 * @property {Led[]} leds
 * @property {number[]} trims
 * @property {{warm: number, cold: number}} kelvin
 * @property {{gamma: number | null, lowest: number, highest: number}} curve
 * @property {Output[]} outputs
 *
 * @typedef {"red" | "green" | "blue" | "amber" | "white" | "warm" | "cold"} Led
 * @typedef {{chip: number, number: number, led: number}} Output
 * @typedef {{offline: number[], failed: number[]}} Status
 * @typedef {{period: number, duty: number, outputs: number[]}} Blink
 * @typedef {{levels: number[], blinks: Blink[]}} Frame
 *
 * @typedef {object} Message
 * @property {string} [problem]
 * @property {Wiring} [wiring]
 * @property {Status} [status]
 * @property {Frame} [frame]
 * @property {number[]} [power]
 * @property {{subscription: number, count: number}} [ack]
 */

/**
 * @typedef {object} Hass The part of the frontend's `hass` that the card uses.
 * @property {Connection} connection
 * @property {string} language
 * @property {Record<string, State | undefined>} states
 * @property {Record<string, RegistryEntry | undefined>} entities
 * @property {(state: State) => string} formatEntityState
 * @property {(state: State, attribute: string, value?: unknown) => string} formatEntityAttributeValue
 * @property {(domain: string, action: string, data: object) => Promise<unknown>} callService
 *
 * @typedef {{platform?: string, name?: string, translation_key?: string}} RegistryEntry
 *
 * @typedef {object} State
 * @property {string} state
 * @property {{
 *   friendly_name?: string,
 *   brightness?: number | null,
 *   effect?: string | null,
 *   supported_color_modes?: string[],
 * }} attributes
 *
 * @typedef {object} Connection
 * @property {boolean} connected
 * @property {(event: string, listener: () => void) => void} addEventListener
 * @property {(event: string, listener: () => void) => void} removeEventListener
 * @property {(message: object) => Promise<unknown>} sendMessagePromise
 * @property {(
 *   listener: (message: Message) => void,
 *   request: object,
 *   options: {resubscribe: boolean},
 * ) => Promise<() => Promise<void>>} subscribeMessage
 */

export {};
