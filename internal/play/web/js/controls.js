// The bar with Run, the steps, the timeline and the speed.

import { buttonById, byId, inputById, setAttributes, setButtonLabel, setText } from "./dom.js";
import { grouped, parseNatural } from "./format.js";
import { announce, notify } from "./notice.js";
import { saveSettings, settings } from "./storage.js";
import { describeStatus } from "./status.js";

/** @import { Runner } from "./runner.js" */
/** @import { Workspace } from "./workspace.js" */

const speeds = [1, 2, 3, 5, 10, 30, 150, 1500, 30_000, 0];

/** The most positions on the timeline. A longer run is divided among them. */
const maxPositions = 1000n;

/**
 * @param {Workspace} workspace
 * @param {Runner} runner
 * @param {() => void} goToError
 * @returns {() => void} a function that draws the bar
 */
export function connectControls(workspace, runner, goToError) {
  const [run, back, step, reset] = ["run", "back", "step", "reset"].map(buttonById);
  const cannotRun = () => !runner.program && !runner.busy && (runner.blank || runner.diagnostics.length > 0);
  run.onclick = () => {
    if (cannotRun()) goToError();
    else if (runner.working) runner.pause();
    else runner.run();
  };
  step.onclick = () => (cannotRun() ? goToError() : runner.step(1n));
  back.onclick = () => runner.step(-1n);
  reset.onclick = () => runner.goto(0n);
  // On a phone the page scrolls, and the program may be out of sight when it starts to move.
  for (const button of [run, back, step]) button.addEventListener("click", () => byId("program").scrollIntoView({ block: "nearest" }));
  connectSpeed(runner);
  const drawTimeline = connectTimeline(runner);

  return () => {
    const { program, working } = runner;
    if (working) setButtonLabel(run, "pause", "Pause");
    else setButtonLabel(run, "run", program && runner.ended ? "Run again" : "Run");
    // aria-disabled keeps the keyboard's focus on a button when stepping reaches an end; disabled would drop it.
    setAttributes(step, { "aria-disabled": !program || runner.ended });
    for (const button of [back, reset]) setAttributes(button, { "aria-disabled": !program || runner.steps === 0n });

    const { state, title, text } = describeStatus(runner, workspace.machine);
    setAttributes(byId("state"), { "data-state": state });
    setText(byId("state"), title);
    setText(byId("status-text"), text);
    if (runner.running) announce(state === "loops" ? `${title}. ${runner.loop?.reason}` : "Running.");
    else if (!runner.busy && state !== "mistake") announce(`${title} at step ${grouped(runner.steps)}. ${text}`);
    drawTimeline();
  };
}

/** @param {Runner} runner */
function connectSpeed(runner) {
  const slider = inputById("speed");
  const apply = () => {
    runner.speed = speeds[slider.valueAsNumber];
    setText(byId("speed-text"), runner.speed ? `${grouped(runner.speed)}/s` : "full");
    setAttributes(slider, { "aria-valuetext": runner.speed ? `${runner.speed} steps a second` : "full speed" });
  };
  slider.max = String(speeds.length - 1);
  slider.valueAsNumber = Math.max(0, speeds.indexOf(settings().speed));
  apply();
  slider.oninput = () => {
    apply();
    saveSettings({ speed: runner.speed });
    if (runner.running) runner.run();
  };
}

/** @param {Runner} runner */
function connectTimeline(runner) {
  const slider = inputById("timeline");
  const counter = inputById("steps");
  let extent = 1n; // the step at the slider's right end
  let typing = false;

  slider.oninput = () => runner.goto((BigInt(slider.value) * extent) / BigInt(slider.max));
  counter.onfocus = () => counter.select();
  counter.oninput = () => (typing = true);
  counter.onchange = () => {
    const step = parseNatural(counter.value);
    typing = false;
    if (step === undefined) notify("a step is a whole number, such as 250 or 10^6");
    runner.goto(step ?? runner.steps);
  };

  return () => {
    const { program, steps, furthest } = runner;
    const end = program?.ending && program.ending.status !== "loops" ? BigInt(program.ending.steps) : undefined;
    extent = (end ?? (furthest > 100n || runner.ended ? furthest : 100n)) || 1n;
    const positions = extent < maxPositions ? extent : maxPositions;
    slider.max = String(positions);
    slider.disabled = !program;
    counter.disabled = !program;
    if (!runner.seeking) slider.value = String((steps * positions + extent - 1n) / extent);
    setAttributes(slider, { "aria-valuetext": `step ${grouped(steps)}` });
    if (!typing && counter.value !== grouped(steps, Infinity)) counter.value = grouped(steps, Infinity);
    counter.style.setProperty("--digits", String(Math.max(3, counter.value.length)));
    setText(byId("total"), end === undefined ? "" : `of ${grouped(end, 15)}`);
  };
}
