// The projects that the page can open, and the one that is open. A project is a program with its inputs and settings.
//
// An ID is "example/…", "exercise/…" or, for the user's own, "mine/…". Nothing that is opened
// replaces another program: an example is copied when its text is first changed, and a file,
// a link or an evolved program arrives as a new one of the user's own. So an exercise may have
// several answers: the one under its own ID, and any that came from links and files.

import { dismiss } from "./notice.js";
import { handouts, newKey, projects, saveSettings, settings } from "./storage.js";

/** @import { Contents, Exercise, Machine, Project, Task } from "./protocol.js" */

/** @typedef {"opened" | "changed"} WorkspaceEvent */

export class Workspace {
  id = "";
  /** @type {Project} */
  project;
  /** @type {((event: WorkspaceEvent) => void)[]} */
  #listeners = [];
  /** @type {Map<string, Project>} the examples as they are before any edit, by ID */
  #originals = new Map();

  /** @param {Contents} contents */
  constructor(contents) {
    this.contents = contents;
    for (const { id, work } of contents.examples) this.#originals.set(`example/${id}`, work);
    this.project = contents.examples[0].work;
    projects.watch((id) => {
      if (id === this.id && projects.get(id)) this.#show(id);
    });
  }

  /** @returns {Machine} */
  get machine() {
    return this.contents.machines.find(({ name }) => name === this.project.machine) ?? this.contents.machines[0];
  }

  get exercise() {
    return this.#exerciseFor(this.project);
  }

  /** The exercises that have come in links, and then the course's. */
  get exercises() {
    return [...handouts.all().map(({ value }) => exerciseOf(value)), ...this.contents.exercises];
  }

  /** The open project as it must travel: with its task, unless the course has that. */
  get projectWithTask() {
    return { ...this.project, task: handouts.get(this.exercise?.id ?? "")?.task };
  }

  /** "example", "exercise" or "mine" */
  get kind() {
    return this.id.split("/")[0];
  }

  /** @param {(event: WorkspaceEvent) => void} listener */
  listen(listener) {
    this.#listeners.push(listener);
  }

  /** Lists the user's own programs, oldest first. */
  ownProjects() {
    return projects.all().flatMap(({ key, value }) => (key.startsWith("mine/") ? { id: key, project: value } : []));
  }

  /** Lists the answers to an exercise that have come from links and files. */
  otherAnswers(/** @type {Exercise} */ exercise) {
    return this.ownProjects().filter(({ project }) => project.exercise === exercise.id && project.machine === exercise.work.machine);
  }

  /** Lists all the answers to an exercise, first the one that was begun here, if it has been. */
  answers(/** @type {Exercise} */ exercise) {
    const id = `exercise/${exercise.id}`;
    const project = this.#find(id);
    const begun = project && project.source !== exercise.work.source;
    return [...(begun ? [{ id, project }] : []), ...this.otherAnswers(exercise)];
  }

  /** Opens the first of some IDs that exists, or else the first example. */
  open(/** @type {(string | undefined)[]} */ ...ids) {
    dismiss();
    this.#show(ids.find((id) => id && this.#find(id)) ?? `example/${this.contents.examples[0].id}`);
    this.#saveAsOpen();
  }

  /** Opens what was last open for a machine, or else its first example, or else an empty program. */
  openMachine(/** @type {string} */ name) {
    const example = this.contents.examples.find(({ work }) => work.machine === name);
    if (example) this.open(settings().last[name], `example/${example.id}`);
    else this.add({ machine: name, name: "Untitled", source: "" });
  }

  /** Opens the answer to an exercise that was last worked on. */
  openExercise(/** @type {Exercise} */ exercise) {
    const id = `exercise/${exercise.id}`;
    this.open(settings().last[id], this.answers(exercise)[0]?.id, id);
  }

  /**
   * Opens what a link holds: an exercise that is handed out, an answer to one, or any other program.
   * @param {Project} shared
   * @returns {"begun" | "resumed" | "added"}
   */
  receive(shared) {
    const { task, ...project } = this.#apartFromCourse(shared);
    const known = this.#exerciseFor(project);
    const isHandout = !project.author && project.source === (task?.start ?? known?.work.source);
    // An answer may carry an old task, or one that its author has changed, so only a handout replaces one.
    if (isHandout || !known) this.learn(shared);
    const exercise = this.#exerciseFor(project);
    const answers = exercise ? this.answers(exercise) : [];
    if (exercise && isHandout && answers.length > 0) {
      const last = answers.find(({ id }) => id === settings().last[`exercise/${exercise.id}`]);
      this.open((last ?? answers[0]).id);
      return "resumed";
    }
    if (exercise && isHandout) {
      projects.set(`exercise/${exercise.id}`, project);
      this.open(`exercise/${exercise.id}`);
      return "begun";
    }
    const own = answers.find(({ id }) => id.startsWith("exercise/"));
    if (own?.project.source !== project.source || project.author !== (settings().author.trim() || undefined)) {
      this.add(project);
      return "added";
    }
    this.open(own.id);
    this.change({ input: project.input, registers: project.registers, sizes: project.sizes, breaks: project.breaks });
    return "resumed";
  }

