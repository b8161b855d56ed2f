import { call } from "../../core/api.js";
import { factor, words } from "../../core/format.js";
import { areas, sectionFacts } from "../../core/lists.js";
import { can } from "../../core/session.js";
import { factFields, factValues } from "../../ui/fact-fields.js";
import { Form, plain } from "../../ui/form.js";

/** @returns {Promise<import("./page.js").Pricer | undefined>} */
export async function delivery() {
  const known = can("write") ? (await areas()).map((area) => area.area_id) : undefined;
  if (known?.length === 0) return undefined;
  const { delivery: facts } = await sectionFacts();
  const form = new Form({ distance_km: "3.2", user_id: "console" });
  return {
    form,
    fields: () => [
      known
        ? form.select("area_id", "Area", plain(known))
        : form.input("area_id", "Area", { hint: "Your token cannot list them." }),
      form.input("distance_km", "Distance, km", { type: "number" }),
      form.input("user_id", "User", { hint: "Picks an experiment's arm." }),
      form.input("order_id", "Order", { optional: true, hint: "Shows its fee if that is locked." }),
      factFields(form, facts),
      form.input("promo_code", "Promotion code", { optional: true }),
    ],
    async price() {
      const body = {
        area_id: form.get("area_id"),
        distance_km: form.number("distance_km"),
        user_id: form.get("user_id"),
        order_id: form.optional("order_id"),
        facts: factValues(form, facts),
        promo_code: form.optional("promo_code"),
      };
      const { quote, signals, multipliers, variant, order_id } = (
        await call("POST /api/v1/delivery-fee", { query: { preview: true }, body })
      ).data;
      return {
        quote,
        details: [
          ["Drivers online", signals.drivers_online],
          ["Pending orders", signals.pending_orders],
          ["Surge", factor(multipliers.surge)],
          ["Weather", factor(multipliers.weather)],
          ["Experiment arm", variant],
          ["Signals missing", signals.degraded.map(words).join(", ")],
          ["Order", order_id],
        ],
      };
    },
  };
}
