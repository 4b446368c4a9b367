// Runs, steps and rewinds the open program. It draws nothing.
//
// A command only sets a target: a step number, or "run". One loop sends requests until the target
// is reached, and the engine answers each within a short time. So a new target takes effect at
// once, whatever the program is doing, and when the page is closed nothing more is run.

import { callEngine, EngineError } from "./engine.js";
import { showError } from "./notice.js";

/** @import { Diagnostic, Ending, Frame, Program, Project } from "./protocol.js" */

const framesPerSecond = 30;
const loopingSpeed = 5; // steps a second, in place of full speed once a run is known never to end
const typingPause = 200; // ms

export class Runner {
  /** @type {Program | undefined} nothing while the project has mistakes */
  program;
  /** @type {Frame | undefined} while the source has mistakes, the last frame from before them */
  frame;
  /** @type {Diagnostic[]} */
  diagnostics = [];
  /** @type {Ending | undefined} the endless loop that the run is proved to reach */
  loop;
  /** Steps a second, or 0 for as fast as can be. */
  speed = 0;
  /** The latest step that is known to exist. */
  furthest = 0n;
  /** Whether the engine is being asked, or is about to be. */
  busy = false;
  /** @type {() => string[]} gives the names of the places to stop at */
  breaks = () => [];

  /** @type {Project | undefined} */
  #project;
  #needsReload = false;
  #typing = false;
  #frameIsOfThisProject = false; // if so, it stays on the page while the source has mistakes
  #seekIsSlow = false;
  #inLoop = false; // the run has come as far as the proof of its loop
  #session = "";
  /** @type {bigint | "run" | undefined} */
  #target;
  #wake = () => {}; // ends the current #sleep
  /** @type {(() => void) | undefined} removes the last error's notice, once a request succeeds */
  #dismissError;
  /** @type {(() => void)[]} */
  #listeners = [];

  get running() {
    return this.#target === "run";
  }

  /** Whether it is running, or is taking more than a moment to reach a step. */
  get working() {
    return this.running || (this.seeking && this.#seekIsSlow);
  }

  /** Whether there is nothing but white space in the source. */
  get blank() {
    return !this.program && this.#project?.source.trim() === "";
  }

  /** Whether it is on its way to a step. */
  get seeking() {
    return typeof this.#target === "bigint";
  }

  get steps() {
    return BigInt(this.frame?.steps ?? 0);
  }

  /** Whether Run would have to start again. */
  get ended() {
    return this.frame !== undefined && this.frame.status !== "paused" && this.frame.status !== "loops";
  }

  /** @param {() => void} listener called after each change */
  listen(listener) {
    this.#listeners.push(listener);
  }

  /**
   * Starts again at step 0 with another project.
   * @param {Project} project
   * @param {"opened" | "typed" | "changed"} how it changed. After "typed", loading waits for a pause in the typing.
   */
  load(project, how) {
    if (project.machine !== this.#project?.machine) {
      this.program = undefined;
      this.frame = undefined;
    }
    this.#project = project;
    this.#needsReload = true;
    this.#typing = how === "typed";
    if (how === "opened") this.#frameIsOfThisProject = false;
    this.#setTarget(undefined);
  }

  run() {
    this.#setTarget("run");
  }

  pause() {
    this.#setTarget(undefined);
  }

  goto(/** @type {bigint} */ step) {
    this.#setTarget(step < 0n ? 0n : step);
  }

  /** Moves by some steps. Quick presses add up, even if the engine is behind. */
  step(/** @type {bigint} */ by) {
    const current = this.#needsReload ? 0n : this.steps;
    const pending = this.#target;
    const isNear = typeof pending === "bigint" && pending > this.steps - 100n && pending < this.steps + 100n;
    this.goto((isNear ? pending : current) + by);
  }

  /** @param {bigint | "run" | undefined} target */
  #setTarget(target) {
    this.#target = target;
    this.#seekIsSlow = false;
    if (target !== undefined) this.#typing = false;
    this.#wake();
    if (!this.busy) this.#runLoop();
    this.#notifyListeners();
  }

