import { Plus, X } from "../lib/icons.js";
import { html, nothing } from "../lib/lit.js";
import { icon, iconButton } from "./icon.js";

/**
 * @typedef {object} List
 * @property {string} noun is what one element is called, before its number
 * @property {string} verb is on the button that adds one
 * @property {(name: string) => View} element draws the fields of one
 * @property {(name: string, index: number) => void} [added] may fill a new one in
 * @property {string} [label]
 * @property {string} [hint]
 * @property {number} [least]
 * @property {number} [most]
 */

/**
 * The names of a list's elements, such as items[0]. The list's own value in the form is its length.
 * @param {import("./form.js").Form} form
 * @param {string} name
 * @param {number} [least] is how many it begins with
 */
export const elements = (form, name, least = 0) =>
  Array.from({ length: Math.max(form.number(name), least) }, (_, i) => `${name}[${i}]`);

/**
 * A group of fields for each element of a list, with buttons that add and remove one.
 * @param {import("./form.js").Form} form
 * @param {string} name
 * @param {List} list
 */
export function listField(form, name, { noun, verb, element, added, label, hint, least = 0, most = Infinity }) {
  const all = elements(form, name, least);

  /** @param {Event} event */
  function add(event) {
    form.set(name, String(all.length + 1));
    added?.(`${name}[${all.length}]`, all.length);
    focusAfter(event, ":scope > fieldset:last-of-type > :not(legend) :is(input, select, button)");
  }

  /** @type {(event: Event, gone: number) => void} */
  function remove(event, gone) {
    all.forEach((one, i) => i >= gone && form.replace(one, all[i + 1]));
    form.set(name, String(all.length - 1));
    focusAfter(event, ":scope > button");
  }

  /** @type {(one: string, i: number) => View} */
  const group = (one, i) => html`
    <fieldset class="fields">
      <legend>
        ${noun} ${i + 1} ${all.length > least ? iconButton(X, `Remove ${noun} ${i + 1}`, (event) => remove(event, i)) : nothing}
      </legend>
      ${element(one)}
    </fieldset>
  `;
  const caption = html`
    <div class="field wide">
      <span>${label}</span>
      ${form.remark(name, hint)}
    </div>
  `;
  return html`
    <div class="fields wide list" role="group" aria-label=${label ?? nothing}>
      ${label ? caption : nothing} ${all.map(group)}
      <button type="button" class="wide" ?disabled=${all.length >= most} @click=${add}>${icon(Plus)} ${verb}</button>
    </div>
  `;
}

/**
 * Keeps the keyboard's place in a list once that is drawn again, where the button that was pressed may be gone.
 * @param {Event} event
 * @param {string} selector
 */
function focusAfter({ currentTarget: button }, selector) {
  const list = button instanceof Element ? button.closest(".list") : null;
  queueMicrotask(() => /** @type {HTMLElement | null | undefined} */ (list?.querySelector(selector))?.focus());
}
