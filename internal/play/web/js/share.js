// Share links. The engine writes and reads their format; the page only carries it in the fragment.

import { buttonById, byId, dialogById, inputById, setText } from "./dom.js";
import { callEngine } from "./engine.js";
import { notify, showError } from "./notice.js";
import { saveSettings, settings } from "./storage.js";

/** @import { Project } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

/** @param {Workspace} workspace */
export function connectSharing(workspace) {
  const author = inputById("author");
  const answer = () => ({ ...workspace.projectWithTask, author: author.value.trim() || undefined });
  const share = () => {
    if (!workspace.exercise) return showLink(workspace.project, "program");
    author.value = settings().author;
    return showLink(answer(), "answer");
  };
  for (const id of ["share", "hand-in"]) buttonById(id).onclick = () => share().catch(showError);

  /** @type {Promise<unknown>} one link after another, so that the last name typed is the one that stays */
  let writing = Promise.resolve();
  author.oninput = () => {
    saveSettings({ author: author.value });
    writing = writing.then(() => writeLink(answer())).catch(showError);
  };
  buttonById("copy").onclick = async () => {
    await writing;
    inputById("link").select();
    try {
      await navigator.clipboard.writeText(inputById("link").value);
      setText(byId("link-note"), "Copied.");
    } catch {
      setText(byId("link-note"), "The link is selected: press Ctrl+C to copy it.");
    }
  };
}

/**
 * Opens the dialog with a link to a project.
 * @param {Project} project
 * @param {"program" | "answer" | "exercise"} kind chooses the dialog's words
 */
export async function showLink(project, kind) {
  await writeLink(project);
  const dialog = dialogById("share-dialog");
  for (const part of dialog.querySelectorAll("[data-for]")) part.toggleAttribute("hidden", part.getAttribute("data-for") !== kind);
  dialog.showModal();
  inputById(kind === "answer" && !project.author ? "author" : "link").select();
}

async function writeLink(/** @type {Project} */ project) {
  const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(location.hostname);
  inputById("link").value = `${location.href.split("#")[0]}#${await callEngine("share", { work: project })}`;
  setText(byId("link-note"), isLocal ? "This address is on your own computer. Others can put the part from # on after the address of their playground." : "");
}

/**
 * Opens the link in the address, if there is one, and takes it out of the address so that a reload keeps later edits.
 * @param {Workspace} workspace
 * @returns {Promise<boolean>} whether a program was opened
 */
export async function followLink(workspace) {
  const fragment = location.hash.slice(1);
  if (!fragment) return false;
  history.replaceState(null, "", location.pathname + location.search);
  try {
    // An overlong link is cut to one character over the limit, which fits in a request and is still rejected.
    const project = await callEngine("unshare", { link: fragment.slice(0, workspace.contents.maxLink + 1) });
    const hadProjects = workspace.ownProjects().length > 0;
    const outcome = workspace.receive(project);
    const { exercise } = workspace;
    if (outcome === "resumed") notify("here is your answer, as you left it");
    if (outcome === "added" && !exercise && hadProjects) notify("opened a shared program. Your own are still in the menu");
    if (outcome === "added" && exercise && workspace.answers(exercise).length > 1) notify("opened the answer in this link. The others are in the menu above the program");
    return true;
  } catch (error) {
    showError(error);
    return false;
  }
}
