import { count } from "../core/format.js";
import { html, nothing } from "../lib/lit.js";
import { note } from "./panels.js";

const mostChanges = 200;
const mostLetters = 160;
const mostRows = 25;

/** @param {unknown} value */
const written = (value) => (typeof value === "string" ? value : JSON.stringify(value, null, 1).replace(/\n\s*/g, " "));

/** @param {string} text */
const brief = (text) => (text.length > mostLetters ? `${text.slice(0, mostLetters)}…` : text);

/**
 * The differences between two price books.
 * @param {Api<"BookChange">[]} list
 */
export const changes = (list) => html`
  <ul class="changes" aria-label="Changes">
    ${list.slice(0, mostChanges).map(
      ({ path, from, to }) => html`
        <li>
          <code>${path}</code>
          ${byRow(from, to) ?? whole(from, to)}
        </li>
      `,
    )}
  </ul>
  ${list.length > mostChanges ? note(`And ${count(list.length - mostChanges, "other")}.`) : nothing}
`;

/** @param {string} text */
const old = (text) => html`
  <del>${brief(text)}</del>
`;

/** @param {string} text */
const fresh = (text) => html`
  <ins>${brief(text)}</ins>
`;

/** @type {(from: unknown, to: unknown) => View} */
const whole = (from, to) => html`
  <p>
    ${from === undefined ? "added" : old(written(from))} ${from === undefined || to === undefined ? nothing : "→"}
    ${to === undefined ? "removed" : fresh(written(to))}
  </p>
`;

/**
 * Of a table's file or a list of rules, only the rows that went and those that came.
 * @type {(from: unknown, to: unknown) => View}
 */
function byRow(from, to) {
  const [before, after] = [rows(from), rows(to)];
  if (!before || !after) return undefined;
  const [had, has] = [new Set(before), new Set(after)];
  const [went, came] = [before.filter((row) => !has.has(row)), after.filter((row) => !had.has(row))];
  /** @type {(some: string[], verb: string, mark: (text: string) => View) => View} */
  const lines = (some, verb, mark) => [
    some.slice(0, mostRows).map(
      (row) => html`
        <p>${verb} ${mark(row)}</p>
      `,
    ),
    some.length > mostRows ? note(`And ${count(some.length - mostRows, "other")}.`) : nothing,
  ];
  return went.length + came.length ? [lines(went, "removed", old), lines(came, "added", fresh)] : undefined;
}

/** @param {unknown} value */
function rows(value) {
  if (typeof value === "string") return value === "" || value.endsWith("\n") ? value.split("\n").slice(0, -1) : undefined;
  return Array.isArray(value) && value.every((row) => typeof row === "object") ? value.map(written) : undefined;
}
