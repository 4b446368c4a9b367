// What survives a reload, in localStorage, as JSON. A key carries the version of the storage that brought in its kind:
//
//   tarpit:1:settings      the Settings
//   tarpit:1:work:ID       a Project
//   tarpit:2:handout:ID    an exercise that came in a link: a Project with its task
//   tarpit:2:draft:KEY     an exercise that a teacher wrote: a StoredDraft
//
// Each record has its own key, so two tabs never overwrite each other's.

import { notify } from "./notice.js";

/** @import { Draft, Project, SearchSpec, Task } from "./protocol.js" */

/**
 * @typedef {object} Settings
 * @property {string} open the ID of the project on the page
 * @property {Record<string, string>} last the ID last open for each machine, for "course", and for each "exercise/ID"
 * @property {boolean} evolving whether the Evolve view is in front
 * @property {boolean} teaching whether the Teach view is
 * @property {boolean} marking whether that shows its second step
 * @property {string} draft the key of the one that it has open
 * @property {string} author the student's name, as last typed
 * @property {string} theme "light", "dark", or "" to follow the system
 * @property {boolean} sound
 * @property {number} speed steps a second, or 0 for full speed
 * @property {string[]} solved exercises
 * @property {Partial<SearchSpec & {kind: string}>} goal the search form, as last typed
 */

/** @typedef {Draft & {idFor?: string, inFile?: boolean}} StoredDraft with the title that its ID was made for, and whether a file has it as it is */

const settingsKey = "tarpit:1:settings";

/**
 * The values that localStorage refused, by key. They last until the page is closed.
 * @type {Map<string, string>}
 */
const unsaved = new Map();

/** Returns the object under a key, or an empty one if there is none or it is damaged. */
function read(/** @type {string} */ key) {
  try {
    return Object(JSON.parse(unsaved.get(key) ?? localStorage.getItem(key) ?? "{}"));
  } catch {
    return {};
  }
}

/**
 * @param {string} key
 * @param {object} value
 */
function put(key, value) {
  const json = JSON.stringify(value);
  try {
    localStorage.setItem(key, json);
    unsaved.delete(key);
  } catch {
    if (!unsaved.has(key) && key !== settingsKey) notify("this browser will not keep your work. Use Save before you leave the page");
    unsaved.set(key, json);
  }
}

function keys() {
  try {
    return [...new Set([...Object.keys(localStorage), ...unsaved.keys()])];
  } catch {
    return [...unsaved.keys()];
  }
}

/**
 * The records of one kind.
 * @template {object} T
 */
class Records {
  #prefix;
  #mend;

  /**
   * @param {string} prefix
   * @param {(stored: any) => T | undefined} mend gives nothing for a record that is too damaged to use
   */
  constructor(prefix, mend) {
    this.#prefix = prefix;
    this.#mend = mend;
  }

  get(/** @type {string} */ key) {
    return this.#mend(read(this.#prefix + key));
  }

  /** Lists them in the order of their keys. */
  all() {
    const own = keys().flatMap((key) => (key.startsWith(this.#prefix) ? key.slice(this.#prefix.length) : []));
    return own.sort().flatMap((key) => {
      const value = this.get(key);
      return value ? { key, value } : [];
    });
  }

  set(/** @type {string} */ key, /** @type {T} */ value) {
    put(this.#prefix + key, value);
  }

  delete(/** @type {string} */ key) {
    unsaved.delete(this.#prefix + key);
    try {
      localStorage.removeItem(this.#prefix + key);
    } catch {
      // With no storage, there is nothing more to remove.
    }
  }

  /** Calls back with the key of each record that another tab changes. */
  watch(/** @type {(key: string) => void} */ changed) {
    addEventListener("storage", ({ key }) => {
      if (key?.startsWith(this.#prefix)) changed(key.slice(this.#prefix.length));
    });
  }
}

/** @type {(record: any, ...fields: string[]) => boolean} */
const hasTexts = (record, ...fields) => fields.every((field) => typeof record?.[field] === "string");

/** @type {Records<Project>} */
export const projects = new Records("tarpit:1:work:", (project) =>
  hasTexts(project, "machine", "name", "source") ? { ...project, breaks: Array.isArray(project.breaks) ? project.breaks : undefined } : undefined,
);

/** @type {Records<Project & {task: Task}>} */
export const handouts = new Records("tarpit:2:handout:", (handout) =>
  hasTexts(handout, "machine", "name", "source", "exercise") && hasTexts(handout.task, "title", "text", "start", "cases") ? handout : undefined,
);

/** @type {Records<StoredDraft>} */
export const drafts = new Records("tarpit:2:draft:", (draft) =>
  hasTexts(draft, "id", "machine", "title", "task", "start", "cases", "hidden", "solution") ? draft : undefined,
);

/** Returns a key that sorts after the earlier ones. */
export const newKey = () => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;

/** @returns {Settings} those stored, with the default for each that is missing or damaged */
export function settings() {
  const defaults = { open: "", last: {}, evolving: false, teaching: false, marking: false, draft: "", author: "", theme: "", sound: false, speed: 3, solved: [], goal: {} };
  const stored = read(settingsKey);
  const valid = Object.entries(defaults).filter(([name, fallback]) => stored[name]?.constructor === fallback.constructor);
  return { ...defaults, ...Object.fromEntries(valid.map(([name]) => [name, stored[name]])) };
}

export const saveSettings = (/** @type {Partial<Settings>} */ changes) => put(settingsKey, { ...settings(), ...changes });
