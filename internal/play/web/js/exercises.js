// The course: its tasks, and checking an answer.

import { action, button, fill, html, part, reveal, set, write } from "./dom.js";
import { ask, Refusal } from "./engine.js";
import { count } from "./format.js";
import { complain, notify } from "./notice.js";
import { remember, settings } from "./store.js";

/** @import { Child } from "./dom.js" */
/** @import { Marks, Work } from "./protocol.js" */
/** @import { Shelf } from "./shelf.js" */

/** @param {Shelf} shelf */
export function connectExercises(shelf) {
  let source = "";
  shelf.listen((event) => {
    if (event === "opened") showTask(shelf);
    if (event === "opened" || source !== shelf.work.source) verdict(undefined);
    source = shelf.work.source;
  });
  button("start-over").onclick = () => notify("the exercise is back as it began", shelf.discard());
  button("check").onclick = () =>
    check(shelf).catch((error) => {
      if (error instanceof Refusal && error.code === "mistakes") return verdict(false, html("strong", {}, "✕ The program has a mistake"), "Mend what is listed under it first.");
      verdict(undefined);
      complain(error);
    });
}

/**
 * @param {boolean | undefined} passed
 * @param {Child[]} children
 */
function verdict(passed, ...children) {
  set(part("verdict"), { "data-passed": passed === undefined ? undefined : String(passed) });
  fill(part("verdict"), ...children);
}

/** @param {Shelf} shelf */
function showCourse(shelf) {
  const course = part("course");
  const { solved } = settings();
  shelf.contents.exercises.forEach((exercise, i) => {
    const link = course.children[i] ?? course.appendChild(action({}, () => shelf.open(`exercise/${exercise.id}`), String(i + 1)));
    const done = solved.includes(exercise.id);
    const title = `${i + 1}. ${exercise.title}${done ? " (solved)" : ""}`;
    set(link, { title, "aria-label": title, "data-solved": done, "aria-current": exercise === shelf.exercise && "step" });
    if (exercise === shelf.exercise) reveal(course, link);
  });
}

/** @param {Shelf} shelf */
function showTask(shelf) {
  const { exercise, contents } = shelf;
  if (!exercise) return;
  showCourse(shelf);
  write(part("task-number"), `Exercise ${contents.exercises.indexOf(exercise) + 1} of ${contents.exercises.length}`);
  write(part("task-title"), exercise.title);
  fill(part("task-text"), ...exercise.task.split(/\n\s*\n/).map(paragraph));
}

/** Sets a paragraph of a task, whose only markup is `code`. A hint is folded away. */
function paragraph(/** @type {string} */ text) {
  const hint = /^Hint: (.)(.*)/s.exec(text);
  const spans = (hint ? hint[1].toUpperCase() + hint[2] : text).split("`").map((span, i) => (i % 2 ? html("code", {}, span) : span));
  return hint ? html("details", {}, html("summary", {}, "Hint"), html("p", {}, ...spans)) : html("p", {}, ...spans);
}

/**
 * Marks an answer a slice at a time. It gives up, with nothing, once the answer is no longer wanted.
 * @param {Work} work
 * @param {() => boolean} wanted
 */
async function mark(work, wanted) {
  /** @type {Marks} */
  let marks = { total: 0, tried: 0, passed: 0, done: false };
  while (!marks.done) {
    const more = await ask("mark", { work, from: marks.tried });
    if (!wanted()) return undefined;
    marks = { ...more, passed: marks.passed + more.passed, failure: marks.failure ?? more.failure };
  }
  return marks;
}

/** @param {Shelf} shelf */
async function check(shelf) {
  const { id, work, exercise } = shelf;
  if (!exercise) return;
  const waiting = html("span", {}, "Checking…");
  verdict(undefined, waiting);
  const marks = await mark(work, () => waiting.isConnected);
  if (!marks) return;

  const { total, tried, passed, failure } = marks;
  if (failure) {
    shelf.change({ input: failure.input, registers: failure.registers });
    const rows = Object.entries({ Given: failure.given, Wanted: failure.wanted, Got: failure.got });
    return verdict(
      false,
      html("strong", {}, tried < total ? `✕ Not yet: case ${tried} takes too long` : `✕ Not yet: ${passed} of ${count(total, "case")} right`),
      html("dl", {}, ...rows.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)])),
      html("p", {}, "This case is now in the boxes. Step through it to see where it goes wrong."),
    );
  }
  if (id === `exercise/${exercise.id}`) remember({ solved: [...new Set([...settings().solved, exercise.id])] });
  showCourse(shelf);
  const next = shelf.contents.exercises[shelf.contents.exercises.indexOf(exercise) + 1];
  const goOn = () => {
    shelf.open(`exercise/${next.id}`);
    part("task-text").parentElement?.focus();
  };
  verdict(true, html("strong", {}, `✓ Solved: all ${count(total, "case")} right`), next && action({ id: "next" }, goOn, `Next: ${next.title}`));
}
