// The form that says what a search is for.

import { action, field, fill, part, segments, write } from "./dom.js";
import { Editor } from "./editor.js";
import { remember, settings } from "./store.js";

/** @import { Diagnostic, Goal, Machine } from "./protocol.js" */

/** @typedef {{kind: string, machine: string, target: string, cases: string, seed: string}} Draft */

const lines = (/** @type {string[]} */ ...rows) => `${rows.join("\n")}\n`;

/** @type {Record<string, Partial<Draft>>} */
const ideas = {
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
export function connectGoal(machines) {
  const [target, seed] = [field("target"), field("seed")];
  const editor = new Editor(part("cases"), "examples", "Examples");
  /** @type {Draft} */
  let draft = { kind: "", machine: "", target: "", cases: "", seed: "", ...ideas["Reverse a word"], ...ideas["Print a greeting"] };

  const change = (/** @type {Partial<Draft>} */ changes) => {
    draft = { ...draft, ...changes };
    remember({ goal: draft });
    draw();
  };
  const selectMachine = segments(part("goal-machines"), machines, (machine) => change({ machine }));
  const kinds = [{ name: "target", title: "A text to print" }, { name: "cases", title: "Examples" }];
  const selectKind = segments(part("goal-kinds"), kinds, (kind) => change({ kind }));
  const machine = () => machines.find(({ name }) => name === draft.machine) ?? machines[0];
  const prints = () => machine().cases === "bytes";
  const isTarget = () => draft.kind === "target" && prints();

  const draw = () => {
    selectMachine(machine().name);
    selectKind(isTarget() ? "target" : "cases");
    part("goal-kinds").hidden = !prints();
    part("target-part").hidden = !isTarget();
    part("cases-part").hidden = isTarget();
    write(part("cases-hint"), hints[machine().cases]);
    if (target.value !== draft.target) target.value = draft.target;
    if (seed.value !== draft.seed) seed.value = draft.seed;
    editor.text = draft.cases;
    editor.mark({ diagnostics: [] });
  };

  target.oninput = () => change({ target: target.value });
  seed.oninput = () => change({ seed: seed.value });
  editor.onInput = () => change({ cases: editor.text });
  fill(part("goal-ideas"), ...Object.entries(ideas).map(([title, idea]) => action({}, () => change(idea), title)));
  draft = { ...draft, ...settings().goal };
  draw();

  return {
    /** @returns {Goal} */
    read: () => ({ machine: machine().name, seed: draft.seed, ...(isTarget() ? { target: draft.target } : { cases: draft.cases }) }),
    mark: (/** @type {Diagnostic[]} */ diagnostics) => editor.mark({ diagnostics: isTarget() ? [] : diagnostics }),
  };
}
