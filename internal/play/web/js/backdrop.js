// The highlighted copy of an editor's text, with its gutter. It wraps exactly as the text area over it does.
//
// Only the browser knows how high a wrapped line is, so all the text is laid out. To keep a long text
// quick, it is cut into blocks, and a block that is out of view is one plain text node.

import { html, setChildCount, setChildren } from "./dom.js";
import { highlightLine } from "./highlight.js";

/** @import { Diagnostic, Syntax } from "./protocol.js" */

/**
 * What is shown on top of the text.
 * @typedef {object} Marks
 * @property {Diagnostic[]} diagnostics
 * @property {{line: number, column?: number}} [current] with a column if the line has several instructions
 * @property {Set<number>} [breaks] lines
 * @property {Set<number>} [looping] lines
 * @property {Map<number, string>} [labels] by line, those that the machine has given to lines written without one
 */

/** @typedef {{lines: string[], syntax: Syntax, marks: Marks}} Content */

const blockLength = 100; // lines

/** @type {Record<string, string>} by severity */
export const symbols = { error: "✕", warning: "!", note: "i" };

export class Backdrop {
  #blocks = html("div", { class: "highlighted" });
  element = html("div", { class: "backdrop", "aria-hidden": true }, this.#blocks);
  /** @type {Content} */
  #content = { lines: [], syntax: {}, marks: { diagnostics: [] } };
  /** @type {WeakMap<Element, string>} what each row and each plain block was last made from */
  #madeFrom = new WeakMap();

  get height() {
    return this.#blocks.offsetHeight;
  }

  /**
   * @param {Content} content
   * @param {HTMLTextAreaElement} area whose scrolling is followed
   */
  draw(content, area) {
    const textChanged = content.lines !== this.#content.lines;
    this.#content = content;
    this.#blocks.style.marginRight = `${area.offsetWidth - area.clientWidth}px`; // the scroll bar
    this.#blocks.style.transform = `translateY(${-area.scrollTop}px)`;
    setChildCount(this.#blocks, Math.ceil(content.lines.length / blockLength), () => html("div", { class: "plain" }));
    const blocks = [...this.#blocks.children];
    if (textChanged) blocks.forEach((block, i) => (block.className === "plain" ? this.#drawPlain(block, i) : this.#drawRows(block, i)));

    const view = area.getBoundingClientRect();
    const inView = blocks.map((block) => block.getBoundingClientRect()).map(({ top, bottom }) => bottom > view.top && top < view.bottom);
    blocks.forEach((block, i) => {
      if (inView[i]) this.#drawRows(block, i);
      else if (block.className !== "plain") this.#drawPlain(block, i);
    });
  }

  /** Returns the element of a line, in view or not. */
  rowOf(/** @type {number} */ line) {
    const i = Math.floor((line - 1) / blockLength);
    const block = this.#blocks.children.item(i);
    if (block) this.#drawRows(block, i);
    return block?.children.item((line - 1) % blockLength);
  }

  #linesOf(/** @type {number} */ i) {
    return this.#content.lines.slice(i * blockLength, (i + 1) * blockLength);
  }

  /**
   * @param {Element} block
   * @param {number} i
   */
  #drawPlain(block, i) {
    const text = `${this.#linesOf(i).join("\n")}\n`;
    if (block.className === "plain" && this.#madeFrom.get(block) === text) return;
    this.#madeFrom.set(block, text);
    block.className = "plain";
    block.textContent = text;
  }

  /**
   * @param {Element} block
   * @param {number} i
   */
  #drawRows(block, i) {
    if (block.className === "plain") setChildren(block);
    block.className = "rows";
    const lines = this.#linesOf(i);
    setChildCount(block, lines.length, () => html("div"));
    lines.forEach((text, n) => this.#drawRow(block.children[n], text, i * blockLength + n + 1));
  }

  /**
   * Replaces a row, unless it is right as it is.
   * @param {Element} old
   * @param {string} text
   * @param {number} line
   */
  #drawRow(old, text, line) {
    const { syntax, marks } = this.#content;
    const problems = marks.diagnostics.filter((problem) => problem.line === line);
    const worst = problems.find(({ severity }) => severity === "error") ?? problems[0];
    const current = marks.current?.line === line;
    const column = current ? marks.current?.column : undefined;
    const looping = marks.looping?.has(line);
    const state = { "data-line": line, "data-current": current, "data-problem": worst?.severity, "data-break": marks.breaks?.has(line), "data-looping": looping };
    const number = syntax.labelled ? marks.labels?.get(line) : String(line);
    const from = JSON.stringify([text, state, problems, column, number, syntax.keywords, syntax.comments]);
    if (this.#madeFrom.get(old) === from) return;

    const gutter = html("b", { class: "gutter" }, html("i", {}, looping ? "↻" : worst && symbols[worst.severity]), number);
    const row = html("div", state, gutter, ...highlightLine(text, syntax, problems, column));
    this.#madeFrom.set(row, from);
    old.replaceWith(row);
  }
}
