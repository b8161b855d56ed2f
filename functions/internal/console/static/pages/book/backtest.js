import { call } from "../../core/api.js";
import { mount, redraw } from "../../core/draw.js";
import { count } from "../../core/format.js";
import { now } from "../../core/session.js";
import { Task } from "../../core/task.js";
import { day, iso } from "../../core/time.js";
import { html, nothing } from "../../lib/lit.js";
import { Form } from "../../ui/form.js";
import { card, meter, note } from "../../ui/panels.js";
import { loaded, notice } from "../../ui/states.js";
import { report } from "./report.js";

/** By their length in days. @type {Choice[]} */
const periods = [
  ["7", "Last 7 days"],
  ["1", "Last 24 hours"],
  ["30", "Last 30 days"],
  ["", "All that are kept"],
];

/** @type {Choice[]} */
const kinds = [
  ["", "All"],
  ["delivery", "Delivery"],
  ["freight", "Freight"],
  ["stay", "Hotel stays"],
  ["retail", "Retail"],
  ["tariff", "Tariffs"],
];

/**
 * Prices past quotes again under the draft.
 * @param {import("./draft.js").Draft} draft
 * @param {import("./review.js").Review} review
 * @returns {Draw}
 */
export function backtest(draft, review) {
  const form = new Form({ days: "7" });
  /** @type {Task<{files: unknown, result: Api<"BacktestReport">}>} */
  const task = new Task();
  /** The run that is under way, which ends at its next stretch once this is another. @type {{soFar?: Api<"BacktestReport">} | undefined} */
  let running;

  async function run() {
    const [{ files }, days] = [draft, form.number("days")];
    const request = { files, kind: form.optional("kind"), since: days ? iso(now() - days * day) : undefined };
    /** @type {NonNullable<typeof running>} */
    const mine = (running = {});
    do {
      mine.soFar = (await call("POST /v1/book/backtest", { body: { ...request, so_far: mine.soFar } })).data;
      redraw();
    } while (mine.soFar.next && running === mine);
    return { files, result: mine.soFar };
  }

  function stop() {
    running = undefined;
    task.clear();
  }

  const progress = () => html`
    ${meter("Progress", (running?.soFar?.next?.percent ?? 0) / 100)}
    <div class="row" aria-busy="true">
      ${note(`${count(running?.soFar?.quotes ?? 0, "quote")} priced so far.`)}
      <button class="link" @click=${stop}>Stop</button>
    </div>
  `;
  const outcome = () =>
    loaded(
      task,
      ({ files, result }) => [
        files === draft.files ? nothing : notice("info", "The draft has changed since this backtest. Run it again."),
        report(result),
      ],
      note("See what past quotes would have cost under your draft. Nothing is stored or changed."),
    );

  return () =>
    card(
      "Backtest",
      html`
        <form class="toolbar" ${mount([draft.base], () => stop)} @submit=${form.submit(() => task.run(run))}>
          ${form.select("days", "Quotes from", periods)} ${form.select("kind", "Pricer", kinds)}
          <button ?disabled=${!review.ready}>Run backtest</button>
        </form>
        ${task.pending ? progress() : outcome()}
      `,
    );
}
