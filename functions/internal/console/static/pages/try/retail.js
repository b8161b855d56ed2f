import { call, ifAny } from "../../core/api.js";
import { redraw } from "../../core/draw.js";
import { words } from "../../core/format.js";
import { can } from "../../core/session.js";
import { Plus, X } from "../../lib/icons.js";
import { html, nothing } from "../../lib/lit.js";
import { Form } from "../../ui/form.js";
import { icon, iconButton } from "../../ui/icon.js";
import { notice } from "../../ui/states.js";

const itemFields = ["productId", "sku", "warehouseId", "quantity"];

/** @returns {Promise<import("./page.js").Pricer | undefined>} */
export async function retail() {
  const known = can("write")
    ? ((await ifAny(call("GET /v1/pricing/base-prices", { query: { status: "active" } })))?.data ?? [])
    : [];
  if (can("write") && known.length === 0) return undefined;
  const form = new Form();
  let items = 0;

  function add() {
    const example = known[items % known.length];
    const values = [example?.productId, example?.sku, example?.warehouseId, "2"];
    itemFields.forEach((name, n) => form.set(`items[${items}].${name}`, values[n]));
    items++;
  }

  /** @param {number} gone */
  function remove(gone) {
    for (let i = gone + 1; i < items; i++)
      for (const name of itemFields) form.set(`items[${i - 1}].${name}`, form.get(`items[${i}].${name}`));
    items--;
    redraw();
  }

  /** @param {number} i */
  const item = (i) => html`
    <fieldset class="fields">
      <legend>Item ${i + 1} ${items > 1 ? iconButton(X, `Remove item ${i + 1}`, () => remove(i)) : nothing}</legend>
      ${form.input(`items[${i}].productId`, "Product", { suggest: [...new Set(known.map((price) => price.productId))] })}
      ${form.input(`items[${i}].sku`, "SKU", { optional: true })} ${form.input(`items[${i}].warehouseId`, "Warehouse")}
      ${form.input(`items[${i}].quantity`, "Quantity", { type: "number" })}
    </fieldset>
  `;

  add();
  return {
    form,
    fields: () => [
      Array.from({ length: items }, (_, i) => item(i)),
      html`
        <button type="button" class="wide" @click=${add}>${icon(Plus)} Add an item</button>
      `,
      form.input("customerId", "Customer", { optional: true }),
      form.input("customerTier", "Customer tier", { optional: true }),
      form.input("couponCode", "Coupon", { optional: true }),
      form.input("context.currency", "Currency", { optional: true }),
    ],
    async price() {
      const { quote, pricing } = (
        await call("POST /v1/pricing/calculate", { query: { preview: true }, body: request(form, items) })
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
 * @param {number} items
 * @returns {Api<"RetailRequest">}
 */
const request = (form, items) => ({
  items: Array.from({ length: items }, (_, i) => ({
    productId: form.get(`items[${i}].productId`),
    sku: form.optional(`items[${i}].sku`),
    warehouseId: form.get(`items[${i}].warehouseId`),
    quantity: form.number(`items[${i}].quantity`),
  })),
  customerId: form.optional("customerId"),
  customerTier: form.optional("customerTier"),
  couponCode: form.optional("couponCode"),
  context: { currency: form.optional("context.currency") },
});
