// A promotion's code, and the customer whose uses of it are counted.

/** @param {import("../../ui/form.js").Form} form */
export const promotionFields = (form) => [
  form.input("customer_id", "Customer", { optional: true }),
  form.input("promo_code", "Promotion code", { optional: true }),
];

/** @param {import("../../ui/form.js").Form} form */
export const promotionValues = (form) => ({ customer_id: form.optional("customer_id"), promo_code: form.optional("promo_code") });
