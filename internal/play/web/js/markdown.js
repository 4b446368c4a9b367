// The Markdown of a task. Anyone can put a task in a link, so this makes no links and no images,
// and HTML stays text: it knows paragraphs, headings, lists, tables, fences, `code`, **bold** and *italics*.

import { html } from "./dom.js";

const listMarker = /^\s*(?:[-*+]|(\d{1,9})[.)])\s+/;
const heading = /^#{1,6}\s+/;
const fence = /^\s*(```|~~~)/;

/** @returns {HTMLElement[]} */
export function markdown(/** @type {string} */ text) {
  const lines = text.split(/\r\n?|\n/);
  const blocks = [];
  let start = 0;
  while (start < lines.length) {
    if (lines[start].trim() === "") {
      start++;
      continue;
    }
    const end = endOfBlock(lines, start);
    blocks.push(block(lines.slice(start, end)));
    start = end;
  }
  return blocks;
}

/**
 * Returns the index after the last line of the block that begins at start.
 * @param {string[]} lines
 * @param {number} start
 */
function endOfBlock(lines, start) {
  const first = lines[start];
  if (heading.test(first)) return start + 1;
  let end = start + 1;
  if (fence.test(first)) {
    while (end < lines.length && !fence.test(lines[end])) end++;
    return end + 1;
  }
  const interrupts = (/** @type {string} */ line) =>
    line.trim() === "" || fence.test(line) || heading.test(line) || (listMarker.test(line) && !listMarker.test(first));
  while (end < lines.length && !interrupts(lines[end])) end++;
  return end;
}

/** A paragraph that starts with "Hint: " is collapsed. */
function block(/** @type {string[]} */ lines) {
  const [first] = lines;
  if (fence.test(first)) return html("pre", {}, lines.filter((line) => !fence.test(line)).join("\n"));
  if (lines.every((line) => /^( {4}|\t)/.test(line))) return html("pre", {}, lines.map((line) => line.replace(/^( {4}|\t)/, "")).join("\n"));
  if (heading.test(first)) return html("h3", {}, ...inline(first.replace(heading, "")));
  if (listMarker.test(first)) return list(lines);
  if (lines.length > 1 && lines.every((line) => line.startsWith("|"))) return table(lines);
  const text = lines.join("\n");
  const hint = /^Hint: (.)(.*)/s.exec(text);
  if (!hint) return html("p", {}, ...inline(text));
  return html("details", {}, html("summary", {}, "Hint"), html("p", {}, ...inline(hint[1].toUpperCase() + hint[2])));
}

function list(/** @type {string[]} */ lines) {
  const start = listMarker.exec(lines[0])?.[1];
  const element = html(start ? "ol" : "ul", { start });
  for (const line of lines) {
    if (listMarker.test(line)) element.append(html("li"));
    element.lastElementChild?.append(...inline(`${line.replace(listMarker, "")} `));
  }
  return element;
}

function table(/** @type {string[]} */ lines) {
  const rows = lines.filter((line) => !/^[-|: ]+$/.test(line)).map((line) => line.trim().replace(/^\||\|$/g, "").split("|"));
  return html("table", {}, ...rows.map((cells, i) => html("tr", {}, ...cells.map((cell) => html(i === 0 ? "th" : "td", {}, ...inline(cell.trim()))))));
}

/**
 * Renders the marks within a line. A star counts only at the edge of a word, so that R1*R2*R3 stays as it is.
 * @returns {(Node | string)[]}
 */
export function inline(/** @type {string} */ text) {
  return text.split(/(`[^`]+`|\B\*\*[^*\s][^*]*\*\*\B|\B\*[^*\s][^*]*\*\B)/).map((span, i) => {
    if (i % 2 === 0) return span;
    if (span.startsWith("`")) return html("code", {}, span.slice(1, -1));
    return span.startsWith("**") ? html("strong", {}, ...inline(span.slice(2, -2))) : html("em", {}, ...inline(span.slice(1, -1)));
  });
}
