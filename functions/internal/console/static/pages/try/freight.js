import { call } from "../../core/api.js";
import { cities, sectionFacts, zones } from "../../core/lists.js";
import { exampleTrip } from "../../core/places.js";
import { Task } from "../../core/task.js";
import { fareDetails } from "../../ui/fare.js";
import { factFields, factValues } from "../../ui/fact-fields.js";
import { Form } from "../../ui/form.js";
import { failure } from "../../ui/states.js";
import { promotionFields, promotionValues } from "./promotion.js";

/** @returns {Promise<import("./page.js").Pricer | undefined>} */
export async function freight() {
  const [known, { freight: facts }] = await Promise.all([cities(), sectionFacts()]);
  if (!known[0]) return undefined;
  /** @type {Task<void>} */
  const example = new Task();
  const form = new Form({ city_code: known[0].city_code }, (name) => name === "city_code" && example.run(fillTrip));

  async function fillTrip() {
    const [pickup, drop] = exampleTrip(await zones(form.get("city_code")));
    const ends = { pickup_lat: pickup.lat, pickup_lng: pickup.lng, drop_lat: drop.lat, drop_lng: drop.lng };
    for (const [name, degrees] of Object.entries(ends)) form.set(name, String(degrees));
  }
  const vehicles = () => known.find((city) => city.city_code === form.get("city_code"))?.vehicles ?? [];

  await fillTrip();
  return {
    form,
    fields: () => [
      form.select(
        "city_code",
        "City",
        known.map((city) => [city.city_code, city.name]),
      ),
      form.select(
        "vehicle_type",
        "Vehicle",
        vehicles().map((vehicle) => [vehicle.vehicle_type, vehicle.name]),
      ),
      form.input("pickup_lat", "Pickup latitude", { type: "number" }),
      form.input("pickup_lng", "Pickup longitude", { type: "number" }),
      form.input("drop_lat", "Drop latitude", { type: "number" }),
      form.input("drop_lng", "Drop longitude", { type: "number" }),
      form.input("item_value", "Value of the goods", { type: "number", optional: true }),
      factFields(form, facts),
      promotionFields(form),
      failure(example.error),
    ],
    async price() {
      const body = {
        city_code: form.get("city_code"),
        vehicle_type: form.get("vehicle_type"),
        pickup_lat: form.number("pickup_lat"),
        pickup_lng: form.number("pickup_lng"),
        drop_lat: form.number("drop_lat"),
        drop_lng: form.number("drop_lng"),
        item_value: form.optional("item_value"),
        facts: factValues(form, facts),
        ...promotionValues(form),
      };
      const { data } = await call("POST /v1/freight/quotes", { query: { preview: true }, body });
      return { quote: data.quote, details: fareDetails(data) };
    },
  };
}
