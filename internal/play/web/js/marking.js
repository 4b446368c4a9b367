// Marking a class: a file or a list of links goes to the engine, and a row comes back for each student.

import { buttonById, byId, html, inputById, newButton, setAttributes, setChildren, setText, textAreaById } from "./dom.js";
import { callEngine, closeSession } from "./engine.js";
import { acceptFiles, download, encoded, fileStem } from "./files.js";
import { count, fromBase64, grouped, sentence } from "./format.js";
import { showError } from "./notice.js";
import { handoutOf } from "./setting.js";

/** @import { Drafts } from "./drafts.js" */
/** @import { Outcome, Project, Row } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

const pieceSize = 512 << 10; // bytes of a file in one request

/**
 * @param {Workspace} workspace
 * @param {Drafts} drafts
 */
export function connectMarking(workspace, drafts) {
  const links = textAreaById("links");
  let marking = new AbortController();
  const clear = () => {
    marking.abort();
    marking = new AbortController();
    showState("ready", "Waiting", "The marks will appear here, a row for each student.");
    for (const id of ["marks-rows", "marks-summary"]) setChildren(byId(id));
    byId("marks-table").hidden = true;
    buttonById("save-marks").disabled = true;
  };
  const start = async (/** @type {File[]} */ files) => {
    if (files.length > 1) throw new Error("drop one file. To mark several, make a zip of them");
    const handout = await handoutOf(drafts);
    if (!handout) return;
    clear();
    const { signal } = marking;
    const open = (/** @type {Project} */ answer) => {
      workspace.learn(handout);
      workspace.receive({ input: handout.input, registers: handout.registers, ...answer, name: handout.name, exercise: handout.exercise, task: handout.task });
    };
    try {
      await markClass(drafts, files[0], workspace.contents.maxClass, open, signal);
    } catch (error) {
      if (!signal.aborted) showState("mistake", "Not marked", sentence(error instanceof Error ? error.message : String(error)));
    }
    if (!signal.aborted) byId("marks-state").closest("section")?.scrollIntoView({ block: "nearest" });
  };

  // Marks are of the exercise as it was, so they go when it changes.
  let marked = "";
  drafts.listen(() => {
    const { machine, title, cases, hidden } = drafts.draft;
    const exercise = JSON.stringify([drafts.key, machine, cases, hidden]);
    if (exercise !== marked) clear();
    marked = exercise;
    const against = hidden.trim() ? "on its open and its hidden cases" : "which has no hidden cases";
    setText(byId("marking-against"), title ? `Answers are marked against “${title}”, ${against}.` : "First choose the exercise from the menu above, or Open your saved copy of it.");
  });
  acceptFiles(inputById("class-file"), byId("marking"), start);
  buttonById("choose-class").onclick = () => inputById("class-file").click();
  buttonById("mark-links").onclick = () => {
    if (links.value.trim()) start([new File([links.value], "")]).catch(showError);
    else links.focus();
  };
}

/**
 * @param {string} state selects the style in layout.css
 * @param {string} title
 * @param {string} text
 */
function showState(state, title, text) {
  setAttributes(byId("marks-state"), { "data-state": state });
  setText(byId("marks-state"), title);
  setText(byId("marks-status"), text);
}

/**
 * @param {Drafts} drafts
 * @param {File} file
 * @param {number} maxClass the most bytes in it
 * @param {(answer: Project) => void} open
 * @param {AbortSignal} signal
 */
async function markClass({ draft }, file, maxClass, open, signal) {
  if (file.size > maxClass) throw new Error(`the playground takes at most ${maxClass >> 20} MiB; tarpit test has room for more`);
  showState("running", "Reading", "");
  let session = "";
  try {
    for (let from = 0; from === 0 || from < file.size; from += pieceSize) {
      session = await callEngine("upload", { session, data: await encoded(file.slice(from, from + pieceSize)) });
      signal.throwIfAborted();
    }
    let progress = await callEngine("class", { session, name: file.name, draft });
    for (;;) {
      signal.throwIfAborted();
      byId("marks-rows").append(...(progress.rows ?? []).map((row) => studentRow(row, open)));
      byId("marks-table").hidden = byId("marks-rows").childElementCount === 0;
      if (progress.outcome) break;
      showState("running", "Marking", `${grouped(byId("marks-rows").childElementCount)} of ${count(progress.students, "student")}.`);
      progress = await callEngine("grade", { session });
    }
    const { outcome } = progress;
    showState("halted", "Marked", outcome.headline);
    showSummary(outcome);
    buttonById("save-marks").disabled = false;
    buttonById("save-marks").onclick = () => download(`${fileStem(draft.title)}-marks.csv`, fromBase64(outcome.csv));
  } finally {
    closeSession(session);
  }
}

/**
 * @param {Row} row
 * @param {(answer: Project) => void} open
 */
function studentRow({ name, id, late, passed, total, status, steps, size, remarks = [], work }, open) {
  const wasRun = status === "passed" || status === "failed";
  const title = status === "failed" ? "Open the answer, with its first failing case" : "Open the answer";
  return html(
    "tr",
    { "data-passed": status === "passed", "data-status": status },
    html("th", { scope: "row" }, work ? newButton({ class: "link", title }, () => open({ ...work, author: name }), name) : name, id && html("small", {}, ` ${id}`), late && html("small", {}, " late")),
    html("td", { class: "score" }, `${passed}/${total}`),
    html("td", { class: "figure" }, wasRun && grouped(size)),
    html("td", { class: "figure" }, wasRun && grouped(steps, 15)),
    html("td", { class: "remark" }, ...remarks.map((remark) => html("p", {}, sentence(remark)))),
  );
}

/** @param {Outcome} outcome */
function showSummary({ unmarked, failures, identical, caveat, skipped = [] }) {
  const sections = { "Could not be marked": unmarked, "First failures": failures, "The same program, apart from labels and comments": identical };
  const parts = Object.entries(sections).flatMap(([title, groups]) => [
    groups.length > 0 && html("h3", {}, title),
    ...groups.map(({ what, students }) => html("p", {}, html("strong", {}, `${count(students.length, "student")}: `), sentence(what), html("small", {}, students.join("; ")))),
  ]);
  setChildren(
    byId("marks-summary"),
    ...parts,
    identical.length > 0 && html("p", { class: "hint" }, caveat),
    skipped.length > 0 && html("h3", {}, "Passed over"),
    skipped.length > 0 && html("p", {}, skipped.join("; ")),
  );
}
