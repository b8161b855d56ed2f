import { atMost } from "./task.js";

const tokenKey = "ratecard.token";
const gzipAbove = 1 << 20;
// Each request at once takes an instance of a function, out of a quota that quotes need too.
const inTurn = atMost(4);

/** The bearer token. It lasts as long as the tab. */
export const token = {
  get: () => sessionStorage.getItem(tokenKey),
  /** @param {string} value */
  set: (value) => sessionStorage.setItem(tokenKey, value),
  forget: () => sessionStorage.removeItem(tokenKey),
};

/** Has the event "refused" when the server takes no token that the console has. */
export const access = new EventTarget();

/** An answer that is a problem. */
export class Refusal extends Error {
  /** @param {Api<"Problem">} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * @param {unknown} error
 * @param {string} code
 * @returns {error is Refusal}
 */
export const hasCode = (error, code) => error instanceof Refusal && error.problem.code === code;

/**
 * Gives undefined in place of a refusal that says that there is no such thing.
 * @template T
 * @param {Promise<T>} answer
 */
export async function ifAny(answer) {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof Refusal && error.problem.status === 404) return undefined;
    throw error;
  }
}

/**
 * Calls a route of the API.
 * @template {Route} R
 * @param {R} route
 * @param {Call<R>} request
 * @returns {Promise<Answer<R>>}
 */
export async function call(route, request) {
  const { path = {}, query = {}, body } = /** @type {{path?: Texts, query?: Texts, body?: unknown}} */ (request);
  const [method, pattern = ""] = route.split(" ");
  // The path's values go in the query too, which no gateway decodes.
  const url = new URL(pattern.replace(/{\w+}/g, "-"), location.href);
  for (const [name, value] of Object.entries({ ...query, ...path })) if (value) url.searchParams.set(name, String(value));
  const init = { method, ...(await encode(body)) };
  const response = await inTurn(() => fetch(url, init)).catch(() => {
    throw new Error("The server could not be reached. Check your connection.");
  });
  return /** @type {Answer<R>} */ (await decode(response));
}

/** @typedef {Record<string, string | boolean | undefined>} Texts */

/** @param {unknown} value */
async function encode(value) {
  const headers = new Headers();
  const bearer = token.get();
  if (bearer) headers.set("Authorization", `Bearer ${bearer}`);
  if (value === undefined) return { headers };
  headers.set("Content-Type", "application/json");
  const body = new Blob([JSON.stringify(value)]);
  if (body.size <= gzipAbove) return { headers, body };
  headers.set("Content-Type", "application/gzip"); // only a book is so large, and its routes take gzip
  return { headers, body: await new Response(body.stream().pipeThrough(new CompressionStream("gzip"))).blob() };
}

/**
 * @param {Response} response
 * @returns {Promise<unknown>}
 */
async function decode(response) {
  if (response.ok) return parse(await response.text());
  if (response.headers.get("Content-Type") !== "application/problem+json") {
    throw new Error(`The server answered with status ${response.status}.`);
  }
  /** @type {unknown} */
  const problem = await response.json();
  const refusal = new Refusal(/** @type {Api<"Problem">} */ (problem));
  if (response.status === 401) access.dispatchEvent(new Event("refused"));
  throw refusal;
}

/**
 * @param {string} text
 * @returns {unknown}
 */
function parse(text) {
  return JSON.parse(text, keepDigits);
}

/**
 * A number with more digits than a float holds stays text, where the browser gives that.
 * @param {string} _key
 * @param {unknown} value
 * @param {{source?: string}} [context]
 */
function keepDigits(_key, value, { source } = {}) {
  return typeof value === "number" && source && digits(source) !== digits(String(value)) ? source : value;
}

/** @param {string} number */
const digits = (number) => number.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");

/**
 * Reads every page of a list. A tenant with no such list has an empty one.
 * @template {ListRoute} R
 * @param {R} route
 * @param {Call<R>} request
 * @returns {Promise<Item<R>[]>}
 */
export async function gather(route, request) {
  /** @type {Item<R>[]} */
  const items = [];
  /** @type {{cursor?: string, limit: string}} */
  const paging = { limit: "200" };
  do {
    /** @type {unknown} */
    const answer = await ifAny(
      call(route, { ...request, query: { .../** @type {{query?: Texts}} */ (request).query, ...paging } }),
    );
    const page = /** @type {{data: Item<R>[], next_cursor?: string, meta?: {nextCursor?: string}} | undefined} */ (answer);
    items.push(...(page?.data ?? []));
    paging.cursor = page?.next_cursor ?? page?.meta?.nextCursor;
  } while (paging.cursor);
  return items;
}