  /** Keeps the exercise that a link carries, if any, in place of an earlier edition. Answers to it stay. */
  learn(/** @type {Project} */ shared) {
    const { task, machine, exercise: id, input, registers } = this.#apartFromCourse(shared);
    if (!task || !id) return;
    const earlier = handouts.get(id)?.task;
    if (earlier && projects.get(`exercise/${id}`)?.source === earlier.start) projects.delete(`exercise/${id}`);
    if (earlier && earlier.cases !== task.cases) saveSettings({ solved: settings().solved.filter((other) => other !== id) });
    handouts.set(id, { machine, name: task.title, source: task.start, exercise: id, input, registers, task });
  }

  /** Takes the open exercise, which came in a link, off the list. Returns a function that undoes that. */
  forgetExercise() {
    const { id, projectWithTask } = this;
    handouts.delete(projectWithTask.exercise ?? "");
    this.openExercise(this.exercises[0]);
    return () => {
      this.learn(projectWithTask);
      this.open(id);
    };
  }

  /** Opens a project as one of the user's own. If it is one already, that is opened. */
  add(/** @type {Project} */ project) {
    const same = this.ownProjects().find((own) => JSON.stringify(own.project) === JSON.stringify(project));
    const id = same?.id ?? newID();
    projects.set(id, project);
    this.open(id);
  }

  /** Changes the open project, and stores it. An example whose text or name changes becomes a copy. */
  change(/** @type {Partial<Project>} */ changes) {
    this.project = { ...this.project, ...changes };
    if (this.kind === "example" && ("source" in changes || "name" in changes)) {
      projects.delete(this.id);
      this.id = newID();
      this.project.name = changes.name ?? this.unusedName(`${this.project.name} (my copy)`);
      this.#saveAsOpen();
    }
    projects.set(this.id, this.project);
    this.#notifyListeners("changed");
  }

  /** Deletes the open project, or takes an exercise back to how it began. Returns a function that undoes that. */
  discard() {
    const { id, project, exercise } = this;
    projects.delete(id);
    if (exercise) this.open(`exercise/${exercise.id}`);
    else this.openMachine(project.machine);
    return () => {
      projects.set(id, project);
      this.open(id);
    };
  }

  /** Returns a name, with a number after it if one of the user's programs has it. */
  unusedName(/** @type {string} */ name) {
    const taken = new Set(this.ownProjects().map(({ project }) => project.name));
    let free = name;
    for (let n = 2; taken.has(free); n++) free = `${name} ${n}`;
    return free;
  }

  #find(/** @type {string} */ id) {
    const stored = projects.get(id);
    if (!id.startsWith("exercise/")) return stored ?? this.#originals.get(id);
    // A site's course may have changed since an answer was stored.
    const original = this.exercises.find((exercise) => id === `exercise/${exercise.id}`)?.work;
    return stored && stored.machine === original?.machine ? stored : original;
  }

  /** @returns {Exercise | undefined} */
  #exerciseFor(/** @type {Project} */ { exercise: id = "", machine }) {
    const handout = handouts.get(id);
    const exercise = handout ? exerciseOf(handout) : this.contents.exercises.find((other) => other.id === id);
    return exercise?.work.machine === machine ? exercise : undefined;
  }

  /** Gives a link's own exercise another ID if the course uses that one, so that neither hides the other. */
  #apartFromCourse(/** @type {Project} */ shared) {
    const clashes = shared.task && this.contents.exercises.some(({ id }) => id === shared.exercise);
    return clashes ? { ...shared, exercise: `${shared.exercise}-linked` } : shared;
  }

  #show(/** @type {string} */ id) {
    this.id = id;
    this.project = this.#find(id) ?? this.project;
    this.#notifyListeners("opened");
  }

  #saveAsOpen() {
    const { id, exercise, project } = this;
    const latest = exercise ? { course: id, [`exercise/${exercise.id}`]: id } : { [project.machine]: id };
    saveSettings({ open: id, last: { ...settings().last, ...latest } });
  }

  #notifyListeners(/** @type {WorkspaceEvent} */ event) {
    for (const listener of this.#listeners) listener(event);
  }
}

const newID = () => `mine/${newKey()}`;

/**
 * @param {Project & {task: Task}} handout
 * @returns {Exercise}
 */
const exerciseOf = ({ task, ...work }) => ({ id: work.exercise ?? "", title: task.title, task: task.text, cases: task.cases, work, linked: true });
