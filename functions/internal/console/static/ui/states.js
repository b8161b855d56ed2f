// What is shown in place of data: while it loads, where there is none, and when it fails.
import { Refusal } from "../core/api.js";
import { sentence } from "../core/format.js";
import { CircleAlert, CircleCheck, Inbox, Info, TriangleAlert } from "../lib/icons.js";
import { html, nothing } from "../lib/lit.js";
import { icon } from "./icon.js";
import { captioned } from "./panels.js";

const signs = { neutral: Info, info: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert };

/**
 * @param {Tone} tone
 * @param {View} message
 * @param {View} [actions]
 */
export const notice = (tone, message, actions) => html`
  <div class="notice ${tone}" role=${tone === "bad" ? "alert" : "status"}>
    ${icon(signs[tone])}
    <div>${message}</div>
    ${
      actions
        ? html`
            <span class="row">${actions}</span>
          `
        : nothing
    }
  </div>
`;

/**
 * @param {string} title
 * @param {View} advice
 */
export const empty = (title, advice, shape = Inbox) => html`
  <div class="empty">
    ${icon(shape)}
    <h3>${title}</h3>
    <p>${advice}</p>
  </div>
`;

/**
 * @param {Error | undefined} error
 * @param {() => void} [retry] is offered unless the same request would be refused again
 */
export function failure(error, retry) {
  if (!error) return nothing;
  const problem = error instanceof Refusal ? error.problem : undefined;
  const passing = !problem || problem.status === 429 || problem.status >= 500;
  const reference =
    problem && (passing ? `${problem.code} · ${problem.request_id ?? ""}` : problem.rule && `Rule: ${problem.rule}`);
  return notice(
    "bad",
    captioned(sentence(error.message), reference),
    retry && passing
      ? html`
          <button type="button" @click=${retry}>Try again</button>
        `
      : undefined,
  );
}

const skeleton = html`
  <div class="skeleton" role="status" aria-label="Loading" aria-busy="true">
    <i></i>
    <i></i>
    <i></i>
  </div>
`;

/**
 * Draws a task's result, or its failure, or that it is under way.
 * @template T
 * @param {import("../core/task.js").Task<T>} task
 * @param {(value: T) => View} draw
 * @param {View} [idle] stands in until the task is first run
 * @returns {View}
 */
export function loaded(task, draw, idle = nothing) {
  if (task.error) return failure(task.error, () => task.again());
  if (task.value === undefined) return task.pending ? skeleton : idle;
  return html`
    <div class="stack loaded" aria-busy=${task.pending}>${draw(task.value)}</div>
  `;
}
