// Checking an answer against its exercise's open cases.

import { buttonById, byId, html, newButton, setAttributes, setChildren } from "./dom.js";
import { callEngine, EngineError } from "./engine.js";
import { count, grouped } from "./format.js";
import { showError } from "./notice.js";
import { saveSettings, settings } from "./storage.js";

/** @import { Child } from "./dom.js" */
/** @import { Attempt, Marks, Project } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

/**
 * @param {Workspace} workspace
 * @param {() => void} solved called when an exercise has got its tick
 */
export function connectVerdict(workspace, solved) {
  let source = "";
  workspace.listen((event) => {
    if (event === "opened" || source !== workspace.project.source) showVerdict(undefined);
    source = workspace.project.source;
  });
  buttonById("check").onclick = async () => {
    try {
      await check(workspace, solved);
    } catch (error) {
      if (error instanceof EngineError && error.code === "mistakes") {
        showVerdict(false, html("strong", {}, "✕ The program has a mistake"), "Mend what is listed under it first.");
      } else {
        showVerdict(undefined);
        showError(error);
      }
    }
    byId("verdict").firstElementChild?.scrollIntoView({ block: "nearest" });
  };
}

/**
 * @param {boolean | undefined} passed
 * @param {Child[]} children
 */
function showVerdict(passed, ...children) {
  setAttributes(byId("verdict"), { "data-passed": passed === undefined ? undefined : String(passed) });
  setChildren(byId("verdict"), ...children);
}

/**
 * Runs an answer on its exercise's cases, a few in each request. It returns undefined as soon as wanted() is false.
 * @param {Project} project
 * @param {() => boolean} wanted
 */
async function mark(project, wanted) {
  /** @type {Marks} */
  let marks = { total: 0, tried: 0, passed: 0, done: false, size: 0, cases: [] };
  while (!marks.done) {
    const more = await callEngine("mark", { work: project, from: marks.tried });
    if (!wanted()) return undefined;
    marks = { ...more, passed: marks.passed + more.passed, cases: [...marks.cases, ...more.cases], failure: marks.failure ?? more.failure };
  }
  return marks;
}

/**
 * Marks the open answer and shows the verdict. The first failing case becomes the project's input.
 * @param {Workspace} workspace
 * @param {() => void} solved
 */
async function check(workspace, solved) {
  const { exercise, machine, contents } = workspace;
  if (!exercise) return;
  const waiting = html("span", {}, "Checking…");
  showVerdict(undefined, waiting);
  const marks = await mark(workspace.projectWithTask, () => waiting.isConnected);
  if (!marks) return;

  const { total, tried, passed, size, cases, failure } = marks;
  const load = (/** @type {Attempt} */ { input, registers }) => workspace.change({ input, registers });
  const hasRegisters = machine.cases === "registers";
  if (failure) {
    load(failure);
    const rows = Object.entries({ Given: failure.given, Wanted: failure.wanted, Got: failure.got });
    return showVerdict(
      false,
      html("strong", {}, tried < total ? `✕ Not yet: case ${tried} takes too long` : `✕ Not yet: ${passed} of ${count(total, "case")} right`),
      html("dl", {}, ...rows.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)])),
      html("p", {}, `This case is now in the ${hasRegisters ? "boxes" : "machine"}. Step through it to see where it goes wrong.`),
      html("details", {}, html("summary", {}, "All the cases"), casesTable(cases, load)),
    );
  }
  saveSettings({ solved: [...new Set([...settings().solved, exercise.id])] });
  solved();
  const next = exercise.linked ? undefined : contents.exercises[contents.exercises.indexOf(exercise) + 1];
  const goOn = () => {
    if (next) workspace.openExercise(next);
    byId("task-text").parentElement?.focus();
  };
  const steps = cases.reduce((sum, attempt) => sum + BigInt(attempt.steps ?? 0), 0n);
  showVerdict(
    true,
    html("strong", {}, total === 1 ? "✓ Solved: the case is right" : `✓ Solved: all ${count(total, "case")} right`),
    html("p", { id: "cost" }, `Size: ${hasRegisters ? count(size, "line") : grouped(size)}. Steps in all: ${grouped(steps)}.`),
    next && newButton({ id: "next" }, goOn, `Next: ${next.title}`),
    casesTable(cases, load),
  );
}

/**
 * @param {Attempt[]} cases
 * @param {(attempt: Attempt) => void} load
 */
function casesTable(cases, load) {
  const rows = cases.map((attempt) =>
    html(
      "tr",
      { "data-passed": attempt.passed },
      html("td", { role: "img", "aria-label": attempt.passed ? "right" : "wrong" }, attempt.passed ? "✓" : "✕"),
      html("td", {}, newButton({ class: "link", title: "Run this case" }, () => load(attempt), attempt.given || "nothing")),
      html("td", {}, attempt.wanted),
      html("td", { class: "figure" }, attempt.steps ? grouped(attempt.steps) : "–"),
    ),
  );
  const head = html("tr", {}, html("td"), html("th", {}, "Given"), html("th", {}, "Wanted"), html("th", { class: "figure" }, "Steps"));
  return html("table", { class: "results" }, html("thead", {}, head), html("tbody", {}, ...rows));
}
