import { remember } from "../../core/address.js";
import { call } from "../../core/api.js";
import { cities, sectionFacts, zones } from "../../core/lists.js";
import { exampleTrip } from "../../core/places.js";
import { Task } from "../../core/task.js";
import { MapPinned } from "../../lib/icons.js";
import { html, nothing } from "../../lib/lit.js";
import { factFields, factValues } from "../../ui/fact-fields.js";
import { Form } from "../../ui/form.js";
import { card } from "../../ui/panels.js";
import { empty, loaded } from "../../ui/states.js";
import { unset } from "../../ui/unset.js";
import { fares } from "./fares.js";
import { ZoneMap } from "./zone-map.js";

/** @type {Page["open"]} */
export function open(params) {
  const content = Task.of(async () => {
    const known = await cities();
    const city = known.find(({ city_code }) => city_code === params.get("city")) ?? known[0];
    return city ? chooser(known, city.city_code) : () => unset("freight cities", "freight");
  });
  return () => loaded(content, (draw) => draw());
}

/**
 * @param {Api<"FreightquoteCity">[]} known
 * @param {string} first
 * @returns {Draw}
 */
function chooser(known, first) {
  const form = new Form({ city: first }, () => {
    remember({ city: form.get("city") });
    content.again();
  });
  const content = Task.of(async () => {
    const code = form.get("city");
    const [shapes, { freight: facts }] = await Promise.all([zones(code), sectionFacts()]);
    return trip(code, known.find((city) => city.city_code === code)?.vehicles ?? [], shapes, facts);
  });
  return () => [
    html`
      <div class="toolbar">
        ${form.select(
          "city",
          "City",
          known.map((city) => [city.city_code, city.name]),
        )}
      </div>
    `,
    loaded(content, (draw) => draw()),
  ];
}

/**
 * @param {string} city
 * @param {Api<"FreightVehicle">[]} vehicles
 * @param {Api<"FreightquoteZones">} shapes
 * @param {Api<"AdminFacts">["freight"]} facts
 * @returns {Draw}
 */
function trip(city, vehicles, shapes, facts) {
  /** @type {Task<Api<"FreightquoteFare">[]>} */
  const offers = new Task();
  const drawFares = fares(vehicles);
  const form = new Form();
  form.blame = () => offers.error;
  const map = new ZoneMap(shapes, price);

  /** @param {readonly import("../../core/places.js").Place[]} ends */
  function price([pickup, drop]) {
    if (!pickup || !drop) {
      offers.clear();
      return;
    }
    const ends = { pickup_lat: pickup.lat, pickup_lng: pickup.lng, drop_lat: drop.lat, drop_lng: drop.lng };
    const body = { city_code: city, ...ends, facts: factValues(form, facts) };
    offers.run(async () => (await call("POST /v1/freight/quotes/all", { query: { preview: true }, body })).data.quotes);
  }

  const particulars = () => html`
    <form class="stack" @submit=${form.submit(() => price(map.ends))}>
      <div class="fields">${factFields(form, facts)}</div>
      <button ?disabled=${map.ends.length < 2}>Update the fares</button>
    </form>
  `;
  const prompt = () =>
    empty(
      map.ends.length ? "Now choose the drop" : "Choose a pickup",
      "Click the map, or move it with the arrow keys and press Enter.",
      MapPinned,
    );
  const action = () =>
    map.ends.length
      ? html`
          <button @click=${() => map.setEnds([])}>Clear</button>
        `
      : html`
          <button @click=${() => map.setEnds(exampleTrip(shapes))}>Use an example</button>
        `;
  return () => html`
    <div class="split atlas">
      ${map.draw()}
      <div class="stack">
        ${facts ? card("Facts", particulars()) : nothing}
        <div aria-live="polite">${card("Fares", loaded(offers, drawFares, prompt()), action())}</div>
      </div>
    </div>
  `;
}
