import { link } from "../../core/address.js";
import { call } from "../../core/api.js";
import { capital, money } from "../../core/format.js";
import { can } from "../../core/session.js";
import { Task } from "../../core/task.js";
import { moment } from "../../core/time.js";
import { html, nothing } from "../../lib/lit.js";
import { card, facts, note } from "../../ui/panels.js";
import { explainLink, status, total } from "../../ui/quote.js";
import { loaded, notice } from "../../ui/states.js";
import { waterfall } from "../../ui/waterfall.js";
import { workings } from "./workings.js";

/**
 * A stored quote: its lines, its life, its rules, and all that it was priced from.
 * @param {Api<"QuotesRecord">} record
 * @returns {Draw}
 */
export function explanation(record) {
  const { quote } = record;
  /** @type {Task<Api<"Replay">>} */
  const replay = new Task();
  const again = () => replay.run(async () => (await call("POST /v1/quotes/{id}/replay", { path: { id: quote.id ?? "" } })).data);
  const rules = can("write") ? workings(quote.id ?? "") : undefined;
  return () => [
    card(
      html`
        <span class="row">${total(quote)} ${status(quote)}</span>
      `,
      [loaded(replay, verdict), waterfall(quote), life(record)],
      html`
        <button aria-busy=${replay.pending} @click=${again}>Replay</button>
      `,
    ),
    rules?.(),
    card("Request", recorded(record.request, "The request was empty.")),
    card("Inputs", recorded(record.inputs, "This quote needed only its request and the price book.")),
  ];
}

/** @param {Api<"Replay">} replay */
function verdict({ identical, quote, corrections, refusal }) {
  if (identical)
    return notice(
      "good",
      `Priced again from book version ${quote.book_version ?? ""} and the stored inputs, every line is the same.`,
    );
  const outcome = refusal
    ? `The request would now be refused: ${refusal}.`
    : `The replay differs, and comes to ${money(quote.total, quote.currency)}. Its lines are first, and the stored ones under them.`;
  const reason = html`
    <p>The quote keeps its price. These corrections have been made since:</p>
    <ul>
      ${corrections?.map(
        (correction) => html`
          <li>${correction}</li>
        `,
      )}
    </ul>
  `;
  return [corrections ? notice("warn", [outcome, reason]) : notice("bad", outcome), refusal ? nothing : waterfall(quote)];
}

/** @param {Api<"QuotesRecord">} record */
function life({ quote, order_id, reference, replaced_by, closed_at }) {
  const version = quote.book_version;
  return facts([
    ["Pricer", capital(quote.kind)],
    [
      "Book version",
      version && can("write")
        ? html`
            <a href=${link("history", { version })}>Version ${version}</a>
          `
        : version,
    ],
    ["Made", quote.created_at && moment(quote.created_at)],
    closed_at ? [capital(quote.status ?? ""), moment(closed_at)] : ["Holds until", quote.expires_at && moment(quote.expires_at)],
    [
      "Quote",
      html`
        <code>${quote.id}</code>
      `,
    ],
    [
      "Order",
      order_id &&
        html`
          <code>${order_id}</code>
        `,
    ],
    [
      "Redeemed for",
      reference &&
        html`
          <code>${reference}</code>
        `,
    ],
    ["Replaced by", replaced_by && explainLink(replaced_by, "A later quote")],
  ]);
}

/**
 * Shows any JSON as a list of its values by path.
 * @param {unknown} json
 * @param {string} otherwise
 */
function recorded(json, otherwise) {
  const rows = leaves(json, "").map(
    ([path, value]) => html`
      <div>
        <dt>${path}</dt>
        <dd>${value}</dd>
      </div>
    `,
  );
  return rows.length
    ? html`
        <dl class="recorded" tabindex=${rows.length > 12 ? 0 : nothing}>${rows}</dl>
      `
    : note(otherwise);
}

/**
 * @param {unknown} json
 * @param {string} path
 * @returns {[path: string, value: string][]}
 */
function leaves(json, path) {
  if (json === null || json === undefined) return [];
  if (typeof json !== "object") return [[path, typeof json === "string" ? json : JSON.stringify(json)]];
  return Object.entries(json).flatMap(([key, value]) =>
    leaves(value, Array.isArray(json) ? `${path}[${key}]` : `${path}${path && "."}${key}`),
  );
}
