// Retail promotions, coupons and hotel promotions, as one list.
import { call, gather } from "../../core/api.js";
import { money, number } from "../../core/format.js";
import { now } from "../../core/session.js";
import { Task } from "../../core/task.js";
import { daysAhead } from "../../core/time.js";

/**
 * @typedef {Api<"RetailpriceOfferRowEntry"> | Api<"StayPromotionEntry">} Terms
 * @typedef {{uses: number, spent: string | number}} Usage
 * @typedef {{kind: string, terms: Terms, usage: () => Task<Usage>}} Offer `usage` is fetched when it is first asked for
 */

/** Those with a limit come first. */
export async function offers() {
  const lists = await Promise.all([
    of("Retail promotion", gather("GET /v1/pricing/promotions", {}), (path) =>
      call("GET /v1/pricing/promotions/{id}/usage", { path }),
    ),
    of("Retail coupon", gather("GET /v1/pricing/coupons", {}), (path) => call("GET /v1/pricing/coupons/{id}/usage", { path })),
    of("Hotel promotion", gather("GET /v1/stays/promotions", {}), (path) =>
      call("GET /v1/stays/promotions/{id}/usage", { path }),
    ),
  ]);
  /** @param {Offer} offer */
  const unlimited = ({ terms }) => Number((terms.usageCap ?? terms.budget) === undefined);
  return lists.flat().sort((a, b) => unlimited(a) - unlimited(b));
}

/**
 * @param {string} kind
 * @param {Promise<Terms[]>} list
 * @param {(path: {id: string}) => Promise<{data: Usage}>} read
 * @returns {Promise<Offer[]>}
 */
async function of(kind, list, read) {
  return (await list).map((terms) => {
    /** @type {Task<Usage> | undefined} */
    let task;
    return { kind, terms, usage: () => (task ??= Task.of(async () => (await read({ id: terms.id ?? "" })).data)) };
  });
}

/** @param {Terms} terms */
export function benefit({ percent, amount, buy, getFree, currency, minSpend }) {
  /** @param {number} sum */
  const cash = (sum) => (currency ? money(sum, currency) : number(sum));
  const gives = buy
    ? `Buy ${buy}, get ${getFree ?? 0} free`
    : `${amount === undefined ? `${number(percent ?? 0)}%` : cash(amount)} off`;
  return minSpend ? `${gives}, from ${cash(minSpend)}` : gives;
}

/**
 * @param {Offer} offer
 * @returns {[label: string, tone: Tone]}
 */
export function standing({ terms: { disabled, effectiveFrom, effectiveTo, usageCap = Infinity, budget = Infinity }, usage }) {
  const used = usage().value;
  if (disabled) return ["Off", "neutral"];
  if (effectiveTo && (effectiveTo.includes("T") ? Date.parse(effectiveTo) < now() : effectiveTo < daysAhead(0)))
    return ["Ended", "neutral"];
  if (effectiveFrom && Date.parse(effectiveFrom) > now()) return ["Not begun", "info"];
  return used && (used.uses >= usageCap || Number(used.spent) >= budget) ? ["Used up", "warn"] : ["Running", "good"];
}
