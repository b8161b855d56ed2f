import { remember } from "../../core/address.js";
import { reveal } from "../../core/draw.js";
import { Task } from "../../core/task.js";
import { Calculator } from "../../lib/icons.js";
import { html } from "../../lib/lit.js";
import { card, facts, note, panel } from "../../ui/panels.js";
import { total } from "../../ui/quote.js";
import { empty, loaded } from "../../ui/states.js";
import { switcher } from "../../ui/switcher.js";
import { unset } from "../../ui/unset.js";
import { waterfall } from "../../ui/waterfall.js";
import { booking } from "./booking.js";
import { delivery } from "./delivery.js";
import { freight } from "./freight.js";
import { retail } from "./retail.js";
import { stay } from "./stay.js";
import { tariff } from "./tariff.js";

/**
 * @typedef {{quote: Api<"Quote">, details: import("../../ui/panels.js").Fact[], remarks?: View}} Priced
 * @typedef {{form: import("../../ui/form.js").Form, fields: Draw, price: () => Promise<Priced>}} Pricer
 */

/** Each `prepare` fills a form from the tenant's own book, or gives undefined if that has nothing to price. */
const kinds = /** @type {const} */ ([
  { id: "delivery", title: "Delivery", things: "delivery areas", prepare: delivery },
  { id: "freight", title: "Freight", things: "freight cities", prepare: freight },
  { id: "stays", title: "Hotel", things: "properties", prepare: stay },
  { id: "retail", title: "Retail", things: "warehouses with priced products", prepare: retail },
  { id: "booking", title: "Booking", things: "bookable products", prepare: booking },
  { id: "tariffs", title: "Tariff", things: "tariffs", prepare: tariff },
]);

/** @type {Page["open"]} */
export function open(params) {
  /** @type {Task<Draw>} */
  const content = new Task();
  let current = "";

  /** @param {string | null} id */
  function choose(id) {
    const kind = kinds.find((one) => one.id === id) ?? kinds[0];
    remember({ kind: (current = kind.id) });
    content.clear();
    content.run(async () => {
      const pricer = await kind.prepare();
      return pricer ? workbench(pricer) : () => unset(kind.things, kind.id);
    });
  }

  choose(params.get("kind"));
  return () => [
    switcher(
      "Pricer",
      kinds.map(({ id, title }) => [id, title]),
      current,
      choose,
    ),
    loaded(content, (draw) => draw()),
  ];
}

/**
 * @param {Pricer} pricer
 * @returns {Draw}
 */
function workbench({ form, fields, price }) {
  /** @type {Task<Priced>} */
  const answer = new Task();
  form.blame = () => answer.error;
  const request = () => html`
    <form class="stack" @submit=${form.submit(() => answer.run(price))}>
      <div class="fields">${fields()}</div>
      <button class="primary" aria-busy=${answer.pending}>Get a price</button>
      ${note("This is a preview under the book in force. Nothing is stored or held.")}
    </form>
  `;
  const idle = empty("No price yet", "Get a price to see each line that goes into it.", Calculator);
  return () => html`
    <div class="split">
      ${card("Request", request())}
      <div aria-live="polite" ${reveal(answer.value ?? answer.error)}>${panel(loaded(answer, result, idle))}</div>
    </div>
  `;
}

/** @param {Priced} priced */
const result = ({ quote, details, remarks }) => html`
  <header>
    <h2 class="row">${total(quote)}</h2>
  </header>
  ${remarks} ${waterfall(quote)} ${facts([...details, ["Book version", quote.book_version]])}
`;
