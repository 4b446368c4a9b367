// The form in which a teacher writes an exercise, and hands it out.

import { buttonById, byId, inputById, radioGroup, setAttributes, setText, textAreaById } from "./dom.js";
import { casesSyntax, Editor } from "./editor.js";
import { callEngine } from "./engine.js";
import { download } from "./files.js";
import { count, fromBase64, sentence } from "./format.js";
import { dismiss, notify, showError } from "./notice.js";
import { showLink } from "./share.js";

/** @import { Drafts } from "./drafts.js" */
/** @import { Project, Review } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

const typingPause = 300; // ms

const labels = { start: "Program to start from", cases: "Open cases", hidden: "Hidden cases", solution: "Your solution" };
const parts = /** @type {(keyof typeof labels)[]} */ (Object.keys(labels));

/** @type {Record<string, {hint: string, cases: string, hidden: string}>} by the kind of cases that a machine takes */
const casesHelp = {
  registers: { hint: "in1 is box 1 at the start; out2 is box 2 at the end.", cases: "in1,out2\n1,2\n3,6\n0,0", hidden: "in1,out2\n17,34\n1000,2000" },
  bytes: { hint: "What the program reads, and what it must print.", cases: "input,output\nno,on\ntar,rat", hidden: "input,output\nmammoth,htommam" },
};

/**
 * @param {Workspace} workspace
 * @param {Drafts} drafts
 */
export function connectSetting(workspace, drafts) {
  const title = inputById("draft-title");
  const task = textAreaById("draft-task");
  const selectMachine = radioGroup(byId("draft-machines"), workspace.contents.machines, (machine) => drafts.change({ machine }));
  const editors = parts.map((part) => ({ part, editor: new Editor(byId(`${part}-editor`), `draft-${part}`, labels[part]) }));
  title.oninput = () => drafts.change({ title: title.value });
  task.oninput = () => drafts.change({ task: task.value });
  for (const { part, editor } of editors) editor.onInput = () => drafts.change({ [part]: editor.text });

  const review = async () => {
    const { draft } = drafts;
    const found = await callEngine("review", { draft });
    if (draft !== drafts.draft) return;
    for (const { part, editor } of editors) editor.setMarks({ diagnostics: draft[part].trim() ? (found.problems[part] ?? []) : [] });
    showReview(found);
  };
  let timer = 0;
  const reviewSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(() => review().catch(showError), typingPause);
  };

  drafts.listen((event) => {
    const { draft, machine } = drafts;
    const help = casesHelp[machine.cases];
    const placeholders = { start: "It may be empty, half done, or have a mistake to find.", cases: `For example:\n\n${help.cases}`, hidden: `For example:\n\n${help.hidden}`, solution: "It is tried on all the cases as you type." };
    selectMachine(draft.machine);
    setText(byId("draft-cases-hint"), `${help.hint} You can paste from a spreadsheet.`);
    if (event === "opened") {
      title.value = draft.title;
      task.value = draft.task;
    }
    for (const { part, editor } of editors) {
      editor.syntax = part === "start" || part === "solution" ? machine : casesSyntax;
      editor.placeholder = placeholders[part];
      editor.text = draft[part];
      if (event === "opened") editor.setMarks({ diagnostics: [] });
    }
    reviewSoon();
  });

  buttonById("try-draft").onclick = async () => {
    const handout = await handoutOf(drafts);
    if (handout) workspace.receive(handout);
  };
  buttonById("hand-out").onclick = () => handOut(workspace, drafts).catch(showError);
}

/** @param {Review} review */
function showReview({ problems, open, hidden, solved, work }) {
  const all = Object.entries(problems).flatMap(([part, found]) => (found ?? []).map((problem) => ({ ...problem, part })));
  const worst = all.find(({ severity, part }) => severity === "error" && part === "task") ?? all.find(({ severity }) => severity === "error") ?? all.find(({ severity }) => severity === "warning");
  const where = worst && worst.line > 0 ? `${Reflect.get(labels, worst.part)}: ` : "";
  const counts = `${count(open, "open case")} and ${hidden || "no"} hidden. ${solved ? "Your solution passes them all." : "Add your solution, to be sure that they are right."}`;
  const [state, title] = !work ? ["ready", "Not ready"] : worst ? ["breakpoint", "Look again"] : ["halted", "Ready"];
  setAttributes(byId("draft-state"), { "data-state": state });
  setText(byId("draft-state"), title);
  setText(byId("draft-status"), worst ? sentence(where + worst.message) : counts);
}

/**
 * Returns what students get of the open draft, or else tells the teacher why there is nothing.
 * @param {Drafts} drafts
 * @returns {Promise<Project | undefined>}
 */
export async function handoutOf(drafts) {
  dismiss();
  try {
    const review = await callEngine("review", { draft: drafts.draft });
    showReview(review);
    if (review.work) return { ...review.work, exercise: drafts.identified().id, task: drafts.isOfCourse ? undefined : review.work.task };
    notify(byId("draft-status").textContent ?? "");
  } catch (error) {
    showError(error);
  }
  return undefined;
}

/**
 * Makes the link, and saves the whole exercise as a file: a browser may clear its storage before the week is out.
 * @param {Workspace} workspace
 * @param {Drafts} drafts
 */
async function handOut(workspace, drafts) {
  const handout = await handoutOf(drafts);
  if (!handout) return;
  if (!drafts.draft.inFile) await saveDraft(drafts);
  workspace.learn(handout); // so that a student's link, opened here, is checked against the teacher's own cases
  byId("own-copy").toggleAttribute("data-none", drafts.isOfCourse);
  setText(byId("own-copy-name"), `${drafts.draft.id}.zip`);
  await showLink(handout, "exercise");
}

/** Saves the open draft as a zip of its folder. */
export async function saveDraft(/** @type {Drafts} */ drafts) {
  const draft = drafts.identified();
  download(`${draft.id}.zip`, fromBase64(await callEngine("pack", { draft })));
  if (draft === drafts.draft) drafts.markSaved();
}
