// Registers as boxes of beans. A box shows the current step; the field under it is what the run starts with.

import { action, fill, html, part, reveal, set, write } from "./dom.js";
import { count, grouped, natural } from "./format.js";
import { notify } from "./notice.js";
import { beanMove } from "./story.js";

/** @import { Frame } from "./protocol.js" */
/** @import { Runner } from "./runner.js" */
/** @import { Shelf } from "./shelf.js" */

const maxBeans = 20;
const badges = { more: "+1", less: "−1", empty: "empty" };

class Box {
  #beans = html("span", { class: "beans" });
  #digits = html("span", { class: "digits" });
  #number = html("output", { class: "number", "aria-live": "off" });
  #badge = html("span", { class: "badge" });
  #field;
  #start = 0n;

  /**
   * @param {string} name
   * @param {(start: bigint) => void} change
   */
  constructor(name, change) {
    const add = (/** @type {bigint} */ n) => this.#start + n >= 0n && change(this.#start + n);
    const field = (this.#field = html("input", { "aria-label": `${name} at the start`, inputmode: "numeric", autocomplete: "off" }));
    field.onfocus = () => field.select();
    field.oninput = () => {
      const value = natural(field.value || "0");
      set(field, { "aria-invalid": value === undefined });
      if (value !== undefined) change(value);
    };
    field.onchange = () => {
      if (field.ariaInvalid) notify("a register holds a whole number from 0 up, of at most 1,000 digits, such as 12 or 10^30");
      set(field, { "aria-invalid": false });
      field.value = String(this.#start);
    };
    field.onkeydown = (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      add(event.key === "ArrowUp" ? 1n : -1n);
      field.value = String(this.#start);
    };
    const bin = html("div", { class: "bin", "aria-hidden": true }, this.#beans, this.#digits);
    bin.onclick = (event) => add(event.shiftKey ? -1n : 1n);
    set(this.#number, { "aria-label": `${name} now` });
    this.element = html(
      "div",
      { class: "register", role: "group", "aria-label": `Register ${name}`, "data-register": name },
      html("div", { class: "lid" }, html("b", { title: name }, name), this.#badge, this.#number),
      bin,
      html(
        "div",
        { class: "start" },
        action({ "aria-label": `Start ${name} with one less` }, () => add(-1n), "−"),
        html("label", {}, html("small", {}, "starts at"), field),
        action({ "aria-label": `Start ${name} with one more` }, () => add(1n), "+"),
      ),
    );
  }

  /** @param {{value: string, start: string, next: boolean, effect?: keyof typeof badges}} state */
  draw({ value, start, next, effect }) {
    this.#start = natural(start) ?? 0n;
    if (document.activeElement !== this.#field) this.#field.value = start;
    const few = value.length <= 2 && Number(value) <= maxBeans;
    const beans = few ? Number(value) : 0;
    while (this.#beans.childElementCount > beans) this.#beans.lastElementChild?.remove();
    while (this.#beans.childElementCount < beans) this.#beans.append(html("i", { class: "bean" }));
    write(this.#number, value);
    write(this.#digits, few ? "" : grouped(value, 54).replaceAll(",", ",\u200b"));
    write(this.#badge, effect ? badges[effect] : "");
    const size = few ? "beans" : value.length <= 4 ? "short" : value.length <= 12 ? "long" : "huge";
    set(this.element, { "data-size": size, "data-next": next, "data-effect": effect, title: !few && value });
  }
}

/**
 * @param {Shelf} shelf
 * @param {Runner} runner
 * @returns {() => void} a function that draws the registers
 */
export function connectRegisters(shelf, runner) {
  /** @type {Map<string, Box>} */
  let boxes = new Map();
  /** @type {Frame | undefined} */
  let drawn;
  const numberOf = (/** @type {string} */ name) => name.replace(/\D/g, "");
  const newBox = (/** @type {string} */ name) =>
    new Box(name, (start) => shelf.change({ registers: { ...shelf.work.registers, [numberOf(name)]: String(start) } }));

  return () => {
    const { frame } = runner;
    const registers = frame?.view.registers ?? [];
    if (String(registers.map(({ cell }) => cell)) !== String([...boxes.keys()])) {
      boxes = new Map(registers.map(({ cell }) => [cell, boxes.get(cell) ?? newBox(cell)]));
      part("registers").style.setProperty("--boxes", String(boxes.size));
      fill(part("registers"), ...[...boxes.values()].map(({ element }) => element));
    }
    const last = runner.program && frame && beanMove(frame);
    for (const { cell, value } of registers) {
      boxes.get(cell)?.draw({
        value,
        start: String(shelf.work.registers?.[numberOf(cell)] ?? "0"),
        next: Boolean(runner.program && frame?.targets?.includes(cell)),
        effect: last?.register === cell ? last.effect : undefined,
      });
    }
    const next = frame !== drawn && runner.steps > 0n && part("registers").querySelector("[data-next]");
    if (next) reveal(part("registers"), next);
    drawn = frame;
    const hidden = frame?.view.hidden;
    write(part("registers-more"), hidden ? `${count(hidden, "more register")} not shown.` : boxes.size ? "" : "A box appears for each register that the program uses.");
  };
}
