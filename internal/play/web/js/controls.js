// The bar with Run, the steps, the timeline and the speed.

import { button, field, part, relabel, set, write } from "./dom.js";
import { grouped, natural } from "./format.js";
import { announce, notify } from "./notice.js";
import { remember, settings } from "./store.js";
import { tell } from "./story.js";

/** @import { Runner } from "./runner.js" */

const speeds = [1, 2, 3, 5, 10, 30, 150, 1500, 30_000, 0];

/** The most positions on the timeline. A longer run is divided among them. */
const notches = 1000n;

/**
 * @param {Runner} runner
 * @param {() => void} showMistake
 * @returns {() => void} a function that draws the bar
 */
export function connectControls(runner, showMistake) {
  const [run, back, step, reset] = ["run", "back", "step", "reset"].map(button);
  const broken = () => !runner.program && !runner.busy && (runner.blank || runner.diagnostics.length > 0);
  run.onclick = () => (broken() ? showMistake() : runner.working ? runner.pause() : runner.run());
  step.onclick = () => (broken() ? showMistake() : runner.step(1n));
  back.onclick = () => runner.step(-1n);
  reset.onclick = () => runner.goto(0n);
  connectSpeed(runner);
  const drawTimeline = connectTimeline(runner);

  return () => {
    const { program, frame, working } = runner;
    relabel(run, working ? "pause" : "run", working ? "Pause" : program && runner.ended ? "Run again" : "Run");
    // A disabled button would drop the keyboard's focus, just when stepping has reached an end.
    set(step, { "aria-disabled": !program || (runner.ended && frame?.status !== "loops") });
    for (const rewinds of [back, reset]) set(rewinds, { "aria-disabled": !program || runner.steps === 0n });

    const { state, title, text } = tell(runner);
    set(part("state"), { "data-state": state });
    write(part("state"), title);
    write(part("story"), text);
    if (runner.running) announce(state === "loops" ? `${title}. ${text}` : "Running.");
    else if (!runner.busy && state !== "mistake") announce(`${title} at step ${grouped(runner.steps)}. ${text}`);
    drawTimeline();
  };
}

/** @param {Runner} runner */
function connectSpeed(runner) {
  const slider = field("speed");
  const apply = () => {
    runner.speed = speeds[slider.valueAsNumber];
    write(part("speed-text"), runner.speed ? `${grouped(runner.speed)}/s` : "full");
    set(slider, { "aria-valuetext": runner.speed ? `${runner.speed} steps a second` : "full speed" });
  };
  slider.max = String(speeds.length - 1);
  slider.valueAsNumber = Math.max(0, speeds.indexOf(settings().speed));
  apply();
  slider.oninput = () => {
    apply();
    remember({ speed: runner.speed });
    if (runner.running) runner.run();
  };
}

/** @param {Runner} runner */
function connectTimeline(runner) {
  const slider = field("timeline");
  const counter = field("steps");
  let extent = 1n;
  let typing = false;

  slider.oninput = () => runner.goto((BigInt(slider.value) * extent) / BigInt(slider.max));
  counter.onfocus = () => counter.select();
  counter.oninput = () => (typing = true);
  counter.onchange = () => {
    const step = natural(counter.value);
    typing = false;
    if (step === undefined) notify("a step is a whole number, such as 250 or 10^6");
    runner.goto(step ?? runner.steps);
  };

  return () => {
    const { program, steps, furthest } = runner;
    const end = program?.ending && program.ending.status !== "loops" ? BigInt(program.ending.steps) : undefined;
    extent = end ?? (furthest > 100n || (runner.ended && runner.frame?.status !== "loops") ? furthest : 100n);
    extent ||= 1n;
    const positions = extent < notches ? extent : notches;
    slider.max = String(positions);
    slider.disabled = counter.disabled = !program;
    if (!runner.seeking) slider.value = String((steps * positions + extent - 1n) / extent);
    set(slider, { "aria-valuetext": `step ${grouped(steps)}` });
    if (!typing && counter.value !== grouped(steps, Infinity)) counter.value = grouped(steps, Infinity);
    counter.style.setProperty("--digits", String(Math.max(3, counter.value.length)));
    write(part("total"), end === undefined ? "" : `of ${grouped(end, 15)}`);
  };
}
