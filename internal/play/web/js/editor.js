// A text area with line numbers, breakpoints, and mistakes marked in place.
//
// The text area takes all input and scrolling, so undo, selection and screen readers work as
// usual. Its own text is transparent: a highlighted copy of the visible lines lies underneath it.

import { html, newButton, setAttributes, setChildren } from "./dom.js";
import { grouped, sentence } from "./format.js";
import { highlightLine } from "./highlight.js";

/** @import { Diagnostic, Syntax } from "./protocol.js" */

/**
 * What is shown on top of the text.
 * @typedef {object} Marks
 * @property {Diagnostic[]} diagnostics
 * @property {{line: number, column?: number}} [current] with a column if the line has several instructions
 * @property {Set<number>} [breaks] lines
 * @property {Set<number>} [looping] lines
 */

const lineHeight = 24; // px, as in editor.css
const padding = 8;
const maxListed = 20;

/** @type {Record<string, string>} */
const symbols = { error: "✕", warning: "!", note: "i" };

export class Editor {
  /** @type {Syntax} that of a cases file, until it is set to a machine's */
  syntax = { comments: ["#"] };
  onInput = () => {};
  /** @type {(line: number) => void} */
  onGutter = () => {};

  #page;
  #area;
  #gutter = html("div", { class: "numbers" });
  #highlighted = html("div", { class: "highlighted" });
  #problems;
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
      wrap: "off", spellcheck: "false", autocapitalize: "off", autocomplete: "off", autocorrect: "off",
    });
    const gutter = html("div", { class: "gutter", "aria-hidden": true }, this.#gutter);
    const textPane = html("div", { class: "text-pane" }, html("div", { class: "backdrop", "aria-hidden": true }, this.#highlighted), this.#area);
    this.#page = html("div", { class: "page" }, gutter, textPane);
    host.classList.add("editor");
    setChildren(host, this.#page, this.#problems);

    this.#area.oninput = () => {
      this.#splitLines();
      this.onInput();
    };
    this.#area.onscroll = () => this.#draw();
    new ResizeObserver(() => this.#draw()).observe(this.#area);
    // A click event would be lost during a run, which replaces the line numbers between press and release.
    gutter.onpointerup = (event) => {
      const line = Math.floor((event.clientY - gutter.getBoundingClientRect().top + this.#area.scrollTop - padding) / lineHeight) + 1;
      if (event.button === 0 && line >= 1 && line <= this.#lines.length) this.onGutter(line);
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
    const before = this.#marks;
    this.#marks = marks;
    if (JSON.stringify(marks.diagnostics) !== JSON.stringify(before.diagnostics)) this.#listProblems();
    this.#draw();
  }

  /** Scrolls the current instruction into view. */
  scrollToCurrent() {
    const area = this.#area;
    const { line = 0, column } = this.#marks.current ?? {};
    if (!line) return;
    const top = padding + (line - 1) * lineHeight;
    if (top < area.scrollTop || top + lineHeight > area.scrollTop + area.clientHeight) area.scrollTop = top - area.clientHeight / 3;
    this.#draw();
    const span = column && this.#highlighted.querySelector(".current");
    if (!(span instanceof HTMLElement)) return;
    if (span.offsetLeft < area.scrollLeft || span.offsetLeft + 30 > area.scrollLeft + area.clientWidth) area.scrollLeft = span.offsetLeft - 60;
  }

  /** Focuses the editor at a position, whose column counts code points from 1. */
  moveCaretTo(/** @type {{line: number, column: number}} */ { line, column }) {
    const before = this.#lines.slice(0, Math.max(0, line - 1)).reduce((sum, text) => sum + text.length + 1, 0);
    const at = before + [...(this.#lines[line - 1] ?? "")].slice(0, Math.max(0, column - 1)).join("").length;
    this.#area.setSelectionRange(at, at);
    this.#area.focus();
    this.#area.scrollTop = (line - 1) * lineHeight - this.#area.clientHeight / 3;
  }

  #splitLines() {
    this.#lines = this.text.split("\n");
    this.#page.style.setProperty("--lines", String(this.#lines.length));
    this.#page.style.setProperty("--digits", String(Math.max(2, String(this.#lines.length).length)));
    this.#draw();
  }

  #draw() {
    const { scrollTop, scrollLeft, clientHeight } = this.#area;
    const { diagnostics, current, breaks, looping } = this.#marks;
    const first = Math.max(0, Math.floor((scrollTop - padding) / lineHeight));
    const numbers = [];
    const lines = [];
    for (const [i, text] of this.#lines.slice(first, first + Math.ceil(clientHeight / lineHeight) + 1).entries()) {
      const line = first + i + 1;
      const problems = diagnostics.filter((problem) => problem.line === line);
      const worst = problems.find(({ severity }) => severity === "error") ?? problems[0];
      const state = {
        "data-line": line, "data-current": current?.line === line, "data-problem": worst?.severity,
        "data-break": breaks?.has(line), "data-looping": looping?.has(line),
      };
      numbers.push(html("div", state, html("i", {}, looping?.has(line) ? "↻" : worst && symbols[worst.severity]), String(line)));
      const spans = highlightLine(text, this.syntax, problems, current?.line === line ? current.column : undefined);
      lines.push(html("div", state, ...spans, worst && html("em", {}, worst.message)));
    }
    setChildren(this.#gutter, ...numbers);
    setChildren(this.#highlighted, ...lines);
    const y = padding + first * lineHeight - scrollTop;
    this.#gutter.style.transform = `translateY(${y}px)`;
    this.#highlighted.style.transform = `translate(${-scrollLeft}px, ${y}px)`;
    this.#highlighted.style.width = `calc(100% + ${scrollLeft}px)`;
  }

  #listProblems() {
    const { diagnostics } = this.#marks;
    const items = diagnostics.slice(0, maxListed).map((problem) =>
      newButton(
        { "data-problem": problem.severity },
        () => this.moveCaretTo(problem),
        html("i", { role: "img", "aria-label": problem.severity }, symbols[problem.severity]),
        // The line number is shown bare, as in the gutter, because "line 2" inside a message may mean the label 2.
        problem.line > 0 && html("b", {}, html("small", { class: "screen-reader-only" }, "on line "), String(problem.line)),
        html("span", {}, sentence(problem.message)),
      ),
    );
    const rest = diagnostics.length - items.length;
    setChildren(this.#problems, ...items, rest > 0 && html("p", { class: "hint more" }, `and ${grouped(rest)} more`));
    setAttributes(this.#area, { "aria-invalid": diagnostics.some(({ severity }) => severity === "error") });
  }
}
