import { call, hasCode } from "../../core/api.js";
import { redraw } from "../../core/draw.js";
import { Task } from "../../core/task.js";
import { html } from "../../lib/lit.js";
import { changes } from "../../ui/changes.js";
import { dialog } from "../../ui/dialog.js";
import { Form } from "../../ui/form.js";
import { loaded, notice } from "../../ui/states.js";

/**
 * @param {string} version
 * @param {string} [from] is the version before unless given
 */
export const difference = async (version, from) =>
  (await call("GET /v1/book/versions/{version}/changes", { path: { version }, query: { from } })).data;

/**
 * Rolling back, and calling a scheduled version off. Each asks first.
 * @param {() => void} done
 */
export function undoing(done) {
  /** @type {Task<Api<"BookPublished">>} */
  const task = new Task();
  /** @type {Draw | undefined} */
  let question;

  function cancel() {
    question = undefined;
    redraw();
  }

  /** @param {() => Promise<{data: Api<"BookPublished">}>} send */
  const perform = (send) =>
    task.run(async () => {
      const { data } = await send();
      cancel();
      done();
      return data;
    });

  /** @param {string} version */
  function askToRollBack(version) {
    const [form, preview] = [new Form(), Task.of(() => difference(version, "latest"))];
    // It is made only over the version that the preview was of.
    const send = () =>
      call("POST /v1/book/rollback", {
        body: { version, base_version: preview.value?.from, message: form.optional("message") },
      }).catch((/** @type {unknown} */ error) => {
        if (!hasCode(error, "BOOK_CONFLICT")) throw error;
        preview.again();
        throw new Error("A newer version has been published. Look at the changes again before you roll back.");
      });
    /** @param {Api<"BookDifference">} found */
    const effect = (found) =>
      found.changes.length
        ? [
            html`
              <p>These change at once, as a new version.</p>
            `,
            changes(found.changes),
          ]
        : html`
            <p>It is the same as the version in force.</p>
          `;
    question = () =>
      dialog({
        title: `Roll back to version ${version}`,
        body: [loaded(preview, effect), form.input("message", "Why", { optional: true })],
        verb: "Roll back now",
        blocked: preview.pending || !preview.value?.changes.length,
        task,
        confirm: () => perform(send),
        cancel,
      });
    task.clear();
  }

  /** @param {string} version */
  function askToCallOff(version) {
    const body = html`
      <p>It will not take effect, and other scheduled versions stay. It remains in the history.</p>
    `;
    const confirm = () => perform(() => call("DELETE /v1/book/scheduled/{version}", { path: { version } }));
    question = () => dialog({ title: `Call off version ${version}`, body, verb: "Call it off", task, confirm, cancel });
    task.clear();
  }

  return {
    /** @param {{version: string}} target */
    rollBack: ({ version }) => html`
      <button @click=${() => askToRollBack(version)}>Roll back…</button>
    `,
    /** @param {{version: string}} target */
    callOff: ({ version }) => html`
      <button @click=${() => askToCallOff(version)}>Call off…</button>
    `,
    draw: () => [
      task.value &&
        notice("good", `Version ${task.value.version} is in force, with the rules of version ${task.value.rollback_of ?? ""}.`),
      task.value?.not_restored &&
        notice("warn", `These have been published since, so they are archived instead: ${task.value.not_restored.join(", ")}.`),
      question?.(),
    ],
  };
}
