import { Refusal } from "../core/api.js";
import { redraw } from "../core/draw.js";
import { sentence } from "../core/format.js";
import { html, live, nothing } from "../lib/lit.js";
import { field, options, smallPrint, suggestions } from "./controls.js";

let forms = 0;

/** Holds what has been entered. Fields have the API's names, so that its complaints appear beside them. */
export class Form {
  #id = `form${++forms}`;
  #values;
  #changed;
  /** A failure that names fields as they were before they moved. @type {Error | undefined} */
  #outdated;
  /** The failure whose fields to mark. @type {() => Error | undefined} */
  blame = () => undefined;

  /**
   * @param {Record<string, string | undefined>} [values]
   * @param {(name: string) => void} [changed] is told when the operator changes a field
   */
  constructor(values = {}, changed) {
    this.#values = new Map(Object.entries(values));
    this.#changed = changed;
  }

  /** @param {string} name */
  get(name) {
    return this.#values.get(name)?.trim() ?? "";
  }

  /** @param {string} name */
  optional(name) {
    return this.get(name) || undefined;
  }

  /** @param {string} name */
  number(name) {
    return Number(this.get(name));
  }

  /**
   * @param {string} name
   * @param {string | undefined} value
   */
  set(name, value) {
    this.#values.set(name, value);
    redraw();
  }

  /**
   * Gives a part of the request, such as items[0], the values of another part, or else none.
   * @param {string} part
   * @param {string} [source]
   */
  replace(part, source) {
    for (const name of this.#values.keys()) if (name.startsWith(`${part}.`)) this.#values.delete(name);
    for (const [name, value] of [...this.#values])
      if (source && name.startsWith(`${source}.`)) this.#values.set(part + name.slice(source.length), value);
    this.#outdated = this.blame();
    redraw();
  }

  /** @param {() => void} action */
  submit(action) {
    return (/** @type {Event} */ event) => {
      event.preventDefault();
      action();
    };
  }

  /**
   * @param {string} name
   * @param {string} label
   * @param {{type?: string, hint?: string, optional?: boolean, placeholder?: string, suggest?: readonly string[]}} [options]
   */
  input(name, label, { type = "text", hint, optional = false, placeholder, suggest } = {}) {
    const list = `${this.#id}-${name}`;
    const control = html`
      <input
        name=${name}
        type=${type}
        step="any"
        autocomplete="off"
        spellcheck="false"
        ?required=${!optional}
        placeholder=${placeholder ?? (optional ? "Optional" : nothing)}
        list=${suggest ? list : nothing}
        aria-invalid=${this.#complaint(name) !== undefined}
        .value=${live(this.#values.get(name) ?? "")}
        @input=${this.#take}
      />
      ${suggest ? suggestions(list, plain(suggest)) : nothing}
    `;
    return field(label, control, this.remark(name, hint));
  }

  /**
   * A value that is not among the choices gives way to the first of them.
   * @param {string} name
   * @param {string} label
   * @param {readonly Choice[]} choices
   * @param {string} [hint]
   */
  select(name, label, choices, hint) {
    if (!choices.some(([value]) => value === this.get(name))) this.#values.set(name, choices[0]?.[0]);
    const control = html`
      <select name=${name} aria-invalid=${this.#complaint(name) !== undefined} @change=${this.#take}>
        ${options(choices, this.get(name))}
      </select>
    `;
    return field(label, control, this.remark(name, hint));
  }

  /**
   * What stands under a field: the server's complaint, or else a hint.
   * @param {string} name
   * @param {string} [hint]
   */
  remark(name, hint) {
    const complaint = this.#complaint(name);
    return complaint ? smallPrint(sentence(complaint), "complaint") : smallPrint(hint);
  }

  /** One about a whole list of plain values stands at the first of them. @param {string} name */
  #complaint(name) {
    const error = this.blame();
    if (!(error instanceof Refusal) || error === this.#outdated) return undefined;
    return error.problem.errors.find(({ field }) => field === name || `${field}[0]` === name)?.message;
  }

  #take = (/** @type {{target: HTMLInputElement | HTMLSelectElement}} */ { target }) => {
    this.set(target.name, target.value);
    this.#changed?.(target.name);
  };
}

/**
 * Choices whose labels are their values.
 * @param {readonly string[]} values
 * @returns {Choice[]}
 */
export const plain = (values) => values.map((value) => [value, value]);
