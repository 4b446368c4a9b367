// The form that says what a search is for.

import { byId, inputById, newButton, radioGroup, setChildren, setText } from "./dom.js";
import { Editor } from "./editor.js";
import { saveSettings, settings } from "./storage.js";

/** @import { Contents, Diagnostic, Preset, SearchSpec } from "./protocol.js" */

/** @typedef {{kind: string, machine: string, target: string, cases: string, seed: string}} Draft */

/** @type {(preset: Preset) => Partial<Draft>} */
const draftOf = ({ machine, target, cases }) => (target ? { kind: "target", machine, target } : { kind: "cases", machine, cases });

/** @type {Record<string, string>} by the kind of cases */
const hints = {
  bytes: "One example a line, under the heading input,output. Any cases file can be pasted here.",
  values: "One example a line, under a heading such as input1,input2,output1. A cell holds a number, a list such as [1 2 3], or text.",
  registers: "One example a line. The heading names registers: in1 is R1 at the start, and out3 is R3 at the end.",
};

const kinds = [{ name: "target", title: "A text to print" }, { name: "cases", title: "Examples" }, { name: "values", title: "Numbers" }];

/** Says what stands here for an option of the command line that a message names. */
const inPageTerms = (/** @type {Diagnostic} */ found) => (found.message.includes("--types") ? { ...found, message: `${found.message}. Here, choose “Numbers”` } : found);

/** @param {Contents} contents */
export function connectSearchForm({ machines, presets }) {
  const target = inputById("target");
  const seed = inputById("seed");
  const editor = new Editor(byId("cases"), "examples", "Examples");
  /** @type {Draft} each field as it was last typed, or else as the first preset that has it */
  let draft = Object.assign({ kind: "", machine: "", target: "", cases: "", seed: "" }, ...presets.map(draftOf).reverse(), settings().goal);

  const change = (/** @type {Partial<Draft>} */ changes) => {
    draft = { ...draft, ...changes };
    saveSettings({ goal: draft });
    draw();
  };
  const selectMachine = radioGroup(byId("search-machines"), machines, (machine) => change({ machine }));
  const selectKind = radioGroup(byId("search-kinds"), kinds, (kind) => change({ kind }));
  const machine = () => machines.find(({ name }) => name === draft.machine) ?? machines[0];
  const canPrint = () => machine().cases === "bytes";
  const isTarget = () => draft.kind === "target" && canPrint();
  const hasTypes = () => machine().options.includes("types");
  const isTyped = () => draft.kind === "values" && hasTypes();

  const draw = () => {
    selectMachine(machine().name);
    selectKind(isTarget() || isTyped() ? draft.kind : "cases");
    byId("search-kinds").lastElementChild?.toggleAttribute("hidden", !hasTypes());
    byId("search-kinds").hidden = !canPrint();
    byId("target-part").hidden = !isTarget();
    byId("cases-part").hidden = isTarget();
    setText(byId("cases-hint"), hints[isTyped() ? "values" : machine().cases]);
    if (target.value !== draft.target) target.value = draft.target;
    if (seed.value !== draft.seed) seed.value = draft.seed;
    editor.text = draft.cases;
    editor.setMarks({ diagnostics: [] });
  };

  target.oninput = () => change({ target: target.value });
  seed.oninput = () => change({ seed: seed.value });
  editor.onInput = () => change({ cases: editor.text });
  setChildren(byId("search-presets"), ...presets.map((preset) => newButton({}, () => change(draftOf(preset)), preset.title)));
  draw();

  return {
    /** @returns {SearchSpec} */
    read: () => ({ machine: machine().name, seed: draft.seed, ...(isTarget() ? { target: draft.target } : { cases: draft.cases, typed: isTyped() }) }),
    showDiagnostics: (/** @type {Diagnostic[]} */ diagnostics) => editor.setMarks({ diagnostics: isTarget() ? [] : diagnostics.map((found) => (hasTypes() && !isTyped() ? inPageTerms(found) : found)) }),
  };
}
