// What survives a reload, in localStorage. The keys carry the format's version:
//
//   tarpit:1:work:ID    a Work, as JSON. Each has its own key, so two tabs never overwrite each other's programs.
//   tarpit:1:settings   the Settings, as JSON.

import { notify } from "./notice.js";

/** @import { Goal, Work } from "./protocol.js" */

/**
 * @typedef {object} Settings
 * @property {string} open the ID of the work on the page
 * @property {Record<string, string>} last the ID last open for each machine, and for "course"
 * @property {boolean} evolving whether the Evolve view is in front
 * @property {string} theme "light", "dark", or "" to follow the system
 * @property {boolean} sound
 * @property {number} speed steps a second, or 0 for full speed
 * @property {string[]} solved exercises
 * @property {Partial<Goal & {kind: string}>} goal as last typed
 */

const workPrefix = "tarpit:1:work:";
const settingsKey = "tarpit:1:settings";

/**
 * What the browser would not store. It lasts as long as the page.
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
 * @param {string} id
 * @returns {Work | undefined}
 */
export function storedWork(id) {
  const work = read(workPrefix + id);
  if (![work.machine, work.name, work.source].every((text) => typeof text === "string")) return undefined;
  return { ...work, breaks: Array.isArray(work.breaks) ? work.breaks : undefined };
}

export const storedIDs = () => keys().flatMap((key) => (key.startsWith(workPrefix) ? key.slice(workPrefix.length) : []));

export const storeWork = (/** @type {string} */ id, /** @type {Work} */ work) => put(workPrefix + id, work);

export function forgetWork(/** @type {string} */ id) {
  unsaved.delete(workPrefix + id);
  try {
    localStorage.removeItem(workPrefix + id);
  } catch {
    // With no storage, there is nothing more to remove.
  }
}

/** Calls back with the ID of each work that another tab changes. */
export function watchWorks(/** @type {(id: string) => void} */ changed) {
  addEventListener("storage", ({ key }) => key?.startsWith(workPrefix) && changed(key.slice(workPrefix.length)));
}

/** @returns {Settings} those stored, with the default for each that is missing or damaged */
export function settings() {
  const defaults = { open: "", last: {}, evolving: false, theme: "", sound: false, speed: 3, solved: [], goal: {} };
  const stored = read(settingsKey);
  const valid = Object.entries(defaults).filter(([name, usual]) => stored[name]?.constructor === usual.constructor);
  return { ...defaults, ...Object.fromEntries(valid.map(([name]) => [name, stored[name]])) };
}

export const remember = (/** @type {Partial<Settings>} */ changes) => put(settingsKey, { ...settings(), ...changes });
