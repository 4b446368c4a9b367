// Share links. The engine writes and reads their format; the page only carries it in the fragment.

import { button, dialog, field, part, write } from "./dom.js";
import { ask } from "./engine.js";
import { complain, notify } from "./notice.js";

/** @import { Shelf } from "./shelf.js" */

/** @param {Shelf} shelf */
export function connectSharing(shelf) {
  const link = field("link");
  const note = part("link-note");
  const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(location.hostname);

  const share = async () => {
    link.value = `${location.href.split("#")[0]}#${await ask("share", { work: shelf.work })}`;
    write(note, isLocal ? "This address is on your own computer. Others can put the part from # on after the address of their playground." : "");
    dialog("share-dialog").showModal();
    link.select();
  };
  button("share").onclick = () => share().catch(complain);
  button("copy").onclick = async () => {
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      write(note, "Copied.");
    } catch {
      write(note, "The link is selected: press Ctrl+C to copy it.");
    }
  };
}

/**
 * Opens the link in the address, if there is one, and takes it out of the address so that a reload keeps later edits.
 * @param {Shelf} shelf
 * @returns {Promise<boolean>} whether a program was opened
 */
export async function followLink(shelf) {
  const fragment = location.hash.slice(1);
  if (!fragment) return false;
  history.replaceState(null, "", location.pathname + location.search);
  try {
    // One character too many is enough for the engine to refuse it.
    const work = await ask("unshare", { link: fragment.slice(0, shelf.contents.maxLink + 1) });
    const hadWork = shelf.mine().length > 0;
    shelf.add(work);
    if (hadWork) notify("opened a shared program. Your own are still in the menu");
    return true;
  } catch (error) {
    complain(error);
    return false;
  }
}
