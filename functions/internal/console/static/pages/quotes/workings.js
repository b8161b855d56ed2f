import { call } from "../../core/api.js";
import { count, money, sentence } from "../../core/format.js";
import { Task } from "../../core/task.js";
import { html, nothing } from "../../lib/lit.js";
import { captioned, card, note } from "../../ui/panels.js";
import { failure, notice } from "../../ui/states.js";

/**
 * How a stored quote's formulas were worked out, and why the other rules did not apply. A quote with neither shows nothing.
 * @param {string} id
 * @returns {Draw}
 */
export function workings(id) {
  const task = Task.of(async () => (await call("POST /v1/quotes/{id}/explain", { path: { id } })).data);
  return () => {
    if (task.error)
      return card(
        "Rules",
        failure(task.error, () => task.again()),
      );
    if (!task.value?.steps.length) return nothing;
    const { steps, omitted, identical, quote } = task.value;
    /** @type {(title: string, applied: boolean) => View} */
    function section(title, applied) {
      const some = steps.filter((one) => one.applied === applied).map((one) => step(one, quote.currency));
      const list = html`
        <ul class="steps" aria-label=${title}>
          ${some}
        </ul>
      `;
      return some.length ? card(title, list) : nothing;
    }
    return [
      identical ? nothing : notice("warn", "The rules below are those of a replay, which differs from the stored quote."),
      section("Rules that applied", true),
      section("Rules that did not apply", false),
      omitted ? note(`The explanation is too long, and leaves out ${count(omitted, "step")}.`) : nothing,
    ];
  };
}

/** @type {(step: Api<"ChargeStep">, currency: string) => View} */
const step = ({ label, unit, rule, amount, reason, workings = [] }, currency) => html`
  <li>
    <div>${captioned(unit ? `${label} · ${unit}` : label, reason && sentence(reason))}</div>
    <span class="figure">${amount && money(amount, currency)}</span>
    <code>${rule}</code>
    ${
      workings.length
        ? html`
            <dl>${workings.map(working)}</dl>
          `
        : nothing
    }
  </li>
`;

/**
 * A formula, then with its values, then its result, less any that only repeats the one before.
 * @param {Api<"FormulaWorking">} working
 */
function working({ name, formula, filled, result }) {
  const isLookUp = name === formula;
  const stages = [...new Set([formula, filled, result])].map(
    (text, i) => html`
      <span>${i ? "→ " : ""}${text}</span>
    `,
  );
  return html`
    <dt>${isLookUp ? "table" : name}</dt>
    <dd>${stages}</dd>
  `;
}
