import { call, hasCode } from "../../core/api.js";
import { redraw } from "../../core/draw.js";
import { count } from "../../core/format.js";
import { Task } from "../../core/task.js";
import { iso, moment } from "../../core/time.js";
import { html, nothing } from "../../lib/lit.js";
import { changes } from "../../ui/changes.js";
import { dialog } from "../../ui/dialog.js";
import { Form } from "../../ui/form.js";
import { notice } from "../../ui/states.js";

/**
 * The two ends of a draft: publishing it and discarding it. Each asks first.
 * @param {import("./draft.js").Draft} draft
 * @param {import("./review.js").Review} review
 * @returns {{buttons: Draw, outcome: Draw}}
 */
export function endings(draft, review) {
  const form = new Form();
  /** @type {Task<Api<"BooksVersion"> | undefined>} */
  const task = new Task();
  /** @type {Draw | undefined} */
  let question;

  /** @param {Draw} [next] */
  function ask(next) {
    question = next;
    if (next) task.clear();
    redraw();
  }
  const cancel = () => ask();

  async function publish() {
    const [{ files, base }, when] = [draft, form.optional("effective_at")];
    try {
      const body = { files, base_version: base.version, message: form.optional("message"), effective_at: when && iso(when) };
      const { data } = await call("POST /v1/book/versions", { body });
      await draft.rebase("latest", undefined, files).catch(() => false); // it is published, and the review will offer it
      for (const name of ["message", "effective_at"]) form.set(name, "");
      cancel();
      return data;
    } catch (error) {
      if (!hasCode(error, "BOOK_CONFLICT")) throw error;
      throw new Error(
        "Someone else has published a newer version, so nothing was published. Your draft is safe: close this, and bring their changes in.",
        { cause: error },
      );
    } finally {
      review.now();
    }
  }

  async function discard() {
    await draft.rebase("latest");
    review.now();
    cancel();
    return undefined;
  }

  /** @param {Api<"BookChange">[]} list */
  const publishing = (list) => () =>
    dialog({
      title: "Publish these changes",
      body: [
        review.warnings?.length
          ? notice("warn", `The book has ${count(review.warnings.length, "warning")}, listed beside the editor.`)
          : nothing,
        form.input("message", "What changed, and why", { optional: true }),
        form.input("effective_at", "Takes effect", {
          type: "datetime-local",
          optional: true,
          hint: "In your own time zone. Leave it empty to change prices now.",
        }),
        changes(review.ready ?? list),
      ],
      verb: form.get("effective_at") ? "Schedule" : "Publish now",
      task,
      confirm: () => task.run(publish),
      cancel,
    });

  const discarding = () =>
    dialog({
      title: "Discard the draft",
      body: html`
        <p>Your edits to ${draft.edited.join(", ")} will be lost.</p>
      `,
      verb: "Discard edits",
      task,
      confirm: () => task.run(discard),
      cancel,
    });

  form.blame = () => task.error;
  return {
    buttons: () => html`
      <button ?disabled=${draft.edited.length === 0} @click=${() => ask(discarding)}>Discard</button>
      <button class="primary" ?disabled=${!review.ready} @click=${() => ask(publishing(review.ready ?? []))}>Publish…</button>
      ${question?.()}
    `,
    outcome: () => (task.value && draft.edited.length === 0 ? notice("good", announcement(task.value)) : nothing),
  };
}

/** @param {Api<"BooksVersion">} version */
const announcement = ({ version, effective_at }) =>
  effective_at
    ? `Version ${version} will take effect on ${moment(effective_at)}.`
    : `Version ${version} is published. New quotes use it within 5 seconds.`;
