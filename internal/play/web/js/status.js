// The status line: the state of the run, and what the last step did, in words.

import { count, grouped, sentence } from "./format.js";
import { meaningOf } from "./guide.js";

/** @import { Frame, Machine, Move } from "./protocol.js" */
/** @import { Runner } from "./runner.js" */

/** Returns the instruction that runs next, or the one at which the run ended. */
export const currentLine = (/** @type {Frame} */ { status, places, view }) =>
  view.listing?.find(({ next, place }) => (status === "fault" ? places?.includes(place) : next));

/**
 * Returns the endless loop that the run is in or will reach, if one is proved and the run has left step 0.
 * The engine runs ahead when it loads a program, so a slow run learns of its loop early.
 * @param {Runner} runner
 */
export const endlessLoop = ({ program, loop, steps }) => (program && steps > 0n ? loop : undefined);

/**
 * Returns the register that the latest step worked on, and what it did to it.
 * @param {Frame} frame
 * @returns {{effect: "more" | "less" | "empty", register: string} | undefined}
 */
export function registerEffect({ view, recent }) {
  const last = recent?.at(-1);
  const register = last?.targets?.[0];
  if (!view.registers || !register) return undefined;
  const change = last.changes?.[0];
  if (!change) return { register, effect: "empty" };
  return { register, effect: BigInt(change.to) > BigInt(change.from) ? "more" : "less" };
}

/**
 * @param {Runner} runner
 * @param {Machine} machine
 * @returns {{state: string, title: string, text: string}} state selects the style in layout.css
 */
export function describeStatus(runner, machine) {
  const { program, frame } = runner;
  if (runner.blank) return { state: "ready", title: "Empty", text: "Write a program, and then press Run." };
  if (!program || !frame) {
    const mistakes = runner.diagnostics.filter(({ severity }) => severity === "error").length;
    if (mistakes === 0) return { state: "ready", title: "Waiting", text: runner.busy ? "" : "Press Run to try again." };
    return { state: "mistake", title: "Cannot run", text: `Mend the ${mistakes === 1 ? "mistake" : count(mistakes, "mistake")} listed under the program first.` };
  }
  const loop = endlessLoop(runner);
  if (frame.status === "halted") return { state: "halted", title: "Finished", text: `The program halted after ${count(frame.steps, "step")}. ${frame.caution ? sentence(frame.caution) : ""}` };
  if (frame.status === "fault") return { state: "fault", title: "Stuck", text: sentence(frame.reason ?? "") };
  if (frame.hit && !runner.running) return { state: "breakpoint", title: "Breakpoint", text: describeLastStep(frame) + describeNextStep(frame, machine) };
  if (loop) return { state: "loops", title: "Never ends", text: `${sentence(loop.reason ?? "")} The loop is marked ↻${runner.running ? "; Pause stops it" : ""}.` };
  if (runner.working) return { state: "running", title: "Running", text: runner.running && runner.speed > 0 && runner.speed <= 10 ? describeLastStep(frame) : "" };
  if (runner.steps === 0n) return { state: "ready", title: "Ready", text: "Press Run to watch it go, or Step to take one instruction at a time." };
  return { state: "paused", title: "Paused", text: describeLastStep(frame) + describeNextStep(frame, machine) };
}

/** @param {Frame} frame */
function describeLastStep(frame) {
  const last = frame.recent?.at(-1);
  if (!last) return "";
  const bean = registerEffect(frame);
  if (!bean) return `At ${last.line.name}, ${last.line.text}${changes(last)}. `;
  const did = { more: `put a bean in ${bean.register}`, less: `took a bean from ${bean.register}`, empty: `found ${bean.register} empty` };
  return `Line ${last.line.name} ${did[bean.effect]}. `;
}

/** @param {Move} move */
function changes(move) {
  const parts = (move.changes ?? []).map(({ cell, to }) => `${cell.toUpperCase()} to ${grouped(to)}`);
  return parts.length > 0 ? ` set ${parts.join(", ")}` : " ran";
}

/**
 * @param {Frame} frame
 * @param {Machine} machine
 */
function describeNextStep(frame, machine) {
  const next = currentLine(frame);
  if (!next) return "";
  const meaning = meaningOf(machine, next.text);
  return `Next is ${machine.labelled ? "line" : "address"} ${next.name}: ${next.text}${meaning ? `, which ${meaning}` : ""}.`;
}
