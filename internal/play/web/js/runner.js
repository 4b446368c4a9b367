// Moves the open program through time. It draws nothing.
//
// The user's commands only set a goal. One loop works towards it, a request at a time, and the
// engine answers each within a short slice of time. So a new goal takes effect at once, whatever
// the program is doing, and when the page is gone nothing more is run.

import { ask, Refusal } from "./engine.js";
import { complain } from "./notice.js";

/** @import { Diagnostic, Frame, Program, Work } from "./protocol.js" */

const framesASecond = 30;
const typingPause = 200; // ms

export class Runner {
  /** @type {Program | undefined} nothing while the work has mistakes */
  program;
  /** @type {Frame | undefined} after a mistake is typed, the last one that there was */
  frame;
  /** @type {Diagnostic[]} */
  diagnostics = [];
  /** Steps a second, or 0 for as fast as can be. */
  speed = 0;
  /** The latest step that is known to exist. */
  furthest = 0n;
  /** Whether the engine is being asked, or is about to be. */
  busy = false;
  /** @type {() => string[]} gives the names of the places to stop at */
  breaks = () => [];

  /** @type {Work | undefined} */
  #work;
  #stale = false;
  #typing = false;
  #related = false; // whether the frame is of an earlier form of the same work
  #slow = false;
  #session = "";
  /** @type {bigint | "run" | undefined} */
  #goal;
  #wake = () => {};
  /** @type {(() => void) | undefined} takes away the last complaint, once things work again */
  #retract;
  /** @type {(() => void)[]} */
  #listeners = [];

  get running() {
    return this.#goal === "run";
  }

  /** Whether it is running, or is taking more than a moment to reach a step. */
  get working() {
    return this.running || (this.seeking && this.#slow);
  }

  /** Whether there is no program to speak of yet. */
  get blank() {
    return !this.program && this.#work?.source.trim() === "";
  }

  /** Whether it is on its way to a step. */
  get seeking() {
    return typeof this.#goal === "bigint";
  }

  get steps() {
    return BigInt(this.frame?.steps ?? 0);
  }

  /** Whether Run would have to start again. */
  get ended() {
    return this.frame !== undefined && this.frame.status !== "paused";
  }

  /** @param {() => void} listener called after each change */
  listen(listener) {
    this.#listeners.push(listener);
  }

  /**
   * Starts again at step 0 with another work.
   * @param {Work} work
   * @param {"opened" | "typed" | "changed"} how it came. Typing is likely to go on, and so worth a moment's wait.
   */
  load(work, how) {
    if (work.machine !== this.#work?.machine) this.program = this.frame = undefined;
    this.#work = work;
    this.#stale = true;
    this.#typing = how === "typed";
    this.#related &&= how !== "opened";
    this.#aim(undefined);
  }

  run() {
    this.#aim("run");
  }

  pause() {
    this.#aim(undefined);
  }

  goto(/** @type {bigint} */ step) {
    this.#aim(step < 0n ? 0n : step);
  }

  /** Moves by some steps. Quick presses add up, even if the engine is behind. */
  step(/** @type {bigint} */ by) {
    const near = typeof this.#goal === "bigint" && (this.#goal - this.steps) ** 2n < 10_000n;
    this.goto((near ? /** @type {bigint} */ (this.#goal) : this.#stale ? 0n : this.steps) + by);
  }

  /** @param {bigint | "run" | undefined} goal */
  #aim(goal) {
    this.#goal = goal;
    this.#slow = false;
    if (goal !== undefined) this.#typing = false;
    this.#wake();
    if (!this.busy) this.#pursue();
    this.#tell();
  }

  async #pursue() {
    this.busy = true;
    try {
      while (this.#stale || this.#goal !== undefined) await (this.#stale ? this.#reload() : this.#advance());
      this.#retract?.();
    } catch (error) {
      this.#goal = undefined;
      if (this.#stale) [this.program, this.diagnostics] = [undefined, []];
      this.#retract = complain(error);
    }
    this.busy = false;
    this.#tell();
  }

  async #reload() {
    while (this.#typing) {
      this.#typing = false;
      await this.#rest(typingPause);
    }
    const work = this.#work;
    try {
      const program = await this.#open();
      if (work !== this.#work) return;
      this.program = program;
      this.frame = program.frame;
      this.diagnostics = program.warnings;
      this.furthest = 0n;
      this.#related = true;
    } catch (error) {
      if (!(error instanceof Refusal) || error.diagnostics.length === 0) throw error;
      if (work !== this.#work) return;
      this.program = undefined;
      this.diagnostics = this.blank ? [] : error.diagnostics;
      if (!this.#related) this.frame = undefined;
    }
    this.#stale = false;
    this.#tell();
  }

  async #open() {
    const program = await ask("load", { work: /** @type {Work} */ (this.#work), session: this.#session });
    this.#session = program.session;
    return program;
  }

  async #advance() {
    const goal = this.#goal;
    if (!this.program || goal === undefined) {
      this.#goal = undefined;
      return;
    }
    const began = performance.now();
    const stride = Math.ceil(this.speed / framesASecond);
    const again = goal === "run" && this.ended;
    const frame = await this.#move(again ? 0n : goal, stride);
    if (this.#stale) return;
    this.frame = frame;
    this.#slow = Boolean(frame.interrupted);
    if (this.steps > this.furthest) this.furthest = this.steps;
    const arrived = goal === "run" ? this.ended || frame.hit : !frame.interrupted;
    if (arrived && this.#goal === goal) this.#goal = undefined;
    this.#tell();
    if (this.running && goal === "run" && stride > 0) await this.#rest((1000 * stride) / this.speed - (performance.now() - began));
  }

  /**
   * A run depends on its work alone, so a session that the engine has dropped is simply made again.
   * @param {bigint | "run"} goal
   * @param {number} stride the most steps to run, or 0 for no limit
   */
  async #move(goal, stride) {
    const goto = (/** @type {bigint} */ step) => ask("goto", { session: this.#session, steps: String(step) });
    try {
      if (goal !== "run") return await goto(goal);
      return await ask("run", { session: this.#session, steps: stride ? String(stride) : undefined, breaks: this.breaks() });
    } catch (error) {
      if (!(error instanceof Refusal) || error.code !== "gone") throw error;
      if (this.#stale) return /** @type {Frame} */ (this.frame);
      await this.#open();
      return goto(goal === "run" ? this.steps : goal);
    }
  }

  /** Waits for so many milliseconds, or until there is a new goal. */
  #rest(/** @type {number} */ time) {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, time);
      this.#wake = () => resolve(clearTimeout(timer));
    });
  }

  #tell() {
    for (const listener of this.#listeners) listener();
  }
}
