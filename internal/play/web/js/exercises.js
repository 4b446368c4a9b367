// The course: its tasks, and checking an answer.

import { buttonById, byId, html, newButton, scrollWithin, setAttributes, setChildren, setText } from "./dom.js";
import { callEngine, EngineError } from "./engine.js";
import { count } from "./format.js";
import { notify, showError } from "./notice.js";
import { saveSettings, settings } from "./storage.js";

/** @import { Child } from "./dom.js" */
/** @import { Marks, Project } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

/** @param {Workspace} workspace */
export function connectExercises(workspace) {
  let source = "";
  workspace.listen((event) => {
    if (event === "opened") showTask(workspace);
    if (event === "opened" || source !== workspace.project.source) showVerdict(undefined);
    source = workspace.project.source;
  });
  buttonById("start-over").onclick = () => {
    const undo = workspace.discard();
    notify("the exercise is back as it began", undo);
  };
  buttonById("check").onclick = () =>
    check(workspace).catch((error) => {
      if (error instanceof EngineError && error.code === "mistakes") return showVerdict(false, html("strong", {}, "✕ The program has a mistake"), "Mend what is listed under it first.");
      showVerdict(undefined);
      showError(error);
    });
}

/**
 * @param {boolean | undefined} passed
 * @param {Child[]} children
 */
function showVerdict(passed, ...children) {
  setAttributes(byId("verdict"), { "data-passed": passed === undefined ? undefined : String(passed) });
  setChildren(byId("verdict"), ...children);
}

/** @param {Workspace} workspace */
function showCourse(workspace) {
  const course = byId("course");
  const { solved } = settings();
  workspace.contents.exercises.forEach((exercise, i) => {
    if (!course.children[i]) course.append(newButton({}, () => workspace.open(`exercise/${exercise.id}`), String(i + 1)));
    const link = course.children[i];
    const done = solved.includes(exercise.id);
    const title = `${i + 1}. ${exercise.title}${done ? " (solved)" : ""}`;
    setAttributes(link, { title, "aria-label": title, "data-solved": done, "aria-current": exercise === workspace.exercise && "step" });
    if (exercise === workspace.exercise) scrollWithin(course, link);
  });
}

/** @param {Workspace} workspace */
function showTask(workspace) {
  const { exercise, contents } = workspace;
  if (!exercise) return;
  showCourse(workspace);
  setText(byId("task-number"), `Exercise ${contents.exercises.indexOf(exercise) + 1} of ${contents.exercises.length}`);
  setText(byId("task-title"), exercise.title);
  setChildren(byId("task-text"), ...exercise.task.split(/\n\s*\n/).map(paragraph));
}

/** Renders a paragraph of a task, whose only markup is `code`. One that starts with "Hint: " is collapsed. */
function paragraph(/** @type {string} */ text) {
  const hint = /^Hint: (.)(.*)/s.exec(text);
  const spans = (hint ? hint[1].toUpperCase() + hint[2] : text).split("`").map((span, i) => (i % 2 ? html("code", {}, span) : span));
  return hint ? html("details", {}, html("summary", {}, "Hint"), html("p", {}, ...spans)) : html("p", {}, ...spans);
}

/**
 * Runs an answer on its exercise's cases, a few in each request. It returns undefined as soon as wanted() is false.
 * @param {Project} project
 * @param {() => boolean} wanted
 */
async function mark(project, wanted) {
  /** @type {Marks} */
  let marks = { total: 0, tried: 0, passed: 0, done: false };
  while (!marks.done) {
    const more = await callEngine("mark", { work: project, from: marks.tried });
    if (!wanted()) return undefined;
    marks = { ...more, passed: marks.passed + more.passed, failure: marks.failure ?? more.failure };
  }
  return marks;
}

/** Marks the open answer and shows the verdict. The first failing case becomes the project's input. */
async function check(/** @type {Workspace} */ workspace) {
  const { id, project, exercise } = workspace;
  if (!exercise) return;
  const waiting = html("span", {}, "Checking…");
  showVerdict(undefined, waiting);
  const marks = await mark(project, () => waiting.isConnected);
  if (!marks) return;

  const { total, tried, passed, failure } = marks;
  if (failure) {
    workspace.change({ input: failure.input, registers: failure.registers });
    const rows = Object.entries({ Given: failure.given, Wanted: failure.wanted, Got: failure.got });
    return showVerdict(
      false,
      html("strong", {}, tried < total ? `✕ Not yet: case ${tried} takes too long` : `✕ Not yet: ${passed} of ${count(total, "case")} right`),
      html("dl", {}, ...rows.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)])),
      html("p", {}, "This case is now in the boxes. Step through it to see where it goes wrong."),
    );
  }
  if (id === `exercise/${exercise.id}`) saveSettings({ solved: [...new Set([...settings().solved, exercise.id])] });
  showCourse(workspace);
  const next = workspace.contents.exercises[workspace.contents.exercises.indexOf(exercise) + 1];
  const goOn = () => {
    workspace.open(`exercise/${next.id}`);
    byId("task-text").parentElement?.focus();
  };
  showVerdict(true, html("strong", {}, `✓ Solved: all ${count(total, "case")} right`), next && newButton({ id: "next" }, goOn, `Next: ${next.title}`));
}
