// A machine with a memory: its cells and pointers, the instructions round the next one, and its stack.

import { byId, html, scrollWithin, setAttributes, setChildCount, setChildren, setText } from "./dom.js";
import { glyph, parseNatural } from "./format.js";
import { meaningOf } from "./guide.js";
import { notify } from "./notice.js";
import { endlessLoop } from "./status.js";

/** @import { Breakpoints } from "./breakpoints.js" */
/** @import { Frame, Grid, Line, Size, Value } from "./protocol.js" */
/** @import { Runner } from "./runner.js" */
/** @import { Workspace } from "./workspace.js" */

/**
 * @param {Workspace} workspace
 * @param {Runner} runner
 * @param {Breakpoints} breakpoints
 * @returns {() => void} a function that draws the memory
 */
export function connectMemory(workspace, runner, breakpoints) {
  workspace.listen((event) => {
    if (event === "opened") setChildren(byId("sizes"), ...(workspace.machine.sizes ?? []).map((size) => sizeField(workspace, size)));
  });
  const drawListing = connectListing(workspace, runner, breakpoints);
  /** @type {Frame | undefined} */
  let drawn;

  return () => {
    drawListing();
    const { frame } = runner;
    if (frame === drawn) return;
    drawn = frame;
    const { machine = "", pointers = [], memory, stack } = frame?.view ?? {};
    setText(byId("machine-size"), machine.replace(/^[^,]*, /, ""));
    setChildren(byId("pointers"), ...pointers.map((pointer) => pointerChip(pointer, memory)), memory && html("span", { class: "key" }, html("u", {}, "7"), " written lately"));
    setChildren(byId("memory"), ...(frame && memory ? rowsOf(memory, ages(frame)) : []));
    const next = byId("memory").querySelector('[data-pointer~="0"]');
    if (next) scrollWithin(/** @type {Element} */ (byId("memory").parentElement), next);
    byId("stack-part").hidden = !stack;
    const remark = stack?.length === 0 ? "empty" : memory && stack?.at(-1)?.cell !== `[${memory.size - 1}]` && "…";
    setChildren(byId("stack"), ...(stack ?? []).map(stackItem), remark && html("li", { class: "hint" }, remark));
  };
}

/**
 * @param {Workspace} workspace
 * @param {Size} size
 */
function sizeField(workspace, { name, label, hint }) {
  const field = html("input", { id: `size-${name}`, inputmode: "numeric", placeholder: "auto", "aria-label": `${label}: ${hint}`, autocomplete: "off" });
  field.value = String(workspace.project.sizes?.[name] || "");
  field.onchange = () => {
    const value = parseNatural(field.value || "0");
    if (value === undefined || value > 2n ** 32n) notify(`${label} is a whole number up to 2^32; leave it empty for the usual size`);
    else workspace.change({ sizes: { ...workspace.project.sizes, [name]: Number(value) } });
  };
  return html("label", { title: `${label}: ${hint}` }, label, field);
}

/**
 * @param {Value} pointer
 * @param {Grid | undefined} grid
 */
function pointerChip({ cell, value }, grid) {
  const index = grid?.marks.findIndex(({ name }) => name === cell) ?? -1;
  return html("span", { class: "pointer", "data-pointer": index >= 0 && index, "data-name": cell }, html("b", {}, cell.toUpperCase()), " ", value);
}

/** Maps the name of each recently changed cell to how many steps ago it changed. */
function ages(/** @type {Frame} */ { recent }) {
  return new Map((recent ?? []).flatMap(({ changes }, i, all) => (changes ?? []).map(({ cell }) => [cell, all.length - 1 - i])));
}

/**
 * @param {Grid} grid
 * @param {Map<string, number>} written as ages returns it
 */
function rowsOf({ rows, marks }, written) {
  const empty = rows.map(({ address, values }) => !values.some((value, i) => value > 0 || marks.some((mark) => mark.address === address + i)));
  return rows.map(({ address, values }, i) => {
    const cells = values.map((value, column) => {
      const here = marks.filter((mark) => mark.address === address + column);
      const age = written.get(`[${address + column}]`);
      const attributes = {
        title: `Address ${address + column}`,
        "data-zero": value === 0,
        "data-written": age !== undefined && (age === 0 ? "now" : "lately"),
        "data-pointer": here.length > 0 && here.map((mark) => marks.indexOf(mark)).join(" "),
      };
      return html("td", attributes, here.length > 0 && html("b", {}, here.map(({ name }) => name.toUpperCase()).join(" ")), String(value));
    });
    const gap = i > 0 && rows[i - 1].address + rows[i - 1].values.length < address;
    return html("tr", { "data-gap": gap, "data-collapsible": Boolean(empty[i - 1] && empty[i] && empty[i + 1]) }, html("th", { scope: "row" }, String(address)), ...cells);
  });
}

/** @param {Value} item */
function stackItem({ cell, value }) {
  const visible = Number(value) > 32 && Number(value) < 127;
  return html("li", { title: `Address ${cell}` }, value, visible && html("small", {}, ` ${glyph(Number(value))}`));
}

/**
 * Returns a function that draws the instructions. Each row is a button that sets a breakpoint. Rows are reused,
 * so that they keep the focus during a run.
 * @param {Workspace} workspace
 * @param {Runner} runner
 * @param {Breakpoints} breakpoints
 */
function connectListing(workspace, runner, breakpoints) {
  const listing = byId("listing");
  return () => {
    /** @type {Line[]} */
    const lines = (runner.frame?.view.memory && runner.frame.view.listing) || [];
    const stops = breakpoints.names;
    const loop = endlessLoop(runner)?.places;
    setChildCount(listing, lines.length, () => html("button", {}, html("small"), html("span")));
    listing.querySelectorAll("button").forEach((row, i) => {
      const line = lines[i];
      setText(row.children[0], line.name);
      setText(row.children[1], line.label ? `${line.label}: ${line.text}` : line.text);
      const meaning = meaningOf(workspace.machine, line.text);
      row.title = `${meaning ? `It ${meaning}. ` : ""}Click to set or remove a breakpoint.`;
      setAttributes(row, { "aria-pressed": String(stops.includes(line.name)), "aria-current": line.next && "step", "data-looping": loop?.includes(line.place) });
      row.onclick = () => breakpoints.toggle(line);
      if (line.next && runner.running) scrollWithin(byId("side"), row);
    });
  };
}
