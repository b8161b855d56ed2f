import { remember } from "../../core/address.js";
import { call, ifAny } from "../../core/api.js";
import { capital, money } from "../../core/format.js";
import { can } from "../../core/session.js";
import { Task } from "../../core/task.js";
import { moment, relative } from "../../core/time.js";
import { ReceiptText } from "../../lib/icons.js";
import { html } from "../../lib/lit.js";
import { Form } from "../../ui/form.js";
import { captioned, card, panel } from "../../ui/panels.js";
import { status } from "../../ui/quote.js";
import { empty, loaded } from "../../ui/states.js";
import { table } from "../../ui/table.js";
import { explanation } from "./explanation.js";

/** @typedef {Api<"QuotesRecord">} Stored */

/** @type {Page["open"]} */
export function open(params) {
  const form = new Form({ id: params.get("id") ?? "" });
  /** @type {Task<{id?: string, draw: Draw}>} */
  const shown = new Task();

  /** @param {Stored} record */
  const explained = (record) => ({ id: record.quote.id, draw: explanation(record) });

  function search() {
    const id = form.get("id");
    remember({ id });
    shown.run(async () => {
      const record = await find(id);
      return record
        ? explained(record)
        : {
            draw: () =>
              panel(empty("Nothing found", `No quote or order has the id “${id}”. Old quotes are removed after a time.`)),
          };
    });
  }

  /** @param {Stored} record */
  function choose(record) {
    remember({ id: record.quote.id ?? "" });
    shown.run(() => Promise.resolve(explained(record)));
    scrollTo(0, 0);
  }

  async function listRecent() {
    const { data } = await call("GET /v1/recent-quotes", {});
    const [newest] = data;
    if (newest && !form.get("id")) shown.run(() => Promise.resolve(explained(newest)));
    return data;
  }

  const recent = can("write") ? Task.of(listRecent) : undefined;
  if (form.get("id")) search();
  const idle = panel(empty("Find a quote", "Enter the id of a quote, or of a delivery order.", ReceiptText));
  return () => html`
    <form class="toolbar" role="search" @submit=${form.submit(search)}>
      <div class="grow">${form.input("id", "Quote or order id", { placeholder: "qte_…" })}</div>
      <button class="primary">Find</button>
    </form>
    <div class=${recent ? "split flipped" : ""}>
      <div>${loaded(shown, ({ draw }) => draw(), idle)}</div>
      ${
        recent &&
        card(
          "Newest quotes",
          loaded(recent, (records) => list(records, shown.value?.id, choose)),
        )
      }
    </div>
  `;
}

/**
 * An order's id can be any text, even one that looks like a quote's.
 * @param {string} id
 */
async function find(id) {
  const quote = /^qte_\w+$/.test(id) ? await ifAny(call("GET /v1/quotes/{id}", { path: { id } })) : undefined;
  return (quote ?? (await ifAny(call("GET /v1/quotes/by-order", { query: { order_id: id } }))))?.data;
}

/**
 * @param {Stored[]} records
 * @param {string | undefined} current
 * @param {(record: Stored) => void} choose
 */
function list(records, current, choose) {
  if (records.length === 0) return empty("No quotes yet", "Those that your apps ask for appear here.");
  /** @param {Stored} record */
  const opener = (record) => html`
    <button class="link" @click=${() => choose(record)}>${capital(record.quote.kind)}</button>
  `;
  /** @param {string} time */
  const age = (time) => html`
    <time title=${moment(time)}>${relative(time)}</time>
  `;
  return table(
    records,
    [
      { title: "Quote", cell: (record) => captioned(opener(record), age(record.quote.created_at ?? "")) },
      { title: "Status", cell: ({ quote }) => status(quote) },
      { title: "Total", figure: true, cell: ({ quote }) => money(quote.total, quote.currency) },
    ],
    ({ quote }) => quote.id === current,
  );
}
