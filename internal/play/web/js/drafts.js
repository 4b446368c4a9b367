// The exercises that a teacher writes, and the one that is open. Each change is stored at once.
//
// A key is that of a stored draft, or "course/…" for an exercise of the course, which is copied when it is first changed.

import { fileStem } from "./files.js";
import { drafts, newKey, saveSettings, settings } from "./storage.js";

/** @import { Contents, Draft } from "./protocol.js" */
/** @import { StoredDraft } from "./storage.js" */

export class Drafts {
  key = "";
  /** @type {StoredDraft} */
  draft;
  #contents;
  /** @type {((event: "opened" | "changed") => void)[]} */
  #listeners = [];

  /** @param {Contents} contents */
  constructor(contents) {
    this.#contents = contents;
    this.draft = this.#blank();
    drafts.watch((key) => {
      if (key === this.key && drafts.get(key)) this.open(key);
    });
  }

  get machine() {
    return this.#contents.machines.find(({ name }) => name === this.draft.machine) ?? this.#contents.machines[0];
  }

  get isOfCourse() {
    return this.key.startsWith("course/");
  }

  /** @param {(event: "opened" | "changed") => void} listener */
  listen(listener) {
    this.#listeners.push(listener);
  }

  /** Opens a draft, or a blank one if there is none with the key. */
  open(key = settings().draft) {
    const found = drafts.get(key) ?? this.#ofCourse(key);
    this.key = found ? key : newKey();
    this.draft = found ?? this.#blank();
    if (found) saveSettings({ draft: key });
    this.#notifyListeners("opened");
  }

  /** Opens an exercise that has come from a file. It replaces no draft. */
  add(/** @type {Draft} */ exercise) {
    const same = drafts.all().find(({ value }) => Object.entries(exercise).every(([name, text]) => Reflect.get(value, name) === text));
    const key = same?.key ?? newKey();
    drafts.set(key, { ...exercise, idFor: exercise.title, inFile: true });
    this.open(key);
  }

  change(/** @type {Partial<Draft>} */ changes) {
    if (this.isOfCourse) this.key = newKey();
    this.#store({ ...changes, inFile: false });
  }

  /** Records that the teacher has a file of the draft as it is. */
  markSaved() {
    if (!this.isOfCourse) this.#store({ inFile: true });
  }

  /**
   * Returns the draft with its ID, by which students' browsers know it. The ID goes with the title: a corrected
   * exercise takes the place of the old one, and one that is retitled for another week starts afresh.
   * @returns {Draft}
   */
  identified() {
    const { id, idFor, title } = this.draft;
    if (!id || idFor !== title) this.#store({ id: `${[...fileStem(title).toLowerCase()].slice(0, 40).join("") || "exercise"}-${newKey().slice(-6)}`, idFor: title });
    return this.draft;
  }

  /** Deletes the open draft, and returns a function that undoes that. */
  discard() {
    const { key, draft } = this;
    drafts.delete(key);
    this.open(drafts.all().at(-1)?.key ?? "");
    return () => {
      drafts.set(key, draft);
      this.open(key);
    };
  }

  #store(/** @type {Partial<StoredDraft>} */ changes) {
    this.draft = { ...this.draft, ...changes };
    drafts.set(this.key, this.draft);
    saveSettings({ draft: this.key });
    this.#notifyListeners("changed");
  }

  /** @returns {StoredDraft} */
  #blank() {
    return { id: "", machine: this.#contents.machines[0].name, title: "", task: "", start: "", cases: "", hidden: "", solution: "" };
  }

  /** @returns {StoredDraft | undefined} */
  #ofCourse(/** @type {string} */ key) {
    const exercise = this.#contents.exercises.find(({ id }) => key === `course/${id}`);
    if (!exercise) return undefined;
    const { id, title, task, cases, work } = exercise;
    return { ...this.#blank(), id, idFor: title, machine: work.machine, title, task, cases, start: work.source, inFile: true };
  }

  #notifyListeners(/** @type {"opened" | "changed"} */ event) {
    for (const listener of this.#listeners) listener(event);
  }
}
