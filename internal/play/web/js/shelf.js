// The programs that the page can open, and the one that is open.
//
// An ID is "example/…", "exercise/…" or, for the user's own, "mine/…". Nothing that is opened
// replaces another program: an example is copied when its text is first changed, and a file,
// a link or an evolved program arrives as a new one of the user's own.

import { dismiss } from "./notice.js";
import { forgetWork, remember, settings, storedIDs, storedWork, storeWork, watchWorks } from "./store.js";

/** @import { Contents, Machine, Work } from "./protocol.js" */

/** @typedef {"opened" | "changed"} ShelfEvent */

export class Shelf {
  id = "";
  /** @type {Work} */
  work;
  /** @type {((event: ShelfEvent) => void)[]} */
  #listeners = [];
  /** @type {Map<string, Work>} */
  #originals = new Map();

  /** @param {Contents} contents */
  constructor(contents) {
    this.contents = contents;
    for (const { id, work } of contents.examples) this.#originals.set(`example/${id}`, work);
    for (const { id, work } of contents.exercises) this.#originals.set(`exercise/${id}`, work);
    this.work = contents.examples[0].work;
    watchWorks((id) => id === this.id && storedWork(id) && this.#show(id));
  }

  /** @returns {Machine} */
  get machine() {
    return this.contents.machines.find(({ name }) => name === this.work.machine) ?? this.contents.machines[0];
  }

  get exercise() {
    return this.contents.exercises.find(({ id }) => id === this.work.exercise);
  }

  /** "example", "exercise" or "mine" */
  get kind() {
    return this.id.split("/")[0];
  }

  /** @param {(event: ShelfEvent) => void} listener */
  listen(listener) {
    this.#listeners.push(listener);
  }

  /** Lists the user's own programs, oldest first. */
  mine() {
    return storedIDs()
      .filter((id) => id.startsWith("mine/"))
      .sort()
      .flatMap((id) => {
        const work = storedWork(id);
        return work ? { id, work } : [];
      });
  }

  /** Opens the first of some IDs that exists, or else the first example. */
  open(/** @type {(string | undefined)[]} */ ...ids) {
    dismiss();
    this.#show(ids.find((id) => id && this.#find(id)) ?? `example/${this.contents.examples[0].id}`);
    this.#note();
  }

  /** Opens what was last open for a machine, or else its first example, or else an empty program. */
  openMachine(/** @type {string} */ name) {
    const example = this.contents.examples.find(({ work }) => work.machine === name);
    if (example) this.open(settings().last[name], `example/${example.id}`);
    else this.add({ machine: name, name: "Untitled", source: "" });
  }

  /** Opens a work as one of the user's own. If it is one already, that is opened. */
  add(/** @type {Work} */ work) {
    const same = this.mine().find((own) => JSON.stringify(own.work) === JSON.stringify(work));
    const id = same?.id ?? newID();
    dismiss();
    storeWork(id, work);
    this.#show(id);
    this.#note();
  }

  /** Changes the open work, and keeps it. */
  change(/** @type {Partial<Work>} */ changes) {
    this.work = { ...this.work, ...changes };
    if (this.kind === "example" && ("source" in changes || "name" in changes)) {
      forgetWork(this.id);
      this.id = newID();
      this.work.name = changes.name ?? this.freeName(`${this.work.name} (my copy)`);
      this.#note();
    }
    storeWork(this.id, this.work);
    this.#tell("changed");
  }

  /** Deletes the open work, or takes an exercise back to how it began. Returns a function that undoes that. */
  discard() {
    const { id, work, exercise } = this;
    forgetWork(id);
    if (exercise) this.open(`exercise/${exercise.id}`);
    else this.openMachine(work.machine);
    return () => {
      storeWork(id, work);
      this.open(id);
    };
  }

  /** Returns a name, with a number after it if one of the user's programs has it. */
  freeName(/** @type {string} */ name) {
    const taken = new Set(this.mine().map(({ work }) => work.name));
    let free = name;
    for (let n = 2; taken.has(free); n++) free = `${name} ${n}`;
    return free;
  }

  #find(/** @type {string} */ id) {
    return storedWork(id) ?? this.#originals.get(id);
  }

  #show(/** @type {string} */ id) {
    this.id = id;
    this.work = this.#find(id) ?? this.work;
    this.#tell("opened");
  }

  #note() {
    remember({ open: this.id, last: { ...settings().last, [this.exercise ? "course" : this.work.machine]: this.id } });
  }

  #tell(/** @type {ShelfEvent} */ event) {
    for (const listener of this.#listeners) listener(event);
  }
}

const newID = () => `mine/${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
