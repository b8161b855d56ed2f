// The parts of a form's fields that hold no state.
import { html, live, nothing } from "../lib/lit.js";

/** @type {(label: string, control: View, remark: View) => View} */
export const field = (label, control, remark) => html`
  <label class="field">
    <span>${label}</span>
    ${control}${remark}
  </label>
`;

/** @type {(text: string | undefined, style?: string) => View} */
export const smallPrint = (text, style) =>
  text
    ? html`
        <small class=${style ?? nothing}>${text}</small>
      `
    : nothing;

/** @type {(choices: readonly Choice[], chosen?: string) => View} */
export const options = (choices, chosen) =>
  choices.map(
    ([value, text]) => html`
      <option value=${value} .selected=${live(value === chosen)}>${text}</option>
    `,
  );

/** @type {(id: string, choices: readonly Choice[]) => View} */
export const suggestions = (id, choices) => html`
  <datalist id=${id}>${options(choices)}</datalist>
`;
