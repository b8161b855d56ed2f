import { remember } from "../../core/address.js";
import { call, gather } from "../../core/api.js";
import { capital } from "../../core/format.js";
import { Task } from "../../core/task.js";
import { html } from "../../lib/lit.js";
import { Form } from "../../ui/form.js";
import { loaded } from "../../ui/states.js";
import { unset } from "../../ui/unset.js";
import { results } from "./results.js";

/** @param {Api<"ExperimentsExperiment">} experiment */
const key = ({ kind, name }) => `${kind}/${name}`;

/** @type {Page["open"]} */
export function open(params) {
  const content = Task.of(async () => {
    const known = await gather("GET /v1/experiments", {});
    const first = known.find((one) => key(one) === params.get("experiment")) ?? known[0];
    return first ? chooser(known, first) : () => unset("experiments", "delivery.areas or retail.experiments");
  });
  return () => loaded(content, (draw) => draw());
}

/**
 * @param {Api<"ExperimentsExperiment">[]} known
 * @param {Api<"ExperimentsExperiment">} first
 * @returns {Draw}
 */
function chooser(known, first) {
  const form = new Form({ experiment: key(first) }, () => {
    remember({ experiment: form.get("experiment") });
    report.again();
  });
  const report = Task.of(async () => {
    const { kind, name } = known.find((one) => key(one) === form.get("experiment")) ?? first;
    return (await call("GET /v1/experiments/{kind}/{name}", { path: { kind, name } })).data;
  });
  return () => html`
    <div class="toolbar">
      ${form.select(
        "experiment",
        "Experiment",
        known.map((one) => [key(one), `${capital(one.kind)}: ${one.name}`]),
      )}
    </div>
    ${loaded(report, results)}
  `;
}
