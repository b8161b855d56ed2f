// The lists that more than one page chooses from.
import { call, gather, ifAny } from "./api.js";

export const areas = () => gather("GET /v1/areas", {});

export const cities = () => gather("GET /v1/freight/cities", {});

export const properties = () => gather("GET /v1/stays/properties", {});

/** The facts that the book's sections declare. */
export const sectionFacts = async () => (await ifAny(call("GET /v1/facts", {})))?.data ?? {};

/** @param {string} code */
export const zones = (code) => call("GET /v1/freight/cities/{city_code}/zones", { path: { city_code: code } });

/**
 * @param {{id?: string, name?: string}[]} entries
 * @returns {Choice[]}
 */
export const named = (entries) => entries.map(({ id = "", name }) => [id, name ?? id]);
