// A program's input, and its output as text and as bits that form bytes.

import { field, fill, html, part, write } from "./dom.js";
import { count, fromBase64, glyph, grouped, readable } from "./format.js";

/** @import { Frame } from "./protocol.js" */
/** @import { Runner } from "./runner.js" */
/** @import { Shelf } from "./shelf.js" */

const shownBytes = 12;
const shownInput = 14; // bytes on each side of the next one

/**
 * @param {Shelf} shelf
 * @param {Runner} runner
 * @returns {() => void} a function that draws them
 */
export function connectStreams(shelf, runner) {
  const input = field("input");
  input.oninput = () => shelf.change({ input: input.value });
  shelf.listen(() => {
    part("input-part").hidden = !shelf.machine.options.includes("input");
    if (input.value !== (shelf.work.input ?? "")) input.value = shelf.work.input ?? "";
  });

  /** @type {Frame | undefined} */
  let drawn;
  return () => {
    if (runner.frame === drawn) return;
    drawn = runner.frame;
    drawInput(fromBase64(drawn?.input ?? ""), drawn?.read ?? 0);
    drawOutput(fromBase64(drawn?.output ?? ""), drawn?.printed ?? 0, drawn?.view.bits);
  };
}

/**
 * @param {Uint8Array} bytes
 * @param {number} read
 */
function drawInput(bytes, read) {
  const glyphs = (/** @type {number} */ from, /** @type {number} */ to) => Array.from(bytes.subarray(Math.max(0, from), to), glyph).join("");
  write(part("input-read"), bytes.length ? `${grouped(read)} of ${count(bytes.length, "byte")} read` : "");
  fill(part("input-tape"), html("s", {}, glyphs(read - shownInput, read)), html("mark", {}, glyphs(read, read + 1)), glyphs(read + 1, read + shownInput));
}

/**
 * @param {Uint8Array} bytes the latest
 * @param {number} printed in all
 * @param {string} [bits] of a byte that is not yet whole
 */
function drawOutput(bytes, printed, bits) {
  const output = part("output");
  write(output, readable(bytes));
  output.scrollTop = output.scrollHeight;
  write(part("output-count"), count(printed, "byte") + (printed > bytes.length ? `, the last ${grouped(bytes.length)} shown` : ""));

  const chips = Array.from(bytes.subarray(-shownBytes), (byte) =>
    html("li", {}, html("code", {}, byte.toString(2).padStart(8, "0")), html("span", {}, html("b", {}, glyph(byte)), ` ${byte}`)),
  );
  const forming = bits ? html("li", { class: "forming" }, html("code", {}, bits.padEnd(8, "·")), html("span", {}, `${bits.length} of 8`)) : undefined;
  const list = part("bytes");
  fill(list, ...chips, forming);
  list.scrollLeft = list.scrollWidth;
}
