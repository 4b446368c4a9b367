// Registers as boxes of beans. A box shows the current step; the field under it is what the run starts with.

import { byId, html, newButton, scrollWithin, setAttributes, setChildCount, setChildren, setText } from "./dom.js";
import { count, grouped, parseNatural } from "./format.js";
import { notify } from "./notice.js";
import { registerEffect } from "./status.js";

/** @import { Frame } from "./protocol.js" */
/** @import { Runner } from "./runner.js" */
/** @import { Workspace } from "./workspace.js" */

const maxBeans = 20;
const badges = { more: "+1", less: "−1", empty: "empty" };

class Box {
  #beans = html("span", { class: "beans" });
  #digits = html("span", { class: "digits" });
  #number = html("output", { class: "number", "aria-live": "off" });
  #badge = html("span", { class: "badge" });
  #field = html("input", { inputmode: "numeric", autocomplete: "off" });
  #start = 0n;

  /**
   * @param {string} name
   * @param {(start: bigint) => void} change
   */
  constructor(name, change) {
    const add = (/** @type {bigint} */ n) => {
      if (this.#start + n >= 0n) change(this.#start + n);
    };
    const field = this.#field;
    setAttributes(field, { "aria-label": `${name} at the start` });
    field.onfocus = () => field.select();
    field.oninput = () => {
      const value = parseNatural(field.value || "0");
      setAttributes(field, { "aria-invalid": value === undefined });
      if (value !== undefined) change(value);
    };
    field.onchange = () => {
      if (field.ariaInvalid) notify("a register holds a whole number from 0 up, of at most 1,000 digits, such as 12 or 10^30");
      setAttributes(field, { "aria-invalid": false });
      field.value = String(this.#start);
    };
    field.onkeydown = (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      add(event.key === "ArrowUp" ? 1n : -1n);
      field.value = String(this.#start);
    };
    const box = html("div", { class: "box", "aria-hidden": true }, this.#beans, this.#digits);
    box.onclick = (event) => add(event.shiftKey ? -1n : 1n);
    setAttributes(this.#number, { "aria-label": `${name} now` });
    this.element = html(
      "div",
      { class: "register", role: "group", "aria-label": `Register ${name}`, "data-register": name },
      html("div", { class: "box-header" }, html("b", { title: name }, name), this.#badge, this.#number),
      box,
      html(
        "div",
        { class: "start" },
        newButton({ "aria-label": `Start ${name} with one less` }, () => add(-1n), "−"),
        html("label", {}, html("small", {}, "starts at"), field),
        newButton({ "aria-label": `Start ${name} with one more` }, () => add(1n), "+"),
      ),
    );
  }

  /** @param {{value: string, start: string, next: boolean, effect?: keyof typeof badges}} state */
  draw({ value, start, next, effect }) {
    this.#start = parseNatural(start) ?? 0n;
    if (document.activeElement !== this.#field) this.#field.value = start;
    const few = value.length <= 2 && Number(value) <= maxBeans;
    setChildCount(this.#beans, few ? Number(value) : 0, () => html("i", { class: "bean" }));
    setText(this.#number, value);
    setText(this.#digits, few ? "" : grouped(value, 54).replaceAll(",", ",\u200b"));
    setText(this.#badge, effect ? badges[effect] : "");
    const size = few ? "beans" : value.length <= 4 ? "short" : value.length <= 12 ? "long" : "huge";
    setAttributes(this.element, { "data-size": size, "data-next": next, "data-effect": effect, title: !few && value });
  }
}

/**
 * @param {Workspace} workspace
 * @param {Runner} runner
 * @returns {() => void} a function that draws the registers
 */
export function connectRegisters(workspace, runner) {
  /** @type {Map<string, Box>} */
  let boxes = new Map();
  /** @type {Frame | undefined} */
  let drawn;
  const numberOf = (/** @type {string} */ name) => name.replace(/\D/g, "");
  const newBox = (/** @type {string} */ name) =>
    new Box(name, (start) => workspace.change({ registers: { ...workspace.project.registers, [numberOf(name)]: String(start) } }));

  return () => {
    const { frame } = runner;
    const registers = frame?.view.registers ?? [];
    if (String(registers.map(({ cell }) => cell)) !== String([...boxes.keys()])) {
      boxes = new Map(registers.map(({ cell }) => [cell, boxes.get(cell) ?? newBox(cell)]));
      byId("registers").style.setProperty("--boxes", String(boxes.size));
      setChildren(byId("registers"), ...[...boxes.values()].map(({ element }) => element));
    }
    const last = runner.program && frame && registerEffect(frame);
    for (const { cell, value } of registers) {
      boxes.get(cell)?.draw({
        value,
        start: String(workspace.project.registers?.[numberOf(cell)] ?? "0"),
        next: Boolean(runner.program && frame?.targets?.includes(cell)),
        effect: last?.register === cell ? last.effect : undefined,
      });
    }
    const next = frame !== drawn && runner.steps > 0n && byId("registers").querySelector("[data-next]");
    if (next) scrollWithin(byId("registers"), next);
    drawn = frame;
    const hidden = frame?.view.hidden;
    setText(byId("registers-more"), hidden ? `${count(hidden, "more register")} not shown.` : boxes.size ? "" : "A box appears for each register that the program uses.");
  };
}
