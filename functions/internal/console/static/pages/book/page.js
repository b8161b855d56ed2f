import { remember } from "../../core/address.js";
import { mount, redraw } from "../../core/draw.js";
import { Task } from "../../core/task.js";
import { html, nothing } from "../../lib/lit.js";
import { loaded, notice } from "../../ui/states.js";
import { switcher } from "../../ui/switcher.js";
import { backtest } from "./backtest.js";
import { catchUp } from "./catch-up.js";
import { Draft } from "./draft.js";
import { Editor } from "./editor.js";
import { endings } from "./publish.js";
import { Review } from "./review.js";

/** These hold no pricer's rules, and so are not the first to be shown. */
const supporting = ["book.yaml", "examples.yaml", "tables.yaml"];

/** @type {Page["open"]} */
export function open(params) {
  const content = Task.of(async () => {
    const draft = new Draft();
    await draft.load();
    return desk(draft, params.get("file") ?? draft.edited[0]);
  });
  return () => loaded(content, (draw) => draw());
}

/**
 * @param {Draft} draft
 * @param {string | undefined} wanted is the file to show
 * @returns {Draw}
 */
function desk(draft, wanted) {
  const review = new Review(draft);
  const editor = new Editor(draft, () => review.soon());
  const [ending, newer, trial] = [endings(draft, review), catchUp(draft, review), backtest(draft, review)];
  const names = () => Object.keys(draft.files).sort();
  const file = () =>
    names().find((name) => name === wanted) ??
    names().find((name) => name.endsWith(".yaml") && !supporting.includes(name)) ??
    "book.yaml";

  /** @param {string} name */
  function choose(name) {
    remember({ file: (wanted = name) });
    redraw();
  }

  /** @param {Api<"FieldProblem">} problem */
  function visit(problem) {
    choose(problem.file ?? file());
    setTimeout(() => editor.visit(problem));
  }

  /** Two tabs share one draft, so that neither writes over the other's edits. */
  function followOtherTabs() {
    const done = new AbortController();
    addEventListener("storage", ({ key }) => key === draft.key && void draft.load().then(() => review.soon()), {
      signal: done.signal,
    });
    return () => done.abort();
  }

  /** @param {string} name */
  function tab(name) {
    const wrong = review.problems?.some((problem) => problem.file === name);
    const mark =
      wrong || draft.edited.includes(name)
        ? html`
            <i class="dot ${wrong ? "bad" : "info"}" role="img" aria-label=${wrong ? "has problems" : "edited"}></i>
          `
        : nothing;
    return /** @type {const} */ ([name, [name, mark]]);
  }

  return () => html`
    <div class="toolbar" ${mount([], followOtherTabs)}>
      <p class="grow note">${standing(draft)}</p>
      <div class="row">${ending.buttons()}</div>
    </div>
    ${draft.isSaved ? nothing : notice("warn", "This browser has no room to keep the draft. Do not close the tab before you publish.")}
    ${ending.outcome()} ${newer()}
    <div class="split flipped">
      <section class="card files">
        ${switcher("File", names().map(tab), file(), choose)} ${editor.draw(file(), review.problems, review.warnings)}
      </section>
      ${review.draw(visit)}
    </div>
    ${trial()}
  `;
}

/** @param {Draft} draft */
function standing({ base: { version }, edited }) {
  if (edited.length)
    return `A draft ${version ? `from version ${version}` : "of the first version"}, kept in this browser until you publish it.`;
  return version ? `Version ${version}, with no edits.` : "There is no price book yet. Write the first version here.";
}
