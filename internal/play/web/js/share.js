// Share links. The engine writes and reads their format; the page only carries it in the fragment.

import { buttonById, byId, dialogById, inputById, setText } from "./dom.js";
import { callEngine } from "./engine.js";
import { notify, showError } from "./notice.js";

/** @import { Workspace } from "./workspace.js" */

/** @param {Workspace} workspace */
export function connectSharing(workspace) {
  const link = inputById("link");
  const note = byId("link-note");
  const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(location.hostname);

  const share = async () => {
    const fragment = await callEngine("share", { work: workspace.project });
    link.value = `${location.href.split("#")[0]}#${fragment}`;
    setText(note, isLocal ? "This address is on your own computer. Others can put the part from # on after the address of their playground." : "");
    dialogById("share-dialog").showModal();
    link.select();
  };
  buttonById("share").onclick = () => share().catch(showError);
  buttonById("copy").onclick = async () => {
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      setText(note, "Copied.");
    } catch {
      setText(note, "The link is selected: press Ctrl+C to copy it.");
    }
  };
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
    workspace.add(project);
    if (hadProjects) notify("opened a shared program. Your own are still in the menu");
    return true;
  } catch (error) {
    showError(error);
    return false;
  }
}
