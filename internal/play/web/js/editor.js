// A text area with line numbers, breakpoints, and mistakes marked in place.
//
// The text area takes all input and scrolling, so undo, selection and screen readers work as
// usual. Its own text is transparent: the lines in view are painted underneath it.

import { action, fill, html, set } from "./dom.js";
import { grouped, sentence } from "./format.js";
import { paintLine } from "./paint.js";

/** @import { Diagnostic } from "./protocol.js" */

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
const signs = { error: "✕", warning: "!", note: "i" };

export class Editor {
  onInput = () => {};
  /** @type {(line: number) => void} */
  onGutter = () => {};

  #area;
  #gutter = html("div", { class: "numbers" });
  #paint = html("div", { class: "paint" });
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
    const sheet = html("div", { class: "sheet" }, html("div", { class: "under", "aria-hidden": true }, this.#paint), this.#area);
    host.classList.add("editor");
    fill(host, html("div", { class: "page" }, gutter, sheet), this.#problems);

    this.#area.oninput = () => {
      this.#split();
      this.onInput();
    };
    this.#area.onscroll = () => this.#draw();
    new ResizeObserver(() => this.#draw()).observe(this.#area);
    // Not a click: the numbers are redrawn during a run, between a press and its release.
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
    this.#split();
  }

  set placeholder(/** @type {string} */ text) {
    this.#area.placeholder = text;
  }

  get caretLine() {
    return this.text.slice(0, this.#area.selectionStart).split("\n").length;
  }

  /** @param {Marks} marks */
  mark(marks) {
    const before = this.#marks;
    this.#marks = marks;
    if (JSON.stringify(marks.diagnostics) !== JSON.stringify(before.diagnostics)) this.#list();
    this.#draw();
  }

  /** Scrolls the current instruction into view. */
  follow() {
    const area = this.#area;
    const { line = 0, column } = this.#marks.current ?? {};
    if (!line) return;
    const top = padding + (line - 1) * lineHeight;
    if (top < area.scrollTop || top + lineHeight > area.scrollTop + area.clientHeight) area.scrollTop = top - area.clientHeight / 3;
    this.#draw();
    const here = column && this.#paint.querySelector(".here");
    if (!(here instanceof HTMLElement)) return;
    if (here.offsetLeft < area.scrollLeft || here.offsetLeft + 30 > area.scrollLeft + area.clientWidth) area.scrollLeft = here.offsetLeft - 60;
  }

  /** Puts the caret on a mistake. */
  visit(/** @type {{line: number, column: number}} */ { line, column }) {
    const before = this.#lines.slice(0, Math.max(0, line - 1)).reduce((sum, text) => sum + text.length + 1, 0);
    const at = before + [...(this.#lines[line - 1] ?? "")].slice(0, Math.max(0, column - 1)).join("").length;
    this.#area.setSelectionRange(at, at);
    this.#area.focus();
    this.#area.scrollTop = (line - 1) * lineHeight - this.#area.clientHeight / 3;
  }

  #split() {
    this.#lines = this.text.split("\n");
    const page = this.#area.closest(".page");
    if (page instanceof HTMLElement) {
      page.style.setProperty("--lines", String(this.#lines.length));
      page.style.setProperty("--digits", String(Math.max(2, String(this.#lines.length).length)));
    }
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
      numbers.push(html("div", state, html("i", {}, looping?.has(line) ? "↻" : worst && signs[worst.severity]), String(line)));
      const painted = paintLine(text, problems, current?.line === line ? current.column : undefined);
      lines.push(html("div", state, ...painted, worst && html("em", {}, worst.message)));
    }
    fill(this.#gutter, ...numbers);
    fill(this.#paint, ...lines);
    const y = padding + first * lineHeight - scrollTop;
    this.#gutter.style.transform = `translateY(${y}px)`;
    this.#paint.style.transform = `translate(${-scrollLeft}px, ${y}px)`;
    this.#paint.style.width = `calc(100% + ${scrollLeft}px)`;
  }

  #list() {
    const { diagnostics } = this.#marks;
    const items = diagnostics.slice(0, maxListed).map((problem) =>
      action(
        { "data-problem": problem.severity },
        () => this.visit(problem),
        html("i", { role: "img", "aria-label": problem.severity }, signs[problem.severity]),
        // The number stands as in the gutter: a message's own "line 2" means a label.
        problem.line > 0 && html("b", {}, html("small", { class: "unseen" }, "on line "), String(problem.line)),
        html("span", {}, sentence(problem.message)),
      ),
    );
    const rest = diagnostics.length - items.length;
    fill(this.#problems, ...items, rest > 0 && html("p", { class: "hint more" }, `and ${grouped(rest)} more`));
    set(this.#area, { "aria-invalid": diagnostics.some(({ severity }) => severity === "error") });
  }
}
