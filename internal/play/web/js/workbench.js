// The workbench: joins the open project, the editor, the runner and the views of the machine.

import { Breakpoints } from "./breakpoints.js";
import { connectControls } from "./controls.js";
import { byId, setAttributes } from "./dom.js";
import { Editor } from "./editor.js";
import { connectFlow } from "./flow.js";
import { connectGuide } from "./guide.js";
import { connectMemory } from "./memory.js";
import { announce } from "./notice.js";
import { connectRegisters } from "./registers.js";
import { Runner } from "./runner.js";
import { connectSound } from "./sound.js";
import { currentLine, endlessLoop } from "./status.js";
import { connectStreams } from "./streams.js";
import { leaveLargeView } from "./zoom.js";

/** @import { Frame, Program, Project } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

/** @param {Workspace} workspace */
export function connectWorkbench(workspace) {
  const runner = new Runner();
  const editor = new Editor(byId("editor"), "source", "Program");
  const breakpoints = new Breakpoints(workspace);
  runner.breaks = () => breakpoints.names;
  editor.onInput = () => workspace.change({ source: editor.text, breaks: breakpoints.linesAfterEdit(editor.text) });
  editor.onGutter = (line) => announce(breakpoints.toggleLine(line));
  connectGuide(workspace);

  const goToError = () => {
    leaveLargeView();
    editor.moveCaretTo(runner.diagnostics.find(({ severity }) => severity === "error") ?? { line: 1, column: 1 });
  };
  const views = [
    connectRegisters(workspace, runner),
    connectFlow(workspace, runner, breakpoints),
    connectStreams(workspace, runner),
    connectMemory(workspace, runner, breakpoints),
    connectControls(workspace, runner, goToError),
    connectSound(runner),
  ];

  /** @type {Program | undefined} */
  let program;
  /** @type {Frame | undefined} */
  let frame;
  /** @type {Map<number, string> | undefined} */
  let labels;
  const draw = () => {
    if (runner.program && runner.program !== program) {
      breakpoints.setPlaces(runner.program.places);
      labels = unwrittenLabels(runner.program, editor.text);
    }
    program = runner.program;
    editor.setMarks({ diagnostics: runner.diagnostics, breaks: breakpoints.lines, labels: program && labels, ...runMarks(runner) });
    if (runner.frame !== frame && runner.frame !== program?.frame) editor.scrollToCurrent();
    frame = runner.frame;
    setAttributes(byId("machine"), { "data-stale": !program, "data-kind": workspace.machine.cases });
    setAttributes(byId("workbench"), { "data-busy": runner.busy });
    for (const drawView of views) drawView();
  };
  runner.listen(draw);

  /** @type {Project | undefined} the project as it was at the last event */
  let loaded;
  workspace.listen((event) => {
    const { project, machine } = workspace;
    const typing = event === "changed" && project.source !== loaded?.source;
    const inputsChanged = project.input !== loaded?.input || project.registers !== loaded?.registers || project.sizes !== loaded?.sizes;
    editor.syntax = machine;
    editor.placeholder = `Write a program here, or choose an example from the menu.\n\n${machine.primer ?? ""}`.trim();
    if (event === "opened") editor.text = project.source;
    if (event === "opened" || typing || inputsChanged) runner.load(project, typing ? "typed" : event);
    else draw();
    loaded = project;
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
  const allOnOneLine = at && program.places.length > 1 && program.places.every(({ line }) => line === at.line);
  const loop = new Set(endlessLoop(runner)?.places);
  return {
    current: at && { line: at.line, column: allOnOneLine ? at.column : undefined },
    looping: new Set(program.places.filter(({ place }) => loop.has(place)).map(({ line }) => line)),
  };
}

/**
 * Returns the name of the first instruction on each line, if no line starts with a digit or with that name.
 * Such a program leaves its labels to be counted, so the gutter must show them.
 * @param {Program} program
 * @param {string} source
 */
function unwrittenLabels({ places }, source) {
  const lines = source.split("\n");
  const isWritten = places.some(({ line, name }) => /^\s*\d/.test(lines[line - 1] ?? "") || lines[line - 1]?.trim().startsWith(name));
  return isWritten ? undefined : new Map([...places].reverse().map(({ line, name }) => [line, name]));
}
