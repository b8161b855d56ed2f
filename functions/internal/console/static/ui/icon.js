import { createElement } from "../lib/icons.js";
import { guard, html } from "../lib/lit.js";

/** @param {import("../lib/icons.js").IconNode} shape */
export const icon = (shape) => html`
  ${guard([shape], () => createElement(shape, { class: "icon", "aria-hidden": "true" }))}
`;

/**
 * @param {import("../lib/icons.js").IconNode} shape
 * @param {string} label
 * @param {(event: Event) => void} press
 */
export const iconButton = (shape, label, press) => html`
  <button type="button" class="quiet square" aria-label=${label} title=${label} @click=${press}>${icon(shape)}</button>
`;