  async #runLoop() {
    this.busy = true;
    try {
      while (this.#needsReload || this.#target !== undefined) await (this.#needsReload ? this.#reload() : this.#advance());
      this.#dismissError?.();
    } catch (error) {
      this.#target = undefined;
      if (this.#needsReload) {
        this.program = undefined;
        this.diagnostics = [];
      }
      this.#dismissError = showError(error);
    }
    this.busy = false;
    this.#notifyListeners();
  }

  async #reload() {
    while (this.#typing) {
      this.#typing = false;
      await this.#sleep(typingPause);
    }
    const project = this.#project;
    try {
      const program = await this.#startSession();
      if (project !== this.#project) return;
      this.program = program;
      this.frame = program.frame;
      this.diagnostics = program.warnings;
      this.loop = program.ending?.status === "loops" ? program.ending : undefined;
      this.#inLoop = false;
      this.furthest = 0n;
      this.#frameIsOfThisProject = true;
    } catch (error) {
      if (!(error instanceof EngineError) || error.diagnostics.length === 0) throw error;
      if (project !== this.#project) return;
      this.program = undefined;
      this.diagnostics = this.blank ? [] : error.diagnostics;
      if (!this.#frameIsOfThisProject) this.frame = undefined;
    }
    this.#needsReload = false;
    this.#notifyListeners();
  }

  async #startSession() {
    const program = await callEngine("load", { work: /** @type {Project} */ (this.#project), session: this.#session });
    this.#session = program.session;
    return program;
  }

  async #advance() {
    const target = this.#target;
    if (!this.program || target === undefined) {
      this.#target = undefined;
      return;
    }
    const began = performance.now();
    const speed = this.speed || (this.#inLoop ? loopingSpeed : 0);
    const stepsPerFrame = Math.ceil(speed / framesPerSecond);
    const restart = target === "run" && this.ended;
    const frame = await this.#move(restart ? 0n : target, stepsPerFrame);
    if (this.#needsReload) return;
    this.frame = frame;
    if (target !== "run") this.#inLoop = false;
    this.#seekIsSlow = Boolean(frame.interrupted);
    if (this.steps > this.furthest) this.furthest = this.steps;
    const arrived = target === "run" ? this.ended || frame.hit : !frame.interrupted;
    if (arrived && this.#target === target) this.#target = undefined;
    this.#notifyListeners();
    if (this.running && target === "run" && stepsPerFrame > 0) await this.#sleep((1000 * stepsPerFrame) / speed - (performance.now() - began));
  }

  /**
   * Sends one request towards the target. If the engine has dropped the session, it starts another and replays the run.
   * @param {bigint | "run"} target
   * @param {number} stepsPerFrame the most steps to run, or 0 for no limit
   */
  async #move(target, stepsPerFrame) {
    const goto = (/** @type {bigint} */ step) => callEngine("goto", { session: this.#session, steps: String(step) });
    try {
      if (target !== "run") return await goto(target);
      const frame = await callEngine("run", { session: this.#session, steps: stepsPerFrame ? String(stepsPerFrame) : undefined, breaks: this.breaks() });
      if (frame.status !== "loops") return frame;
      // The engine stops at its proof that no end and no breakpoint will come. The student is to see the loop go round.
      this.loop = frame;
      this.#inLoop = true;
      return stepsPerFrame ? await goto(this.steps + BigInt(stepsPerFrame)) : frame;
    } catch (error) {
      if (!(error instanceof EngineError) || error.code !== "gone") throw error;
      if (this.#needsReload) return /** @type {Frame} */ (this.frame);
      await this.#startSession();
      return goto(target === "run" ? this.steps : target);
    }
  }

  /** Waits for so many milliseconds, or until there is a new target. */
  #sleep(/** @type {number} */ time) {
    return new Promise((resolve) => {
      setTimeout(resolve, time);
      this.#wake = () => resolve(undefined);
    });
  }

  #notifyListeners() {
    for (const listener of this.#listeners) listener();
  }
}
