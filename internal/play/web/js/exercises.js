// The Exercises view: the row of exercises, the task, and the menu of answers to it.

import { buttonById, byId, html, newButton, scrollWithin, selectById, setAttributes, setChildCount, setChildren, setText } from "./dom.js";
import { markdown } from "./markdown.js";
import { notify } from "./notice.js";
import { settings } from "./storage.js";
import { connectVerdict } from "./verdict.js";

/** @import { Workspace } from "./workspace.js" */

/** @param {Workspace} workspace */
export function connectExercises(workspace) {
  workspace.listen((event) => {
    if (event !== "opened") return;
    showAnswers(workspace);
    showTask(workspace);
  });
  selectById("answers").onchange = () => workspace.open(selectById("answers").value);
  buttonById("start-over").onclick = () => {
    const undo = workspace.discard();
    notify("the exercise is back as it began", undo);
  };
  buttonById("forget").onclick = () => {
    const undo = workspace.forgetExercise();
    notify("the exercise was taken off the list. Its link brings it back, with your answer", undo);
  };
  connectVerdict(workspace, () => showCourse(workspace));
}

/** Draws a button for each exercise: a number for those of the course, and the title for one from a link. */
function showCourse(/** @type {Workspace} */ workspace) {
  const course = byId("course");
  const { solved } = settings();
  const { exercises, contents } = workspace;
  setChildCount(course, exercises.length, () => newButton({}, () => {}, html("span")));
  course.querySelectorAll("button").forEach((button, i) => {
    const exercise = exercises[i];
    const number = contents.exercises.indexOf(exercise) + 1;
    const done = solved.includes(exercise.id);
    const current = exercise.id === workspace.exercise?.id;
    const title = `${number ? `${number}. ` : ""}${exercise.title}${done ? " (solved)" : ""}`;
    setText(button.children[0], number ? String(number) : exercise.title);
    setAttributes(button, { title, "aria-label": title, "data-linked": exercise.linked, "data-solved": done, "aria-current": current && "step" });
    button.onclick = () => workspace.openExercise(exercise);
    if (current) requestAnimationFrame(() => scrollWithin(course, button)); // by then the view is shown
  });
}

/** @param {Workspace} workspace */
function showTask(workspace) {
  const { exercise, contents } = workspace;
  if (!exercise) return;
  showCourse(workspace);
  buttonById("forget").hidden = !exercise.linked;
  setText(byId("task-number"), exercise.linked ? "Exercise from a link" : `Exercise ${contents.exercises.indexOf(exercise) + 1} of ${contents.exercises.length}`);
  setText(byId("task-title"), exercise.title);
  setChildren(byId("task-text"), ...markdown(exercise.task));
}

/** Shows a menu in place of the program's name, if answers have come from links or files. */
function showAnswers(/** @type {Workspace} */ workspace) {
  const { exercise } = workspace;
  const others = exercise ? workspace.otherAnswers(exercise) : [];
  const menu = selectById("answers");
  menu.hidden = others.length === 0;
  byId("name").hidden = !menu.hidden;
  const options = others.map(({ id, project }, i) => html("option", { value: id }, project.author ? `${project.author}’s answer` : `Opened answer ${i + 1}: ${project.name}`));
  setChildren(menu, html("option", { value: `exercise/${exercise?.id}` }, "The answer begun here"), ...options);
  menu.value = workspace.id;
}
