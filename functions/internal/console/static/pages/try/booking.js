import { call, ifAny } from "../../core/api.js";
import { words } from "../../core/format.js";
import { named, sectionFacts } from "../../core/lists.js";
import { can } from "../../core/session.js";
import { daysAhead } from "../../core/time.js";
import { factFields, factValues } from "../../ui/fact-fields.js";
import { Form, plain } from "../../ui/form.js";
import { promotionFields, promotionValues } from "./promotion.js";

/** Offered where the token cannot read the book. */
const usualHeads = ["adult", "child", "elderly"];

/** @returns {Promise<import("./page.js").Pricer | undefined>} */
export async function booking() {
  const edition = can("write")
    ? await ifAny(call("GET /v1/book/versions/{version}", { path: { version: "latest" } }))
    : undefined;
  const products = edition?.data.book.booking?.products ?? {};
  const ids = Object.keys(products);
  if (can("write") && ids.length === 0) return undefined;
  const { booking: facts } = await sectionFacts();
  const form = new Form({ product_id: ids[0], "booking_dates[0]": daysAhead(14) });
  const product = () => products[form.get("product_id")];
  const heads = () => (edition ? Object.keys(product()?.prices ?? {}) : usualHeads);
  form.set(`heads.${heads()[0] ?? ""}`, "2");

  /** @type {(name: string, label: string, options?: Record<string, {name?: string}>) => View} */
  const extra = (name, label, options = {}) =>
    edition
      ? form.select(name, label, [["", "None"], ...named(Object.entries(options).map(([id, { name }]) => ({ id, name })))])
      : form.input(name, label, { optional: true });

  return {
    form,
    fields: () => [
      edition
        ? form.select("product_id", "Product", plain(ids))
        : form.input("product_id", "Product", { type: "number", hint: "Your token cannot list them." }),
      form.input("booking_dates[0]", "Date", { type: "date" }),
      extra("package_tier", "Package", product()?.package_tiers),
      extra("addons[0].addon_id", "Add-on", product()?.addons),
      heads().map((head) =>
        form.input(`heads.${head}`, `${words(head)} tickets`, { type: "number", optional: true, placeholder: "0" }),
      ),
      factFields(form, facts),
      promotionFields(form),
    ],
    async price() {
      const addon = form.get("addons[0].addon_id");
      const body = {
        product_id: form.number("product_id"),
        booking_dates: [form.get("booking_dates[0]")],
        customer_breakdown: heads()
          .map((head) => ({ customer_type: head, count: form.number(`heads.${head}`) }))
          .filter(({ count }) => count !== 0),
        package_tier: form.optional("package_tier"),
        addons: addon ? [{ addon_id: addon }] : [],
        facts: factValues(form, facts),
        ...promotionValues(form),
      };
      const { quote, breakdown } = await call("POST /pricing/calculate", { query: { preview: true }, body });
      return { quote, details: [["Kind of day", words(breakdown.per_customer_costs[0]?.dates[0]?.day_type ?? "")]] };
    },
  };
}
