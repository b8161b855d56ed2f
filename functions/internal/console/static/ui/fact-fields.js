// Turns the facts that a price book declares into fields, and those fields into a request's facts.
// Only the server knows which facts a request needs, so no field is required, and an empty one is left out.
import { words } from "../core/format.js";
import { date, instant, moment, ownZone } from "../core/time.js";
import { elements, listField } from "./list-field.js";

/**
 * @typedef {Api<"FormulaFact">} Declared
 * @typedef {import("./form.js").Form} Form
 * @typedef {{at?: string, zone?: string}} Setting the facts' place in the request, and the time zone that times are typed in
 */

/** @type {Record<string, string>} */
const inputTypes = { number: "number", integer: "number", date: "date", time: "datetime-local" };

/**
 * @param {Form} form
 * @param {Record<string, Declared>} [facts]
 * @param {Setting} [setting]
 * @returns {View}
 */
export const factFields = (form, facts = {}, { at = "facts", zone = ownZone } = {}) =>
  Object.entries(facts)
    .sort(([, a], [, b]) => Number(a.type === "list") - Number(b.type === "list"))
    .map(([name, fact]) => factField(form, `${at}.${name}`, { ...fact, label: fact.label ?? title(name) }, zone));

/**
 * @param {Form} form
 * @param {Record<string, Declared>} [facts]
 * @param {Setting} [setting]
 * @returns {Record<string, unknown> | undefined}
 */
export function factValues(form, facts = {}, { at = "facts", zone = ownZone } = {}) {
  const given = Object.entries(facts)
    .map(([name, fact]) => /** @type {const} */ ([name, factValue(form, `${at}.${name}`, fact, zone)]))
    .filter(([, value]) => value !== undefined);
  return given.length ? Object.fromEntries(given) : undefined;
}

/** @type {(form: Form, name: string, fact: Declared & {label: string}, zone: string) => View} */
function factField(form, name, fact, zone) {
  const { type, label } = fact;
  if (type === "list")
    return listField(form, name, {
      label,
      noun: label,
      verb: `Add to ${label}`,
      hint: range(fact, zone),
      least: least(fact),
      most: Number(fact.max ?? Infinity),
      element: (at) => factFields(form, fact.of, { at, zone }),
    });
  const clock = type === "time" ? zoneHint(zone) : "";
  if (options(fact)) return form.select(name, label, choices(fact, zone), clock);
  const fallback = fact.default === undefined ? "" : shown(fact, fact.default, zone);
  // A field for a date or a time shows no placeholder.
  const ifEmpty = isDated(fact) && (fact.optional ? "Optional." : fallback && `${fallback} unless given.`);
  return form.input(name, label, {
    type: inputTypes[type],
    optional: true,
    placeholder: fact.optional ? undefined : fallback,
    hint: [clock, range(fact, zone), ifEmpty].filter(Boolean).join(" "),
  });
}

/**
 * A number stays the text that was typed, so that no float touches it.
 * @type {(form: Form, name: string, fact: Declared, zone: string) => unknown}
 */
function factValue(form, name, fact, zone) {
  if (fact.type === "list") {
    const all = elements(form, name, least(fact)).map((at) => factValues(form, fact.of, { at, zone }) ?? {});
    return all.length || isRequired(fact) ? all : undefined;
  }
  const text = form.optional(name);
  if (text === undefined) return undefined;
  if (options(fact)) return /** @type {unknown} */ (JSON.parse(text));
  return fact.type === "time" ? instant(text, zone) : text;
}

/** @param {string} zone */
export const zoneHint = (zone) => `Local time in ${zone}.`;

/** @param {string} name */
const title = (name) => words(name.replace(/^_+|_+$/g, "")) || name;

/** @param {Declared} fact */
const isRequired = (fact) => !fact.optional && fact.default === undefined;

/** @param {Declared} fact */
const isDated = ({ type }) => type === "time" || type === "date";

/** A list that cannot be empty begins with one element. @param {Declared} fact */
const least = (fact) => Number(isRequired(fact) && Number(fact.min) > 0);

/** @param {Declared} fact */
const options = (fact) => (fact.type === "flag" ? [true, false] : fact.one_of);

/**
 * Each has as its value the JSON to send. The first leaves the fact out.
 * @type {(fact: Declared, zone: string) => Choice[]}
 */
function choices(fact, zone) {
  /** @type {(value: unknown) => Choice} */
  const choice = (value) => [JSON.stringify(fact.type === "flag" ? value : String(value)), shown(fact, value, zone)];
  const none = fact.optional ? "Not given" : "Choose…";
  const others = options(fact)?.filter((value) => value !== fact.default) ?? [];
  return [["", fact.default === undefined ? none : `${shown(fact, fact.default, zone)} (default)`], ...others.map(choice)];
}

/** @type {(fact: Declared, value: unknown, zone: string) => string} */
function shown({ type }, value, zone) {
  if (type === "flag") return value ? "Yes" : "No";
  if (type === "time") return moment(String(value), zone);
  return type === "date" ? date(String(value)) : String(value);
}

/** @type {(fact: Declared, zone: string) => string} */
function range(fact, zone) {
  const [min, max] = [fact.min, fact.max].map((bound) => (bound === undefined ? "" : shown(fact, bound, zone)));
  if (min && max) return `From ${min} to ${max}.`;
  if (min) return isDated(fact) ? `Not before ${min}.` : `At least ${min}.`;
  if (max) return isDated(fact) ? `Not after ${max}.` : `At most ${max}.`;
  return "";
}
