// What survives a reload, in localStorage. The keys carry the format's version:
//
//   tarpit:1:work:ID    a Project, as JSON. Each has its own key, so two tabs never overwrite each other's programs.
//   tarpit:1:settings   the Settings, as JSON.

import { notify } from "./notice.js";

/** @import { SearchSpec, Project } from "./protocol.js" */

/**
 * @typedef {object} Settings
 * @property {string} open the ID of the project on the page
 * @property {Record<string, string>} last the ID last open for each machine, and for "course"
 * @property {boolean} evolving whether the Evolve view is in front
 * @property {string} theme "light", "dark", or "" to follow the system
 * @property {boolean} sound
 * @property {number} speed steps a second, or 0 for full speed
 * @property {string[]} solved exercises
 * @property {Partial<SearchSpec & {kind: string}>} goal the search form, as last typed
 */

const projectPrefix = "tarpit:1:work:";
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
 * @param {string} id
 * @returns {Project | undefined}
 */
export function storedProject(id) {
  const project = read(projectPrefix + id);
  if (![project.machine, project.name, project.source].every((text) => typeof text === "string")) return undefined;
  return { ...project, breaks: Array.isArray(project.breaks) ? project.breaks : undefined };
}

export const storedIDs = () => keys().flatMap((key) => (key.startsWith(projectPrefix) ? key.slice(projectPrefix.length) : []));

export const storeProject = (/** @type {string} */ id, /** @type {Project} */ project) => put(projectPrefix + id, project);

export function deleteProject(/** @type {string} */ id) {
  unsaved.delete(projectPrefix + id);
  try {
    localStorage.removeItem(projectPrefix + id);
  } catch {
    // With no storage, there is nothing more to remove.
  }
}

/** Calls back with the ID of each project that another tab changes. */
export function watchProjects(/** @type {(id: string) => void} */ changed) {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(projectPrefix)) changed(key.slice(projectPrefix.length));
  });
}

/** @returns {Settings} those stored, with the default for each that is missing or damaged */
export function settings() {
  const defaults = { open: "", last: {}, evolving: false, theme: "", sound: false, speed: 3, solved: [], goal: {} };
  const stored = read(settingsKey);
  const valid = Object.entries(defaults).filter(([name, fallback]) => stored[name]?.constructor === fallback.constructor);
  return { ...defaults, ...Object.fromEntries(valid.map(([name]) => [name, stored[name]])) };
}

export const saveSettings = (/** @type {Partial<Settings>} */ changes) => put(settingsKey, { ...settings(), ...changes });
