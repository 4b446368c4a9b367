// The form that says what a search is for.

import { byId, inputById, newButton, radioGroup, setChildren, setText } from "./dom.js";
import { Editor } from "./editor.js";
import { saveSettings, settings } from "./storage.js";

/** @import { Diagnostic, SearchSpec, Machine } from "./protocol.js" */

/** @typedef {{kind: string, machine: string, target: string, cases: string, seed: string}} Draft */

const lines = (/** @type {string[]} */ ...rows) => `${rows.join("\n")}\n`;

/** @type {Record<string, Partial<Draft>>} */
const presets = {
  "Print a greeting": { kind: "target", machine: "reustmann", target: "Hello!" },
  "Reverse a word": {
    kind: "cases",
    machine: "reustmann",
    cases: lines("input,output", "a,a", "no,on", "tar,rat", "pit,tip", "bean,naeb", "amber,rebma", "fossil,lissof", "mammoth,htommam"),
  },
  "Add two registers": {
    kind: "cases",
    machine: "rodrego",
    cases: lines("in1,in2,out3", "0,0,0", "1,0,1", "0,2,2", "1,1,2", "2,3,5", "4,1,5", "3,6,9", "7,5,12"),
  },
};

/** @type {Record<string, string>} by the kind of cases that a machine takes */
const hints = {
  bytes: "One example a line, under the heading input,output. Any cases file can be pasted here.",
  registers: "One example a line. The heading names registers: in1 is R1 at the start, and out3 is R3 at the end.",
};

/** @param {Machine[]} machines */
export function connectSearchForm(machines) {
  const target = inputById("target");
  const seed = inputById("seed");
  const editor = new Editor(byId("cases"), "examples", "Examples");
  /** @type {Draft} */
  let draft = { kind: "", machine: "", target: "", cases: "", seed: "", ...presets["Reverse a word"], ...presets["Print a greeting"] };

  const change = (/** @type {Partial<Draft>} */ changes) => {
    draft = { ...draft, ...changes };
    saveSettings({ goal: draft });
    draw();
  };
  const selectMachine = radioGroup(byId("search-machines"), machines, (machine) => change({ machine }));
  const kinds = [{ name: "target", title: "A text to print" }, { name: "cases", title: "Examples" }];
  const selectKind = radioGroup(byId("search-kinds"), kinds, (kind) => change({ kind }));
  const machine = () => machines.find(({ name }) => name === draft.machine) ?? machines[0];
  const canPrint = () => machine().cases === "bytes";
  const isTarget = () => draft.kind === "target" && canPrint();

  const draw = () => {
    selectMachine(machine().name);
    selectKind(isTarget() ? "target" : "cases");
    byId("search-kinds").hidden = !canPrint();
    byId("target-part").hidden = !isTarget();
    byId("cases-part").hidden = isTarget();
    setText(byId("cases-hint"), hints[machine().cases]);
    if (target.value !== draft.target) target.value = draft.target;
    if (seed.value !== draft.seed) seed.value = draft.seed;
    editor.text = draft.cases;
    editor.setMarks({ diagnostics: [] });
  };

  target.oninput = () => change({ target: target.value });
  seed.oninput = () => change({ seed: seed.value });
  editor.onInput = () => change({ cases: editor.text });
  setChildren(byId("search-presets"), ...Object.entries(presets).map(([title, preset]) => newButton({}, () => change(preset), title)));
  draft = { ...draft, ...settings().goal };
  draw();

  return {
    /** @returns {SearchSpec} */
    read: () => ({ machine: machine().name, seed: draft.seed, ...(isTarget() ? { target: draft.target } : { cases: draft.cases }) }),
    showDiagnostics: (/** @type {Diagnostic[]} */ diagnostics) => editor.setMarks({ diagnostics: isTarget() ? [] : diagnostics }),
  };
}
