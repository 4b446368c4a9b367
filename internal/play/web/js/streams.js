// A program's input, and its output as text and as bits that form bytes.

import { byId, html, inputById, setChildren, setText } from "./dom.js";
import { count, fromBase64, glyph, grouped, readable } from "./format.js";

/** @import { Frame } from "./protocol.js" */
/** @import { Runner } from "./runner.js" */
/** @import { Workspace } from "./workspace.js" */

const shownBytes = 12;
const shownInput = 14; // bytes on each side of the next one

/**
 * @param {Workspace} workspace
 * @param {Runner} runner
 * @returns {() => void} a function that draws them
 */
export function connectStreams(workspace, runner) {
  const input = inputById("input");
  const bytesPlaceholder = input.placeholder;
  input.oninput = () => workspace.change({ input: input.value });
  workspace.listen(() => {
    byId("input-part").hidden = !workspace.machine.readsInput;
    if (input.value !== (workspace.project.input ?? "")) input.value = workspace.project.input ?? "";
  });

  /** @type {Frame | undefined} */
  let drawn;
  return () => {
    if (runner.frame === drawn) return;
    drawn = runner.frame;
    const [takes, sample] = (drawn?.takes ?? "").split(", such as ");
    input.placeholder = takes ? (sample ?? "") : bytesPlaceholder;
    if (drawn && takes) return drawValues(takes, fromBase64(drawn.output ?? ""), drawn.printed);
    drawInput(fromBase64(drawn?.input ?? ""), drawn?.read ?? 0);
    drawOutput(fromBase64(drawn?.output ?? ""), drawn?.printed ?? 0, drawn?.view.bits);
  };
}

/**
 * Draws the streams of a program with types, whose bytes are of no interest.
 * @param {string} takes says what input the program takes
 * @param {Uint8Array} bytes the end of the output
 * @param {number} printed the length of the whole output
 */
function drawValues(takes, bytes, printed) {
  setText(byId("input-read"), takes.replace("the program ", ""));
  setChildren(byId("input-position"));
  drawOutput(bytes, printed);
  setText(byId("output-count"), printed > bytes.length ? "only the end is shown" : "");
  setChildren(byId("bytes"));
}

/**
 * @param {Uint8Array} bytes
 * @param {number} read
 */
function drawInput(bytes, read) {
  const glyphs = (/** @type {number} */ from, /** @type {number} */ to) => Array.from(bytes.subarray(Math.max(0, from), to), glyph).join("");
  setText(byId("input-read"), bytes.length ? `${grouped(read)} of ${count(bytes.length, "byte")} read` : "");
  setChildren(byId("input-position"), html("s", {}, glyphs(read - shownInput, read)), html("mark", {}, glyphs(read, read + 1)), glyphs(read + 1, read + shownInput));
}

/**
 * @param {Uint8Array} bytes the end of the output
 * @param {number} printed the length of the whole output
 * @param {string} [bits] of a byte that is not yet whole
 */
function drawOutput(bytes, printed, bits) {
  const output = byId("output");
  setText(output, readable(bytes));
  output.scrollTop = output.scrollHeight;
  setText(byId("output-count"), count(printed, "byte") + (printed > bytes.length ? `, the last ${grouped(bytes.length)} shown` : ""));

  const chips = Array.from(bytes.subarray(-shownBytes), (byte) =>
    html("li", {}, html("code", {}, byte.toString(2).padStart(8, "0")), html("span", {}, html("b", {}, glyph(byte)), ` ${byte}`)),
  );
  const partialByte = bits ? html("li", { class: "partial" }, html("code", {}, bits.padEnd(8, "·")), html("span", {}, `${bits.length} of 8`)) : undefined;
  const list = byId("bytes");
  setChildren(list, ...chips, partialByte);
  list.scrollLeft = list.scrollWidth;
}
