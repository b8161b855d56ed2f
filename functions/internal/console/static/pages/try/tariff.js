import { call, gather } from "../../core/api.js";
import { named } from "../../core/lists.js";
import { instant } from "../../core/time.js";
import { factFields, factValues, zoneHint } from "../../ui/fact-fields.js";
import { Form } from "../../ui/form.js";
import { promotionFields, promotionValues } from "./promotion.js";

/** @returns {Promise<import("./page.js").Pricer | undefined>} */
export async function tariff() {
  const known = await gather("GET /v1/tariffs", {});
  const [first] = known;
  if (!first) return undefined;
  // Two tariffs may mean different things by one fact's name.
  const form = new Form({}, (name) => name === "id" && form.replace("facts"));
  const chosen = () => known.find(({ id }) => id === form.get("id")) ?? first;
  return {
    form,
    fields() {
      const { facts, time_zone: zone } = chosen();
      return [
        form.select("id", "Tariff", named(known)),
        factFields(form, facts, { zone }),
        form.input("at", "Time of the price", {
          type: "datetime-local",
          optional: true,
          hint: `${zoneHint(zone)} Now unless given.`,
        }),
        promotionFields(form),
      ];
    },
    async price() {
      const [{ id, name, facts, time_zone: zone }, at] = [chosen(), form.optional("at")];
      const body = { facts: factValues(form, facts, { zone }), at: at && instant(at, zone), ...promotionValues(form) };
      const { quote } = (await call("POST /v1/tariffs/{id}/quotes", { path: { id }, query: { preview: true }, body })).data;
      return { quote, details: [["Tariff", name ?? id]] };
    },
  };
}
