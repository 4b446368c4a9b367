// The workbench: joins the open work, the editor, the runner and the views of the machine.

import { Breakpoints } from "./breakpoints.js";
import { connectControls } from "./controls.js";
import { part, set } from "./dom.js";
import { Editor } from "./editor.js";
import { connectFlow } from "./flow.js";
import { connectMemory } from "./memory.js";
import { announce } from "./notice.js";
import { connectRegisters } from "./registers.js";
import { Runner } from "./runner.js";
import { connectSound } from "./sound.js";
import { currentLine, endlessLoop } from "./story.js";
import { connectStreams } from "./streams.js";

/** @import { Frame, Program, Work } from "./protocol.js" */
/** @import { Shelf } from "./shelf.js" */

const primer = `

1 DEB 1 2 3   take a bean from box 1 and go to line 2,
              or to line 3 if the box is empty
2 INC 2 1     put a bean in box 2 and go to line 1
3 END         stop`;

/** @param {Shelf} shelf */
export function connectBench(shelf) {
  const runner = new Runner();
  const editor = new Editor(part("editor"), "source", "Program");
  const breakpoints = new Breakpoints(shelf);
  runner.breaks = () => breakpoints.names;
  editor.onInput = () => shelf.change({ source: editor.text, breaks: breakpoints.follow(editor.text) });
  editor.onGutter = (line) => announce(breakpoints.toggleLine(line));

  const views = [
    connectRegisters(shelf, runner),
    connectFlow(runner, breakpoints),
    connectStreams(shelf, runner),
    connectMemory(shelf, runner, breakpoints),
    connectControls(runner, () => editor.visit(runner.diagnostics.find(({ severity }) => severity === "error") ?? { line: 1, column: 1 })),
    connectSound(runner),
  ];

  /** @type {Program | undefined} */
  let program;
  /** @type {Frame | undefined} */
  let frame;
  const draw = () => {
    if (runner.program && runner.program !== program) breakpoints.learn(runner.program.places);
    program = runner.program;
    editor.mark({ diagnostics: runner.diagnostics, breaks: breakpoints.lines, ...runMarks(runner) });
    if (runner.frame !== frame && runner.frame !== program?.frame) editor.follow();
    frame = runner.frame;
    set(part("machine"), { "data-stale": !program, "data-kind": shelf.machine.cases });
    set(part("bench"), { "data-busy": runner.busy });
    for (const view of views) view();
  };
  runner.listen(draw);

  /** @type {Work | undefined} */
  let loaded;
  shelf.listen((event) => {
    const { work } = shelf;
    const typing = event === "changed" && work.source !== loaded?.source;
    const inputs = /** @type {const} */ (["input", "registers", "sizes"]);
    if (event === "opened") editor.text = work.source;
    editor.placeholder = `Write a program here, or choose an example from the menu.${shelf.machine.cases === "registers" ? primer : ""}`;
    if (event === "opened" || typing || inputs.some((name) => work[name] !== loaded?.[name])) runner.load(work, typing ? "typed" : event);
    else draw();
    loaded = work;
  });

  return { runner, toggleBreakpoint: () => editor.onGutter(editor.caretLine) };
}

/**
 * Returns what the editor shows of a run: the next instruction, and the lines of an endless loop.
 * @param {Runner} runner
 */
function runMarks(runner) {
  const { program, frame } = runner;
  if (!program || !frame) return {};
  const at = currentLine(frame)?.at;
  const crowded = at && program.places.length > 1 && program.places.every(({ line }) => line === at.line);
  const loop = new Set(endlessLoop(runner)?.places);
  return {
    current: at && { line: at.line, column: crowded ? at.column : undefined },
    looping: new Set(program.places.filter(({ place }) => loop.has(place)).map(({ line }) => line)),
  };
}
