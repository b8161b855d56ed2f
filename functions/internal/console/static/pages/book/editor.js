import { mount } from "../../core/draw.js";
import * as cm from "../../lib/codemirror.js";
import { html } from "../../lib/lit.js";

const look = [
  cm.EditorView.theme({
    "&": { height: "100%", fontSize: "13px" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.65" },
    ".cm-content": { caretColor: "var(--ink)", padding: "10px 0" },
    ".cm-gutters": { background: "var(--surface)", color: "var(--muted)", border: "none", paddingRight: "8px" },
    ".cm-activeLine": { background: "color-mix(in srgb, var(--ink) 4%, transparent)" },
    ".cm-lint-marker-error": { content: "normal", background: "var(--bad)", borderRadius: "50%", scale: "0.6" },
    ".cm-lintRange-error": { backgroundImage: "none", textDecoration: "underline wavy var(--bad)" },
    ".cm-lint-marker-warning": { content: "normal", background: "var(--warn)", borderRadius: "50%", scale: "0.6" },
    ".cm-lintRange-warning": { backgroundImage: "none", textDecoration: "underline wavy var(--warn)" },
    ".cm-tooltip, .cm-panels": { background: "var(--surface)", color: "var(--ink)", borderColor: "var(--line)" },
    ".cm-button, .cm-textfield": { background: "var(--sunken)", color: "var(--ink)", border: "1px solid var(--line)" },
  }),
  cm.syntaxHighlighting(
    cm.HighlightStyle.define([
      { tag: cm.tags.propertyName, color: "var(--accent)" },
      { tag: [cm.tags.comment, cm.tags.punctuation], color: "var(--muted)" },
    ]),
  ),
];

/** Edits one file of a draft at a time. Each keeps its own cursor and its own history of undoing. */
export class Editor {
  #draft;
  #edited;
  /** @type {cm.EditorView | undefined} */
  #view;
  /** @type {Map<string, cm.EditorState>} */
  #states = new Map();

  /**
   * @param {import("./draft.js").Draft} draft
   * @param {() => void} edited
   */
  constructor(draft, edited) {
    this.#draft = draft;
    this.#edited = edited;
  }

  /**
   * @param {string} name
   * @param {Api<"FieldProblem">[] | undefined} problems of every file
   * @param {Api<"FieldProblem">[] | undefined} warnings are marked where there are no problems
   */
  draw(name, problems, warnings) {
    const { resets } = this.#draft;
    return html`
      <div
        class="editor"
        ${mount([name, resets], (host) => this.#start(host, name))}
        ${mount([name, resets, problems, warnings], () => this.#mark(name, problems ? "error" : "warning", problems ?? warnings))}
      ></div>
    `;
  }

  /**
   * Puts the cursor at a problem in the file that is open.
   * @param {Api<"FieldProblem">} problem
   */
  visit(problem) {
    const anchor = this.#view ? stretch(this.#view.state, problem).from : 0;
    this.#view?.dispatch({ selection: { anchor }, effects: cm.EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.#view?.focus();
  }

  /**
   * In a shadow root CodeMirror needs no inline style sheet, which the content security policy forbids.
   * @param {HTMLElement} host
   * @param {string} name
   */
  #start(host, name) {
    const root = host.shadowRoot ?? host.attachShadow({ mode: "open" });
    const [doc, earlier] = [this.#draft.files[name], this.#states.get(name)];
    const state = earlier?.doc.toString() === doc ? earlier : cm.EditorState.create({ doc, extensions: this.#extensions(name) });
    const view = (this.#view = new cm.EditorView({ state, root, parent: root }));
    return () => {
      this.#states.set(name, view.state);
      view.destroy();
    };
  }

  /** @param {string} name */
  #extensions(name) {
    const listener = cm.EditorView.updateListener.of(({ docChanged, state }) => {
      if (!docChanged) return;
      this.#draft.edit(name, state.doc.toString());
      this.#edited();
    });
    const keys = cm.keymap.of([...cm.defaultKeymap, ...cm.historyKeymap, ...cm.searchKeymap]);
    const label = cm.EditorView.contentAttributes.of({ "aria-label": name });
    const language = name.endsWith(".csv") ? [] : cm.yaml();
    return [cm.lintGutter(), cm.lineNumbers(), cm.highlightActiveLine(), cm.history(), language, keys, label, look, listener];
  }

  /**
   * @param {string} name
   * @param {"error" | "warning"} severity
   * @param {Api<"FieldProblem">[]} problems
   */
  #mark(name, severity, problems = []) {
    const view = this.#view;
    if (!view) return;
    const own = problems.filter(({ file }) => file === name);
    const marks = own.map((problem) => ({ ...stretch(view.state, problem), message: problem.message, severity }));
    view.dispatch(cm.setDiagnostics(view.state, marks));
  }
}

/**
 * Where a problem is: the word or sign at its column, or else its whole line. A column counts code points.
 * @param {cm.EditorState} state
 * @param {Api<"FieldProblem">} problem
 */
function stretch({ doc }, { line = 1, column }) {
  const { from, to, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  if (!column) return { from: to - text.trimStart().length, to };
  const before = Array.from(text)
    .slice(0, column - 1)
    .join("").length;
  const [word = ""] = /^(\w+|.)/u.exec(text.slice(before)) ?? [];
  return { from: from + before, to: from + before + word.length };
}
