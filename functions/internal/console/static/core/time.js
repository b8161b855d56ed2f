// Moments are shown in the reader's time zone. Days and months are ISO text, and belong to no zone.
import { now } from "./session.js";

export const minute = 60_000;
export const hour = 60 * minute;
export const day = 24 * hour;

export const ownZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;

/**
 * @param {string | number} time
 * @param {string} [timeZone]
 */
export const moment = (time, timeZone) =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short", timeZone });

/** @param {string | number} time */
export const iso = (time) => new Date(time).toISOString();

/**
 * The moment at which a zone's clocks show a time. Of one that they show twice it is the first, and one that they skip is read
 * as if they had yet to change. What is no time is given back, for the server to refuse.
 * @param {string} local such as 2030-03-04T09:30
 * @param {string} timeZone
 */
export function instant(local, timeZone) {
  const wall = Date.parse(`${local}Z`);
  if (Number.isNaN(wall)) return local;
  const [before, after] = [offset(wall - day, timeZone), offset(wall + day, timeZone)];
  const fits = [before, after].find((ahead) => offset(wall - ahead, timeZone) === ahead);
  return iso(wall - (fits ?? before));
}

/**
 * How far a zone's clocks are ahead of UTC at a moment.
 * @param {number} time
 * @param {string} timeZone
 */
function offset(time, timeZone) {
  const name = new Date(time).toLocaleString("en", { timeZone, timeZoneName: "longOffset" });
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT(\D)(\d+):(\d+)(?::(\d+))?/.exec(name) ?? [];
  return (sign === "+" ? 1 : -1) * (Number(hours) * hour + Number(minutes) * minute + Number(seconds) * 1000);
}

/**
 * Says how long ago a moment was, or how soon it is, by the server's clock.
 * @param {string} time
 */
export function relative(time) {
  const ahead = Date.parse(time) - now();
  const far = Math.abs(ahead);
  if (far < minute) return "just now";
  const format = new Intl.RelativeTimeFormat("en");
  if (far < hour) return format.format(Math.trunc(ahead / minute), "minute");
  return far < 2 * day ? format.format(Math.trunc(ahead / hour), "hour") : format.format(Math.trunc(ahead / day), "day");
}

/** @param {number} days */
export const daysAhead = (days) => iso(now() + days * day).slice(0, 10);

/**
 * @param {string} date such as 2030-03-04, or a month such as 2030-03
 * @param {Intl.DateTimeFormatOptions} [parts]
 */
export const date = (date, parts = { dateStyle: "medium" }) =>
  new Date(date).toLocaleDateString(undefined, { ...parts, timeZone: "UTC" });

/**
 * @param {string} month
 * @param {number} months
 */
export function addMonths(month, months) {
  const first = new Date(month);
  return iso(first.setUTCMonth(first.getUTCMonth() + months)).slice(0, 7);
}

/** @param {string} month */
export function datesOf(month) {
  const first = Date.parse(month);
  return Array.from({ length: (Date.parse(addMonths(month, 1)) - first) / day }, (_, i) => iso(first + i * day).slice(0, 10));
}
