/**
 * Texts, numbers and times as the user's Home Assistant profile asks for them.
 *
 * Each card has a module in translations/, which scripts/generate writes.
 */

/**
 * @typedef {string | Partial<Record<Intl.LDMLPluralRule, string>>} Text
 * A text, or its plural forms, of which the placeholder {count} chooses one.
 *
 * @typedef {object} Profile
 * @property {string} language
 * @property {string} [number_format]
 * @property {string} [time_format]
 */

/**
 * A locale that writes numbers in the way that each choice in the profile names.
 * @type {Record<string, string>}
 */
const NUMBER_LOCALES = {
  comma_decimal: "en-US",
  decimal_comma: "de",
  space_comma: "fr",
  quote_decimal: "de-CH",
  none: "en-US",
};

/** @type {Map<string, Intl.NumberFormat | Intl.DateTimeFormat>} */
const formats = new Map();

/**
 * Return a function that gives a key's text, with its {placeholders} filled in.
 * What the user's language lacks is given in English.
 * @template {string} Key
 * @param {{en: Record<Key, Text>} & Record<string, Partial<Record<Key, Text>>>} languages
 * @returns {(key: Key, values?: Record<string, string | number>) => string}
 */
export function translator(languages) {
  return (key, values = {}) => {
    const wanted = userLanguage();
    const candidates = [wanted, wanted.replace(/-.*/, "")];
    const language = candidates.find((code) => languages[code]?.[key]) ?? "en";
    /** @type {Text} */
    const text = languages[language]?.[key] ?? key;
    const form =
      typeof text === "string"
        ? text
        : (text[new Intl.PluralRules(language).select(Number(values.count))] ??
          text.other ??
          key);
    return form.replace(/\{(\w+)\}/g, (placeholder, name) => {
      const value = values[name] ?? placeholder;
      return typeof value === "number" ? formatNumber(value) : value;
    });
  };
}

/** Return the code of the user's language, such as "de" or "pt-BR". */
export function userLanguage() {
  return profile().language;
}

/**
 * @param {number} value
 * @param {Intl.NumberFormatOptions} [options]
 */
export function formatNumber(value, options = {}) {
  const { language, number_format: choice = "language" } = profile();
  const locale = choice === "system" ? undefined : (NUMBER_LOCALES[choice] ?? language);
  const all = { useGrouping: choice !== "none", ...options };
  return cached(Intl.NumberFormat, locale, all).format(value);
}

/**
 * Return a time of day on the user's 12-hour or 24-hour clock.
 * @param {number} seconds Since midnight.
 * @param {Intl.DateTimeFormatOptions} [parts] Hours and minutes unless given.
 */
export function formatTime(seconds, parts = { hour: "numeric", minute: "2-digit" }) {
  const hourCycle = usesAmPm() ? "h12" : "h23";
  /** @type {Intl.DateTimeFormatOptions} */
  const options = { ...parts, hourCycle, timeZone: "UTC" };
  return cached(Intl.DateTimeFormat, userLanguage(), options).format(seconds * 1000);
}

/** Return whether the user reads a 12-hour clock. */
export function usesAmPm() {
  const { language, time_format: choice = "language" } = profile();
  if (choice === "12" || choice === "24") return choice === "12";
  const locale = choice === "system" ? undefined : language;
  const format = cached(Intl.DateTimeFormat, locale, { hour: "numeric" });
  return Boolean(format.resolvedOptions().hour12);
}

/**
 * Return names as a list in the user's language: "a, b and c", or "a, b or c".
 * @param {string[]} names
 * @param {Intl.ListFormatType} [type]
 */
export function formatList(names, type = "conjunction") {
  return new Intl.ListFormat(userLanguage(), { type }).format(names);
}

/**
 * Read the profile from the page, because a card's editor is given no `hass`.
 * @returns {Profile}
 */
function profile() {
  const app = /** @type {{hass?: {locale?: Profile}} | null} */ (
    document.querySelector("home-assistant")
  );
  return app?.hass?.locale ?? { language: "en" };
}

/**
 * Return a format, made only once: making one takes far longer than using it.
 * @template {Intl.NumberFormat | Intl.DateTimeFormat} Format
 * @template Options
 * @param {new (locale: string | undefined, options: Options) => Format} Kind
 * @param {string | undefined} locale
 * @param {Options} options
 */
function cached(Kind, locale, options) {
  const key = JSON.stringify([Kind.name, locale, options]);
  if (!formats.has(key)) formats.set(key, new Kind(locale, options));
  return /** @type {Format} */ (formats.get(key));
}
