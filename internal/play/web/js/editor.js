// A text area with a gutter, breakpoints, and mistakes marked in place. Long lines wrap.
//
// The text area takes all input and scrolling, so undo, selection and screen readers work as
// usual. Its own text is transparent: a highlighted copy, the Backdrop, lies underneath it.

import { Backdrop, symbols } from "./backdrop.js";
import { html, newButton, setAttributes, setChildren } from "./dom.js";
import { grouped, sentence } from "./format.js";

/** @import { Marks } from "./backdrop.js" */
/** @import { Diagnostic, Syntax } from "./protocol.js" */

const maxListed = 20;

/** @type {Syntax} */
export const casesSyntax = { comments: ["#"] };

export class Editor {
  syntax = casesSyntax;
  onInput = () => {};
  /** @type {(line: number) => void} */
  onGutter = () => {};

  #page;
  #area;
  #backdrop = new Backdrop();
  #problems;
  #listed = "";
  #lines = [""];
  /** @type {Marks} */
  #marks = { diagnostics: [] };

  /**
   * @param {HTMLElement} host
   * @param {string} id for the text area
   * @param {string} label
   */
  constructor(host, id, label) {
    this.#problems = html("div", { id: `${id}-problems`, class: "problems", "aria-live": "polite" });
    this.#area = html("textarea", {
      id, "aria-label": label, "aria-describedby": this.#problems.id,
      spellcheck: "false", autocapitalize: "off", autocomplete: "off", autocorrect: "off",
    });
    this.#page = html("div", { class: "page" }, this.#backdrop.element, this.#area);
    host.classList.add("editor");
    setChildren(host, this.#page, this.#problems);

    this.#area.oninput = () => {
      this.#splitLines();
      this.onInput();
    };
    this.#area.onscroll = () => this.#draw();
    new ResizeObserver(() => this.#draw()).observe(this.#area);
    // A click event would be lost during a run, which replaces a row between press and release.
    this.#backdrop.element.onpointerup = ({ target, button }) => {
      const row = target instanceof Element && target.closest("[data-line]");
      if (row && button === 0) this.onGutter(Number(row.getAttribute("data-line")));
    };
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    if (text === this.text) return;
    this.#area.value = text;
    this.#area.setSelectionRange(0, 0);
    this.#area.scrollTo(0, 0);
    this.#splitLines();
  }

  set placeholder(/** @type {string} */ text) {
    this.#area.placeholder = text;
  }

  get caretLine() {
    return this.text.slice(0, this.#area.selectionStart).split("\n").length;
  }

  /** @param {Marks} marks */
  setMarks(marks) {
    const listed = JSON.stringify(marks.diagnostics);
    this.#marks = marks;
    if (listed !== this.#listed) this.#listProblems();
    this.#listed = listed;
    this.#draw();
  }

  /** Scrolls the current instruction into view. */
  scrollToCurrent() {
    if (this.#marks.current) this.#scrollTo(this.#marks.current.line);
  }

  /** Focuses the editor at a position, whose column counts code points from 1. */
  moveCaretTo(/** @type {{line: number, column: number}} */ { line, column }) {
    const before = this.#lines.slice(0, Math.max(0, line - 1)).reduce((sum, text) => sum + text.length + 1, 0);
    const at = before + [...(this.#lines[line - 1] ?? "")].slice(0, Math.max(0, column - 1)).join("").length;
    this.#area.setSelectionRange(at, at);
    this.#area.focus();
    this.#scrollTo(line);
  }

  #scrollTo(/** @type {number} */ line) {
    const row = this.#backdrop.rowOf(line);
    if (!row) return;
    const wanted = (row.querySelector(".current") ?? row).getBoundingClientRect();
    const view = this.#area.getBoundingClientRect();
    if (wanted.top < view.top || wanted.bottom > view.bottom) this.#area.scrollTop += wanted.top - view.top - view.height / 3;
    this.#draw();
  }

  #splitLines() {
    this.#lines = this.text.split("\n");
    this.#draw();
  }

  #draw() {
    const digits = this.syntax.labelled && !this.#marks.labels?.size ? 0 : Math.max(2, String(this.#lines.length).length);
    this.#page.style.setProperty("--digits", String(digits));
    this.#backdrop.draw({ lines: this.#lines, syntax: this.syntax, marks: this.#marks }, this.#area);
    this.#page.style.setProperty("--text-height", `${this.#backdrop.height}px`);
  }

  #listProblems() {
    const { diagnostics } = this.#marks;
    const items = diagnostics.slice(0, maxListed).map((problem) =>
      newButton(
        { "data-problem": problem.severity },
        () => this.moveCaretTo(problem),
        html("i", { role: "img", "aria-label": problem.severity }, symbols[problem.severity]),
        html("span", {}, this.#where(problem), sentence(problem.message)),
      ),
    );
    const rest = diagnostics.length - items.length;
    setChildren(this.#problems, ...items, rest > 0 && html("p", { class: "hint more" }, `and ${grouped(rest)} more`));
    setAttributes(this.#area, { "aria-invalid": diagnostics.some(({ severity }) => severity === "error") });
  }

  /** Names a problem's line. One that has a label is quoted, since a count from the top would be a second number for it. */
  #where(/** @type {Diagnostic} */ { line }) {
    if (line < 1) return undefined;
    if (!this.syntax.labelled) return html("b", {}, `Line ${line}: `);
    const words = (this.#lines[line - 1] ?? "").trim().split(/\s+/);
    const comment = words.findIndex((word) => this.syntax.comments?.some((start) => word.startsWith(start)));
    return html("code", {}, words.slice(0, comment > 0 ? comment : undefined).join(" ").slice(0, 80));
  }
}
