// The projects that the page can open, and the one that is open. A project is a program with its inputs and settings.
//
// An ID is "example/…", "exercise/…" or, for the user's own, "mine/…". Nothing that is opened
// replaces another program: an example is copied when its text is first changed, and a file,
// a link or an evolved program arrives as a new one of the user's own.

import { dismiss } from "./notice.js";
import { deleteProject, saveSettings, settings, storedIDs, storedProject, storeProject, watchProjects } from "./storage.js";

/** @import { Contents, Machine, Project } from "./protocol.js" */

/** @typedef {"opened" | "changed"} WorkspaceEvent */

export class Workspace {
  id = "";
  /** @type {Project} */
  project;
  /** @type {((event: WorkspaceEvent) => void)[]} */
  #listeners = [];
  /** @type {Map<string, Project>} the examples and exercises as they are before any edit, by ID */
  #originals = new Map();

  /** @param {Contents} contents */
  constructor(contents) {
    this.contents = contents;
    for (const { id, work } of contents.examples) this.#originals.set(`example/${id}`, work);
    for (const { id, work } of contents.exercises) this.#originals.set(`exercise/${id}`, work);
    this.project = contents.examples[0].work;
    watchProjects((id) => {
      if (id === this.id && storedProject(id)) this.#show(id);
    });
  }

  /** @returns {Machine} */
  get machine() {
    return this.contents.machines.find(({ name }) => name === this.project.machine) ?? this.contents.machines[0];
  }

  get exercise() {
    return this.contents.exercises.find(({ id }) => id === this.project.exercise);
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
    return storedIDs()
      .filter((id) => id.startsWith("mine/"))
      .sort()
      .flatMap((id) => {
        const project = storedProject(id);
        return project ? { id, project } : [];
      });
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

  /** Opens a project as one of the user's own. If it is one already, that is opened. */
  add(/** @type {Project} */ project) {
    const same = this.ownProjects().find((own) => JSON.stringify(own.project) === JSON.stringify(project));
    const id = same?.id ?? newID();
    storeProject(id, project);
    this.open(id);
  }

  /** Changes the open project, and stores it. An example whose text or name changes becomes a copy. */
  change(/** @type {Partial<Project>} */ changes) {
    this.project = { ...this.project, ...changes };
    if (this.kind === "example" && ("source" in changes || "name" in changes)) {
      deleteProject(this.id);
      this.id = newID();
      this.project.name = changes.name ?? this.unusedName(`${this.project.name} (my copy)`);
      this.#saveAsOpen();
    }
    storeProject(this.id, this.project);
    this.#notifyListeners("changed");
  }

  /** Deletes the open project, or takes an exercise back to how it began. Returns a function that undoes that. */
  discard() {
    const { id, project, exercise } = this;
    deleteProject(id);
    if (exercise) this.open(`exercise/${exercise.id}`);
    else this.openMachine(project.machine);
    return () => {
      storeProject(id, project);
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
    return storedProject(id) ?? this.#originals.get(id);
  }

  #show(/** @type {string} */ id) {
    this.id = id;
    this.project = this.#find(id) ?? this.project;
    this.#notifyListeners("opened");
  }

  #saveAsOpen() {
    saveSettings({ open: this.id, last: { ...settings().last, [this.exercise ? "course" : this.project.machine]: this.id } });
  }

  #notifyListeners(/** @type {WorkspaceEvent} */ event) {
    for (const listener of this.#listeners) listener(event);
  }
}

const newID = () => `mine/${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
