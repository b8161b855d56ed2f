import { call, ifAny } from "../../core/api.js";
import { words } from "../../core/format.js";
import { sectionFacts } from "../../core/lists.js";
import { can } from "../../core/session.js";
import { factFields, factValues } from "../../ui/fact-fields.js";
import { Form } from "../../ui/form.js";
import { elements, listField } from "../../ui/list-field.js";
import { notice } from "../../ui/states.js";

const itemFields = ["productId", "sku", "warehouseId", "quantity"];

/** @returns {Promise<import("./page.js").Pricer | undefined>} */
export async function retail() {
  const known = can("write")
    ? ((await ifAny(call("GET /v1/pricing/base-prices", { query: { status: "active" } })))?.data ?? [])
    : [];
  if (can("write") && known.length === 0) return undefined;
  const facts = await sectionFacts();
  const form = new Form({ items: "1" });

  /** @type {(item: string, index: number) => void} */
  function fillIn(item, index) {
    const example = known[index % known.length];
    const values = [example?.productId, example?.sku, example?.warehouseId, "2"];
    itemFields.forEach((name, n) => form.set(`${item}.${name}`, values[n]));
  }

  /** @param {string} item */
  const element = (item) => [
    form.input(`${item}.productId`, "Product", { suggest: [...new Set(known.map((price) => price.productId))] }),
    form.input(`${item}.sku`, "SKU", { optional: true }),
    form.input(`${item}.warehouseId`, "Warehouse"),
    form.input(`${item}.quantity`, "Quantity", { type: "number" }),
    factFields(form, facts.retail_items, { at: `${item}.facts` }),
  ];

  fillIn("items[0]", 0);
  return {
    form,
    fields: () => [
      listField(form, "items", { noun: "Item", verb: "Add an item", least: 1, element, added: fillIn }),
      form.input("customerId", "Customer", { optional: true }),
      form.input("customerTier", "Customer tier", { optional: true }),
      form.input("couponCode", "Coupon", { optional: true }),
      form.input("context.currency", "Currency", { optional: true }),
      factFields(form, facts.retail),
    ],
    async price() {
      const { quote, pricing } = (
        await call("POST /v1/pricing/calculate", { query: { preview: true }, body: request(form, facts) })
      ).data;
      return {
        quote,
        details: [
          ["Offers applied", [...pricing.appliedPromotions, ...pricing.appliedCoupons].map(({ name }) => name).join(", ")],
        ],
        remarks: pricing.rejectedCoupons.map(({ code, reason }) =>
          notice("warn", `The coupon ${code} was not applied: ${words(reason).toLowerCase()}.`),
        ),
      };
    },
  };
}

/**
 * @param {Form} form
 * @param {Api<"AdminFacts">} facts
 * @returns {Api<"RetailRequest">}
 */
const request = (form, facts) => ({
  items: elements(form, "items").map((item) => ({
    productId: form.get(`${item}.productId`),
    sku: form.optional(`${item}.sku`),
    warehouseId: form.get(`${item}.warehouseId`),
    quantity: form.number(`${item}.quantity`),
    facts: factValues(form, facts.retail_items, { at: `${item}.facts` }),
  })),
  facts: factValues(form, facts.retail),
  customerId: form.optional("customerId"),
  customerTier: form.optional("customerTier"),
  couponCode: form.optional("couponCode"),
  context: { currency: form.optional("context.currency") },
});
