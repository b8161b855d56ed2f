import { call, ifAny } from "../../core/api.js";
import { redraw } from "../../core/draw.js";
import { caller } from "../../core/session.js";

/**
 * @typedef {Record<string, string>} Files
 * @typedef {{version?: string, files: Files}} Base a published version, or with no `version` the start of a first
 * @typedef {{version?: string, edits: Record<string, string | null>}} Kept the files that differ from a version's; null is one removed
 */

/** @type {Base} */
const blank = {
  files: {
    "book.yaml":
      "# Add a section for each pricer that you use: delivery, freight, stays, retail, booking or tariffs.\nformat: 1\n",
  },
};

/** Drafts that the browser had no room for. They last until the tab is closed. @type {Map<string, string>} */
const unsaved = new Map();
addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

const storageKey = () => `ratecard.draft.${JSON.stringify([caller().tenant, caller().subject])}`;

/**
 * @param {string} version
 * @returns {Promise<Base | undefined>}
 */
export const published = async (version) =>
  (await ifAny(call("GET /v1/book/versions/{version}/files", { path: { version } })))?.data;

/** A version's files with the operator's edits, which the browser keeps until they are published or discarded. */
export class Draft {
  key = storageKey();
  base = blank;
  /** Replaced, never changed, so that it can be told from an earlier state. @type {Readonly<Files>} */
  files = blank.files;
  /** Counts the times that the files changed other than by typing. */
  resets = 0;

  /** Takes up what the browser has kept, or else starts from the newest version. */
  async load() {
    /** @type {unknown} */
    const stored = JSON.parse(unsaved.get(this.key) ?? localStorage.getItem(this.key) ?? "null");
    const kept = /** @type {Kept | null} */ (stored);
    const own = kept && (kept.version ? await published(kept.version) : blank);
    const base = own ?? (await published("latest")) ?? blank;
    const files = Object.entries({ ...base.files, ...kept?.edits }).flatMap(([name, text]) =>
      text === null ? [] : [/** @type {const} */ ([name, text])],
    );
    this.#become(base, Object.fromEntries(files));
  }

  /** The names of the files that differ from the base's. */
  get edited() {
    return Object.keys({ ...this.base.files, ...this.files }).filter((name) => this.files[name] !== this.base.files[name]);
  }

  get isSaved() {
    return !unsaved.has(this.key);
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  edit(name, text) {
    this.files = { ...this.files, [name]: text };
    this.#save();
  }

  /**
   * Starts from another version, unless that would drop something typed meanwhile.
   * @param {string} version
   * @param {Files} [files] are that version's own unless given
   * @param {Files} [replaced] are the files that may be given up
   * @returns {Promise<boolean>} whether it did
   */
  async rebase(version, files, replaced = this.files) {
    const base = (await published(version)) ?? blank;
    if (this.files !== replaced) return false;
    this.#become(base, files ?? base.files);
    this.#save();
    return true;
  }

  /**
   * @param {Base} base
   * @param {Files} files
   */
  #become(base, files) {
    Object.assign(this, { base, files, resets: this.resets + 1 });
    redraw();
  }

  #save() {
    const edits = Object.fromEntries(this.edited.map((name) => [name, this.files[name] ?? null]));
    const text = JSON.stringify(/** @satisfies {Kept} */ ({ version: this.base.version, edits }));
    unsaved.delete(this.key);
    try {
      if (this.edited.length) localStorage.setItem(this.key, text);
      else localStorage.removeItem(this.key);
    } catch {
      unsaved.set(this.key, text);
    }
    redraw();
  }
}
