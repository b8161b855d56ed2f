import { call, gather } from "../../core/api.js";
import { capital, money, number, words } from "../../core/format.js";
import { named, properties, sectionFacts } from "../../core/lists.js";
import { daysAhead } from "../../core/time.js";
import { factFields, factValues } from "../../ui/fact-fields.js";
import { Form } from "../../ui/form.js";

const mostChildren = 100;

/** @returns {Promise<import("./page.js").Pricer | undefined>} */
export async function stay() {
  const [known, published, { stays: facts }] = await Promise.all([
    properties(),
    gather("GET /v1/stays/rate-plans", { query: { status: "published" } }),
    sectionFacts(),
  ]);
  if (known.length === 0) return undefined;
  const form = new Form({
    propertyId: published[0]?.propertyId,
    "stayWindow.start": daysAhead(14),
    "stayWindow.end": daysAhead(17),
    "occupants[0].adults": "2",
  });
  const rooms = () => known.find(({ id }) => id === form.get("propertyId"))?.roomTypes.filter((room) => !room.disabled) ?? [];
  const plans = () => published.filter((plan) => plan.propertyId === form.get("propertyId"));
  const channels = () => [...new Set(plans().flatMap((plan) => plan.channelScope))];
  return {
    form,
    fields: () => [
      form.select("propertyId", "Property", named(known)),
      form.select("roomTypeIds[0]", "Room", named(rooms())),
      form.input("stayWindow.start", "Arrival", { type: "date" }),
      form.input("stayWindow.end", "Departure", { type: "date" }),
      form.input("occupants[0].adults", "Adults", { type: "number" }),
      form.input("occupants[0].children", "Children", { type: "number", optional: true }),
      ages(form).map((name, i) => form.input(name, `Age of child ${i + 1}`, { type: "number", optional: !hasAges(form) })),
      form.select(
        "channel",
        "Channel",
        channels().map((channel) => [channel, channel === "ota" ? "OTA" : words(channel)]),
      ),
      form.select("ratePlanHint", "Rate plan", [["", "Best ranked"], ...named(plans())]),
      form.input("promoCode", "Promotion code", { optional: true }),
      form.input("loyaltyTier", "Loyalty tier", { optional: true }),
      form.input("displayCurrency", "Also show in", { optional: true, placeholder: "EUR" }),
      factFields(form, facts),
    ],
    async price() {
      const body = { ...request(form), facts: factValues(form, facts) };
      const { data } = await call("POST /v1/stays/quotes", { query: { preview: true }, body });
      const { quote, refundability: refund, deposit, display } = data;
      return {
        quote,
        details: [
          ["Rate plan", published.find(({ id }) => id === data.ratePlanId)?.name ?? data.ratePlanId],
          ["Refund", refund.refundable ? `${number(refund.percent)}%` : "None"],
          ["Deposit", deposit && money(deposit.amount, quote.currency)],
          ["Includes", capital(data.inclusions.join(", "))],
          ["Shown as", display && money(display.total, display.currency)],
        ],
      };
    },
  };
}

/** The names of the fields for the children's ages. @param {Form} form */
const ages = (form) =>
  Array.from({ length: Math.min(form.number("occupants[0].children"), mostChildren) }, (_, i) => `occupants[0].childAges[${i}]`);

/** Ages are given for every child or for none. @param {Form} form */
const hasAges = (form) => ages(form).some((name) => form.get(name));

/**
 * @param {Form} form
 * @returns {Api<"StayRequest">}
 */
const request = (form) => ({
  propertyId: form.get("propertyId"),
  roomTypeIds: [form.get("roomTypeIds[0]")],
  stayWindow: { start: form.get("stayWindow.start"), end: form.get("stayWindow.end") },
  occupants: [
    {
      adults: form.number("occupants[0].adults"),
      children: form.number("occupants[0].children"),
      childAges: hasAges(form) ? ages(form).map((name) => form.number(name)) : undefined,
    },
  ],
  channel: form.get("channel"),
  ratePlanHint: form.optional("ratePlanHint"),
  promoCode: form.optional("promoCode"),
  loyaltyTier: form.optional("loyaltyTier"),
  displayCurrency: form.optional("displayCurrency"),
});
