// Syntax highlighting for one line of the editor. It only matches patterns: parsing is left to the engine.

import { html } from "./dom.js";

/** @import { Diagnostic, Syntax } from "./protocol.js" */

/** @typedef {{from: number, to: number, style: string}} Span */

const maxColoured = 400; // characters of a line

/**
 * @param {string} text
 * @param {Syntax} syntax
 * @param {Diagnostic[]} problems on this line
 * @param {number} [column] of the current instruction
 */
export function highlightLine(text, syntax, problems, column) {
  const padded = `${text} `; // so that something missing from the end can be underlined
  const offset = (/** @type {number} */ at) => Math.min(text.length, [...text].slice(0, at - 1).join("").length);
  const spans = syntaxSpans(text, syntax);
  for (const problem of problems) {
    const from = offset(problem.column);
    spans.push({ from, to: from + Math.max(1, padded.slice(from).search(/\s/)), style: `wavy ${problem.severity}` });
  }
  if (column) spans.push({ from: offset(column), to: Math.max(offset(column) + 1, offset(column + 1)), style: "current" });

  // Spans may overlap, so the line is cut at both ends of each, and every piece takes the styles that cover it.
  const cuts = [...new Set([0, padded.length, ...spans.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  return cuts.slice(1).map((to, i) => {
    const styles = spans.filter((span) => span.from <= cuts[i] && to <= span.to).map(({ style }) => style);
    return html("span", { class: styles.join(" ") || undefined }, padded.slice(cuts[i], to));
  });
}

/**
 * Finds a line's keywords and its comment. A string in double quotes is one word, so no comment starts inside it.
 * @type {(text: string, syntax: Syntax) => Span[]}
 */
function syntaxSpans(text, { keywords = "", comments = [] }) {
  const keyword = new RegExp(`^(?:${keywords})$`);
  const spans = [];
  for (const { 0: word, index: from } of text.slice(0, maxColoured).matchAll(/"(?:\\.|[^"\\])*"|\S+/g)) {
    if (comments.some((start) => word.startsWith(start))) return [...spans, { from, to: text.length, style: "comment" }];
    if (keyword.test(word)) spans.push({ from, to: from + word.length, style: "keyword" });
  }
  return spans;
}
