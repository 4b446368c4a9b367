// The Teach view: its toolbar, and its two steps of setting and marking.

import { buttonById, byId, html, inputById, radioGroup, selectById, setAttributes, setChildren } from "./dom.js";
import { Drafts } from "./drafts.js";
import { callEngine } from "./engine.js";
import { acceptFiles, encoded } from "./files.js";
import { count } from "./format.js";
import { connectMarking } from "./marking.js";
import { dismiss, notify, showError } from "./notice.js";
import { connectSetting, saveDraft } from "./setting.js";
import { drafts as storedDrafts, saveSettings, settings } from "./storage.js";

/** @import { Contents } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

/** @param {Workspace} workspace */
export function connectTeach(workspace) {
  const drafts = new Drafts(workspace.contents);
  const menu = selectById("drafts");
  const showStep = (/** @type {string} */ step) => {
    selectStep(step);
    setAttributes(byId("teach"), { "data-step": step });
    saveSettings({ marking: step === "mark" });
  };
  const selectStep = radioGroup(byId("teach-steps"), [{ name: "set", title: "Set an exercise" }, { name: "mark", title: "Mark the class" }], showStep);
  connectSetting(workspace, drafts);
  connectMarking(workspace, drafts);
  drafts.listen(() => listDrafts(menu, drafts, workspace.contents));

  menu.onchange = () => drafts.open(menu.value);
  buttonById("new-draft").onclick = () => {
    dismiss();
    drafts.open("");
    showStep("set");
    byId("draft-title").focus();
  };
  buttonById("save-draft").onclick = () => saveDraft(drafts).catch(showError);
  buttonById("open-draft").onclick = () => inputById("draft-file").click();
  acceptFiles(inputById("draft-file"), byId("setting"), (files) => openDrafts(drafts, files));
  buttonById("delete-draft").onclick = () => {
    const message = `“${drafts.draft.title || "Untitled"}” was deleted`;
    const undo = drafts.discard();
    notify(message, undo);
  };
  showStep(settings().marking ? "mark" : "set");
  drafts.open();
}

/**
 * @param {HTMLSelectElement} menu
 * @param {Drafts} drafts
 * @param {Contents} contents
 */
function listDrafts(menu, drafts, contents) {
  const own = storedDrafts.all().map(({ key, value }) => html("option", { value: key }, value.title || "Untitled"));
  const isNew = !drafts.isOfCourse && !storedDrafts.get(drafts.key);
  const course = contents.exercises.map(({ id, title }) => html("option", { value: `course/${id}` }, title));
  setChildren(
    menu,
    html("optgroup", { label: "Your exercises" }, ...own, isNew && html("option", { value: drafts.key }, "A new exercise")),
    html("optgroup", { label: "The course, without hidden cases" }, ...course),
  );
  menu.value = drafts.key;
  buttonById("delete-draft").disabled = isNew || drafts.isOfCourse;
}

/**
 * Opens a zip of an exercise or a course, or the loose files of one exercise.
 * @param {Drafts} drafts
 * @param {File[]} files
 */
async function openDrafts(drafts, files) {
  const most = 700 << 10; // bytes, which fit in a request
  if (files.reduce((sum, { size }) => sum + size, 0) > most) throw new Error("this is too large for an exercise. What a class has handed in goes under “Mark the class”");
  const { drafts: exercises, notes = [] } = await callEngine("unpack", { files: await Promise.all(files.map(async (file) => ({ name: file.name, data: await encoded(file) }))) });
  for (const exercise of exercises) drafts.add(exercise);
  notify([`opened ${count(exercises.length, "exercise")}`, ...notes.slice(0, 3), ...(notes.length > 3 ? [`And ${notes.length - 3} more notes`] : [])].join(". "));
}
