import { link, remember } from "../../core/address.js";
import { call } from "../../core/api.js";
import { reveal } from "../../core/draw.js";
import { Task } from "../../core/task.js";
import { moment } from "../../core/time.js";
import { History } from "../../lib/icons.js";
import { html, nothing } from "../../lib/lit.js";
import { changes } from "../../ui/changes.js";
import { badge, captioned, card, facts, note, panel } from "../../ui/panels.js";
import { empty, loaded } from "../../ui/states.js";
import { table } from "../../ui/table.js";
import { difference, undoing } from "./undo.js";

/**
 * @typedef {Api<"BooksVersion">} Version
 * @typedef {{versions: Version[], cursor?: string, inForce?: string, waiting: Api<"BookSchedule">["waiting"]}} Listing
 */

/** @returns {Promise<Listing>} */
async function newest() {
  const [page, schedule] = await Promise.all([call("GET /v1/book/versions", {}), call("GET /v1/book/schedule", {})]);
  return { versions: page.data, cursor: page.next_cursor, inForce: schedule.data.in_force, waiting: schedule.data.waiting };
}

/** @param {Listing} listing */
async function older(listing) {
  const page = await call("GET /v1/book/versions", { query: { cursor: listing.cursor } });
  return { ...listing, versions: [...listing.versions, ...page.data], cursor: page.next_cursor };
}

/** @type {Page["open"]} */
export function open(params) {
  let chosen = params.get("version") ?? "latest";
  const listing = Task.of(newest);
  const detail = Task.of(() => difference(chosen));
  const undo = undoing(() => {
    listing.run(newest);
    choose("latest");
  });

  /** @param {string} version */
  function choose(version) {
    remember({ version: (chosen = version) });
    detail.again();
  }

  /** @param {Listing} shown */
  const list = (shown) =>
    card("Versions", [
      table(
        shown.versions,
        [
          {
            title: "Version",
            cell: ({ version, created_at }) =>
              captioned(
                html`
                  <button class="link" @click=${() => choose(version)}>Version ${version}</button>
                `,
                moment(created_at),
              ),
          },
          { title: "Change", cell: (version) => captioned(summary(version), version.author) },
          { title: "Status", cell: (version) => standing(version, shown) },
        ],
        ({ version }) => version === detail.value?.version,
      ),
      shown.cursor
        ? html`
            <div><button @click=${() => listing.run(() => older(shown))}>Show older versions</button></div>
          `
        : nothing,
    ]);

  /** @type {(one: Api<"BookDifference">, shown: Listing) => View} */
  const particulars = (one, { inForce, waiting }) =>
    card(
      `Version ${one.version}`,
      [
        note(
          one.from
            ? `${one.changes.length ? "Its changes from" : "It is the same as"} version ${one.from}.`
            : "The first version.",
        ),
        changes(one.changes),
        facts([
          ["Published by", one.author],
          ["Published", moment(one.created_at)],
          ["Set for", one.effective_at && moment(one.effective_at)],
        ]),
      ],
      one.version === inForce
        ? badge("In force", "good")
        : waiting.some(({ version }) => version === one.version)
          ? undo.callOff(one)
          : undo.rollBack(one),
    );

  return () =>
    loaded(listing, (shown) => {
      if (shown.versions.length === 0)
        return panel(
          empty(
            "No versions yet",
            html`
              <a href=${link("book")}>Publish a price book</a>
              to begin.
            `,
            History,
          ),
        );
      return html`
        ${undo.draw()}
        <div class="split flipped">
          ${list(shown)}
          <div ${reveal(chosen !== "latest" && detail.value)}>${loaded(detail, (one) => particulars(one, shown))}</div>
        </div>
      `;
    });
}

/** @param {Version} version */
const summary = ({ message, rollback_of }) => message ?? (rollback_of ? `Back to version ${rollback_of}` : "No message");

/**
 * @param {Version} version
 * @param {Listing} listing
 */
function standing({ version, effective_at = "" }, { inForce, waiting }) {
  const scheduled = waiting.find((one) => one.version === version);
  if (!scheduled) return version === inForce ? badge("In force", "good") : nothing;
  const origin = scheduled.scheduled_as ? `, first as version ${scheduled.scheduled_as}` : "";
  return captioned(badge("Scheduled", "info"), moment(effective_at) + origin);
}
