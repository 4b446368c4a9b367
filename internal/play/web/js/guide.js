// What a machine's instructions do, from its declaration.

import { buttonById, byId, dialogById, html, setChildren, setText } from "./dom.js";
import { sentence } from "./format.js";
import { inline } from "./markdown.js";

/** @import { Machine } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

/** @param {Workspace} workspace */
export function connectGuide(workspace) {
  workspace.listen(() => (buttonById("guide").hidden = !workspace.machine.guide));
  buttonById("guide").onclick = () => {
    const { title, guide } = workspace.machine;
    const rows = (guide?.instructions ?? []).map(({ written, short, does }) =>
      html("tr", {}, html("td", {}, html("code", {}, written)), html("td", {}, short && html("code", {}, short)), html("td", {}, sentence(does))),
    );
    setText(byId("guide-title"), `${title}’s instructions`);
    setChildren(byId("guide-text"), html("p", {}, ...inline(guide?.intro ?? "")), html("table", {}, ...rows));
    dialogById("guide-dialog").showModal();
  };
}

/**
 * Returns what an instruction of a listing does, if the guide has an entry that starts with its name.
 * @param {Machine} machine
 * @param {string} text
 */
export function meaningOf({ guide }, text) {
  const nameOf = (/** @type {string} */ written) => written.split(" ")[0];
  return guide?.instructions.find(({ written }) => nameOf(written) === nameOf(text))?.does;
}
