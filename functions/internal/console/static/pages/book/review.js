import { call, Refusal } from "../../core/api.js";
import { count, sentence } from "../../core/format.js";
import { Task } from "../../core/task.js";
import { FilePenLine } from "../../lib/icons.js";
import { html, nothing } from "../../lib/lit.js";
import { changes } from "../../ui/changes.js";
import { badge, card, note } from "../../ui/panels.js";
import { empty, loaded } from "../../ui/states.js";
import { published } from "./draft.js";

/**
 * @typedef {Api<"FieldProblem">} Problem
 * @typedef {{files: unknown, newest?: string, changes: Api<"BookChange">[], problems?: Problem[], warnings?: Problem[]}} Verdict
 */

const pause = 350;

/** What the server makes of a draft: what is wrong with it, or else what it changes. */
export class Review {
  #draft;
  /** @type {Task<Verdict>} */
  #task;
  #timer = 0;

  /** @param {import("./draft.js").Draft} draft */
  constructor(draft) {
    this.#draft = draft;
    this.#task = Task.of(() => judge(draft.files));
  }

  now() {
    this.#task.again();
  }

  /** Checks once the typing pauses. */
  soon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.now(), pause);
  }

  get problems() {
    return this.#task.value?.problems;
  }

  /** What a valid draft allows, but its author is unlikely to mean. */
  get warnings() {
    return this.#task.value?.warnings;
  }

  /** A version that has been published since the draft was begun. */
  get newer() {
    const newest = this.#task.value?.newest;
    return Number(newest) > Number(this.#draft.base.version ?? 0) ? newest : undefined;
  }

  /** The changes, if the draft as it now stands is fit to publish. */
  get ready() {
    const verdict = this.#task.value;
    const fit = verdict?.files === this.#draft.files && !verdict.problems && !this.newer;
    return fit && (verdict.changes.length || !verdict.newest) ? verdict.changes : undefined;
  }

  /** @param {(problem: Api<"FieldProblem">) => void} visit */
  draw(visit) {
    const { problems, warnings, ready } = this;
    const tally = problems
      ? badge(count(problems.length, "problem"), "bad")
      : ready && badge(count(ready.length, "change"), "info");
    const body = loaded(this.#task, (verdict) => {
      if (verdict.problems) return list(verdict.problems, visit);
      if (this.newer) return note(`Your changes will be listed once the draft has caught up with version ${this.newer}.`);
      return verdict.changes.length
        ? changes(verdict.changes)
        : empty("No changes yet", "Edit a file. It is checked as you type.", FilePenLine);
    });
    return html`
      <div class="stack" aria-live="polite">
        ${card(problems ? "Problems" : "Changes", body, tally)}
        ${warnings?.length ? card("Warnings", list(warnings, visit), badge(count(warnings.length, "warning"), "warn")) : nothing}
      </div>
    `;
  }
}

/**
 * @param {import("./draft.js").Files} files
 * @returns {Promise<Verdict>}
 */
async function judge(files) {
  try {
    const { data } = await call("POST /v1/book/check", { body: { files } });
    return { files, newest: data.base_version, changes: data.changes, warnings: data.warnings };
  } catch (error) {
    if (!(error instanceof Refusal && [409, 422].includes(error.problem.status))) throw error;
    const { code, errors, detail } = error.problem;
    // A valid book can be refused for what it would undo, and then the cure may be to catch up.
    const newest = code === "INVALID_BOOK" ? undefined : (await published("latest"))?.version;
    return { files, newest, changes: [], problems: errors.length ? errors : [{ field: "", message: detail }] };
  }
}

/**
 * @param {Problem[]} problems
 * @param {(problem: Problem) => void} visit
 */
const list = (problems, visit) => html`
  <ul class="problems">
    ${problems.map((problem) => item(problem, visit))}
  </ul>
`;

/**
 * @param {Api<"FieldProblem">} problem
 * @param {(problem: Api<"FieldProblem">) => void} visit
 */
function item(problem, visit) {
  const { file, line, column, field, message } = problem;
  return html`
    <li>
      ${
        file &&
        html`
          <button class="link" @click=${() => visit(problem)}>
            ${[file, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(", ")}
          </button>
        `
      }
      <code>${field}</code>
      <p>${sentence(message)}</p>
    </li>
  `;
}
