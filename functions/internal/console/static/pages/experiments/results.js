import { intervals } from "../../charts/intervals.js";
import { money, number, percent, roughly } from "../../core/format.js";
import { moment } from "../../core/time.js";
import { FlaskConical } from "../../lib/icons.js";
import { html, nothing } from "../../lib/lit.js";
import { badge, captioned, card, facts, note, panel } from "../../ui/panels.js";
import { empty, notice } from "../../ui/states.js";
import { table } from "../../ui/table.js";

/** @typedef {Api<"ExperimentsArmReport">} Arm */

/** @param {Api<"ExperimentsReport">} report */
export function results(report) {
  const { arms, sample_ratio, window, since, until } = report;
  if (arms.every((arm) => arm.quotes === 0)) {
    return panel(
      empty(
        "No results yet",
        "A quote is counted a few minutes after its lock has run out, whether or not it was redeemed.",
        FlaskConical,
      ),
    );
  }
  const design = facts([
    ["Assigned", window ? `By window of ${window}` : "By user"],
    ["Counted from", since && moment(since)],
    ["Counted until", until && moment(until)],
    ["Split between arms", sample_ratio.mismatch ? "Not as weighted" : "As weighted"],
  ]);
  const currencies = [...new Set(arms.flatMap((arm) => arm.revenue.map(({ currency }) => currency)))];
  return [
    sample_ratio.mismatch
      ? notice("bad", "The arms are not getting their shares of the traffic. Find out why before you trust these figures.")
      : nothing,
    card("Arms", [counts(report), design]),
    html`
      <div class="halves">${conversion(arms)} ${currencies.map((currency) => revenue(arms, currency))}</div>
    `,
    note("Lines and ranges are 95% intervals. They hold for one look, so decide how long an experiment runs before it starts."),
  ];
}

/** @param {Api<"ExperimentsReport">} report */
function counts({ arms, window }) {
  const weights = arms.reduce((sum, arm) => sum + arm.weight, 0);
  return table(arms, [
    { title: "Arm", cell: (arm) => captioned(arm.name, `${percent(arm.weight / weights)} of traffic`) },
    { title: window ? "Windows" : "Users", figure: true, minor: true, cell: (arm) => number(arm.units) },
    { title: "Quoted", figure: true, cell: (arm) => number(arm.quotes) },
    { title: "Redeemed", figure: true, cell: (arm) => number(arm.redeemed) },
    {
      title: "Revenue",
      figure: true,
      cell: (arm) => arm.revenue.map(({ total, currency }) => money(total, currency)).join(", ") || "–",
    },
  ]);
}

/** @param {Arm[]} arms */
function conversion(arms) {
  /** @param {number} share */
  const points = (share) => `${share > 0 ? "+" : ""}${number(share * 100, 1)}`;
  return card("Conversion", [
    intervals({
      title: "Share of quotes redeemed",
      data: arms,
      estimates: arms.map((arm) => ({ name: arm.name, ...arm.conversion })),
      format: percent,
    }),
    table(arms, [
      { title: "Arm", cell: (arm) => arm.name },
      { title: "Rate", figure: true, cell: (arm) => percent(arm.conversion.value) },
      { title: "Difference, points", figure: true, cell: (arm) => difference(arm === arms[0], arm.conversion_change, points) },
    ]),
  ]);
}

/**
 * @param {Arm[]} arms
 * @param {string} code
 */
function revenue(arms, code) {
  const rows = arms.flatMap((arm) =>
    arm.revenue.filter(({ currency }) => currency === code).map((earned) => ({ arm, ...earned })),
  );
  const estimates = rows.map(({ arm, per_quote: { value, low = value, high = value } }) => ({
    name: arm.name,
    value: Number(value),
    low: Number(low),
    high: Number(high),
  }));
  return card("Revenue per quote", [
    intervals({ title: `${code} for each quote, redeemed or not`, data: arms, estimates, format: number }),
    table(rows, [
      { title: "Arm", cell: ({ arm }) => arm.name },
      { title: "Mean", figure: true, cell: ({ per_quote }) => roughly(per_quote.value, code) },
      {
        title: "Difference",
        figure: true,
        cell: ({ arm, per_quote_change }) =>
          difference(arm === arms[0], per_quote_change, (amount) => roughly(amount, code, "exceptZero")),
      },
    ]),
  ]);
}

/**
 * An arm's difference from the first. It is coloured only if its interval leaves out zero.
 * @template {string | number} Figure
 * @param {boolean} first
 * @param {{value: Figure, low?: Figure, high?: Figure} | undefined} change
 * @param {(figure: Figure) => string} format
 */
function difference(first, change, format) {
  if (!change) return first ? badge("Baseline") : "–";
  const { value, low, high } = change;
  if (low === undefined || high === undefined) return captioned(badge(format(value)), "too few to be sure");
  if (Number(low) <= 0 && Number(high) >= 0)
    return captioned(badge(`${format(value)}, unclear`), `${format(low)} to ${format(high)}`);
  return captioned(badge(format(value), Number(value) > 0 ? "good" : "bad"), `${format(low)} to ${format(high)}`);
}
