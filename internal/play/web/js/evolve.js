// The Evolve view: runs a search a slice at a time, and shows how it goes.

import { drawCurve } from "./curve.js";
import { button, fill, html, part, relabel, set, write } from "./dom.js";
import { ask, Refusal, release } from "./engine.js";
import { grouped, sentence } from "./format.js";
import { connectGoal } from "./goal.js";

/** @import { Goal, Point, Progress, Sample } from "./protocol.js" */
/** @import { Shelf } from "./shelf.js" */

/** One search, from Evolve to its end. Once it is stopped it changes no more, whatever answers are on their way. */
class Search {
  running = true;
  /** @type {Progress | undefined} */
  progress;
  /** @type {Point[]} */
  points = [];
  seconds = 0;

  /**
   * @param {Goal} goal
   * @param {() => void} changed
   */
  async run(goal, changed) {
    const began = performance.now();
    let progress = await ask("search", { goal });
    while (this.running) {
      this.progress = progress;
      this.points.push(...(progress.curve ?? []));
      this.seconds = (performance.now() - began) / 1000;
      this.running = !progress.done;
      changed();
      if (this.running) progress = await ask("progress", { session: progress.session });
    }
    if (!this.progress) release(progress.session);
  }

  stop() {
    if (this.running) release(this.progress?.session);
    this.running = false;
  }
}

/**
 * @param {Shelf} shelf
 * @returns {() => void} a function that stops the search
 */
export function connectEvolve(shelf) {
  const goal = connectGoal(shelf.contents.machines);
  /** @type {Search | undefined} */
  let search;
  const curve = () => drawCurve(part("curve"), search?.points ?? [], search?.progress?.tried ?? 0);
  const draw = (trouble = "") => {
    drawSearch(search, trouble);
    curve();
  };
  const stop = () => {
    if (!search?.running) return;
    search.stop();
    draw();
  };
  const start = () => {
    const started = (search = new Search());
    goal.mark([]);
    button("search").scrollIntoView({ block: "start" }); // on a phone, the progress lies below it
    draw();
    started.run(goal.read(), draw).catch((error) => {
      if (!started.running) return;
      started.stop();
      if (error instanceof Refusal) goal.mark(error.diagnostics);
      draw(error.message);
    });
  };

  part("goal").onsubmit = (event) => {
    event.preventDefault();
    if (search?.running) stop();
    else start();
  };
  button("adopt").onclick = () => {
    if (search?.progress?.best) shelf.add(search.progress.best);
    button("run").focus();
  };
  addEventListener("pagehide", stop);
  new ResizeObserver(curve).observe(part("curve"));
  draw();
  return stop;
}

/**
 * @param {Search | undefined} search
 * @param {string} trouble why it could not go on, if so
 */
function drawSearch(search, trouble) {
  const progress = search?.progress;
  const [state, title, text] = storyOf(search, trouble);
  set(part("search-state"), { "data-state": state });
  write(part("search-state"), title);
  write(part("search-story"), text);
  relabel(button("search"), search?.running ? "stop" : "run", search?.running ? "Stop" : "Evolve");

  const figures = {
    "Programs tried": progress && grouped(progress.tried),
    "Cases right": progress && `${progress.passed} of ${progress.total}`,
    Size: progress?.size,
    Time: progress && `${search.seconds.toFixed(1)} s`,
    Seed: progress?.seed,
  };
  fill(part("figures"), ...Object.entries(figures).map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value ?? "–"))));
  write(part("best"), progress?.best?.source ?? "");
  fill(part("samples"), progress?.samples && samplesTable(progress.samples));
  button("adopt").disabled = !progress?.best;
}

/**
 * @param {Search | undefined} search
 * @param {string} trouble
 */
function storyOf(search, trouble) {
  if (trouble) return ["mistake", "Cannot search", sentence(trouble)];
  if (!search) return ["ready", "Ready", "Press Evolve to begin. Fitness is how much of the first programs’ error is gone."];
  if (search.running) return ["running", "Searching", "It goes on until it succeeds or you stop it."];
  if (search.progress?.solved) return ["halted", "Solved", "This program was checked on every case, and then made shorter."];
  return ["paused", "Stopped", "Below is the best program that was found."];
}

/** @param {Sample[]} samples */
function samplesTable(samples) {
  const heads = ["Given", "Wanted", "Got", "Result"].map((name) => html("th", { scope: "col" }, name));
  const rows = samples.map(({ given, wanted, got, passed }) =>
    html("tr", { "data-passed": passed }, ...[given, wanted, got, passed ? "✓ right" : "✕ wrong"].map((text) => html("td", {}, text))),
  );
  return html("table", {}, html("tr", {}, ...heads), ...rows);
}
