// The types that every module uses. Those of the API are generated from its OpenAPI
// document for each check, so a route or a field that the console gets wrong fails it.
import type { TemplateResult } from "lit-html";
import type { components, paths } from "ratecard-openapi";

type By<M extends "get" | "post" | "delete"> = {
  [P in keyof paths as paths[P][M] extends object ? `${Uppercase<M>} ${P}` : never]: paths[P][M];
};
type Operations = By<"get"> & By<"post"> & By<"delete">;
type Json<T> = { content: { "application/json": T } };
type PathOf<O> = O extends { parameters: { path: infer P } } ? { path: P } : { path?: never };
type QueryOf<O> = O extends { parameters: { query?: infer Q } } ? { query?: Q } : never;
type BodyOf<O> = O extends { requestBody: Json<infer B> } ? { body: B } : { body?: never };
// Taken an operation at a time, or the checker would multiply out every path, query and body.
type PartsOf<O> = O extends unknown ? PathOf<O> & QueryOf<O> & BodyOf<O> : never;

declare global {
  /** A schema of the API. */
  type Api<Name extends keyof components["schemas"]> = components["schemas"][Name];
  /** A method and a path, such as "GET /v1/me". */
  type Route = keyof Operations;
  type Call<R extends Route> = PartsOf<Operations[R]>;
  type Answer<R extends Route> = Operations[R] extends { responses: { 200: Json<infer A> } | { 201: Json<infer A> } } ? A : never;
  /** A route that answers a page of a list, and one item of that list. */
  type ListRoute = { [R in Route]: Answer<R> extends { data: unknown[] } ? R : never }[Route];
  type Item<R extends Route> = Answer<R> extends { data: (infer T)[] } ? T : never;

  /** Something to draw, where the symbol is lit's `nothing`. A string is always drawn as text. */
  type View = TemplateResult | string | number | symbol | undefined | readonly View[];
  /** Draws the state that it closes over. */
  type Draw = () => View;
  /** A page's module. `open` is given the parameters in the address. */
  type Page = { open(params: URLSearchParams): Draw };
  /** A value to choose, and its label. */
  type Choice = readonly [value: string, label: string];
  type Tone = "neutral" | "good" | "warn" | "bad" | "info";
}
