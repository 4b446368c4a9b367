// The Evolve view: runs a search a slice at a time, and shows how it goes.

import { drawCurve } from "./curve.js";
import { buttonById, byId, html, setAttributes, setButtonLabel, setChildren, setText } from "./dom.js";
import { callEngine, closeSession, EngineError } from "./engine.js";
import { grouped, sentence } from "./format.js";
import { connectSearchForm } from "./search-form.js";

/** @import { SearchSpec, Point, Progress, Sample } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

/** One search, from Evolve to its end. Responses that arrive after it is stopped are ignored. */
class Search {
  running = true;
  /** @type {Progress | undefined} */
  progress;
  /** @type {Point[]} */
  points = [];
  seconds = 0;

  /**
   * @param {SearchSpec} spec
   * @param {() => void} changed
   */
  async run(spec, changed) {
    const began = performance.now();
    let progress = await callEngine("search", { goal: spec });
    while (this.running) {
      this.progress = progress;
      this.points.push(...(progress.curve ?? []));
      this.seconds = (performance.now() - began) / 1000;
      this.running = !progress.done;
      changed();
      if (this.running) progress = await callEngine("progress", { session: progress.session });
    }
    if (!this.progress) closeSession(progress.session); // stopped before the first response, when stop() had no session to close
  }

  stop() {
    if (this.running) closeSession(this.progress?.session);
    this.running = false;
  }
}

/**
 * @param {Workspace} workspace
 * @returns {() => void} a function that stops the search
 */
export function connectEvolve(workspace) {
  const form = connectSearchForm(workspace.contents);
  /** @type {Search | undefined} */
  let search;
  const curve = () => drawCurve(byId("curve"), search?.points ?? [], search?.progress?.tried ?? 0);
  const draw = (error = "") => {
    drawSearch(search, error);
    curve();
  };
  const stop = () => {
    if (!search?.running) return;
    search.stop();
    draw();
  };
  const start = () => {
    const started = new Search();
    search = started;
    form.showDiagnostics([]);
    buttonById("search").scrollIntoView({ block: "start" }); // on a phone, the progress lies below it
    draw();
    const changed = () => {
      if (started.progress?.warnings) form.showDiagnostics(started.progress.warnings);
      draw();
    };
    started.run(form.read(), changed).catch((error) => {
      if (!started.running) return;
      started.stop();
      if (error instanceof EngineError) form.showDiagnostics(error.diagnostics);
      draw(error.message);
    });
  };

  byId("search-form").onsubmit = (event) => {
    event.preventDefault();
    if (search?.running) stop();
    else start();
  };
  buttonById("open-best").onclick = () => {
    if (search?.progress?.best) workspace.add(search.progress.best);
    buttonById("run").focus();
  };
  addEventListener("pagehide", stop);
  new ResizeObserver(curve).observe(byId("curve"));
  draw();
  return stop;
}

/**
 * @param {Search | undefined} search
 * @param {string} error why it could not go on, if so
 */
function drawSearch(search, error) {
  const progress = search?.progress;
  const [state, title, text] = describeSearch(search, error);
  setAttributes(byId("search-state"), { "data-state": state });
  setText(byId("search-state"), title);
  setText(byId("search-status-text"), text);
  setButtonLabel(buttonById("search"), search?.running ? "stop" : "run", search?.running ? "Stop" : "Evolve");

  const figures = {
    "Programs tried": progress && grouped(progress.tried),
    "Cases right": progress && `${progress.passed} of ${progress.total}`,
    Size: progress?.size,
    Time: progress && `${search.seconds.toFixed(1)} s`,
    Seed: progress?.seed,
    ...(progress?.types && { "Read as": progress.types }),
  };
  setChildren(byId("figures"), ...Object.entries(figures).map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value ?? "–"))));
  setText(byId("best"), progress?.outline ?? progress?.best?.source ?? "");
  setText(byId("best-title"), progress?.outline ? "Best program, in outline" : "Best program");
  setChildren(byId("samples"), progress?.samples && samplesTable(progress.samples));
  buttonById("open-best").disabled = !progress?.best;
}

/** @type {(search: Search | undefined, error: string) => [state: string, title: string, text: string]} */
function describeSearch(search, error) {
  if (error) return ["mistake", "Cannot search", sentence(error)];
  if (!search) return ["ready", "Ready", "Press Evolve to begin. Fitness is how much of the first programs’ error is gone."];
  const { progress } = search;
  if (search.running && progress?.fits) return ["running", "Improving", "A program passes every case. The search goes on a while for a simpler or more general one, or until you stop it."];
  if (search.running) return ["running", "Searching", "It goes on until it succeeds or you stop it."];
  if (progress?.solved) return ["halted", "Solved", verdictOf(progress)];
  return ["paused", "Stopped", "Below is the best program that was found."];
}

/** Says how far a solution can be trusted. */
function verdictOf(/** @type {Progress} */ progress) {
  if (progress.extends === undefined) return "This program was checked on every case, and then made shorter.";
  if (progress.extends) return "It passes every case, even the largest, on which it was not bred.";
  return "It passes every case, but may only cover these sizes: no program passed the largest cases without being bred on them.";
}

/** @param {Sample[]} samples */
function samplesTable(samples) {
  const heads = ["Given", "Wanted", "Got", "Result"].map((name) => html("th", { scope: "col" }, name));
  const rows = samples.map(({ given, wanted, got, passed }) =>
    html("tr", { "data-passed": passed }, ...[given, wanted, got, passed ? "✓ right" : "✕ wrong"].map((text) => html("td", {}, text))),
  );
  return html("table", {}, html("tr", {}, ...heads), ...rows);
}
