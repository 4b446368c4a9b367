// Starts the page, and switches between its three views.

import { connectBench } from "./bench.js";
import { button, part, set, write } from "./dom.js";
import { ask } from "./engine.js";
import { connectEvolve } from "./evolve.js";
import { connectExercises } from "./exercises.js";
import { sentence } from "./format.js";
import { connectKeys } from "./keys.js";
import { connectSharing, followLink } from "./share.js";
import { Shelf } from "./shelf.js";
import { remember, settings } from "./store.js";
import { connectTheme } from "./theme.js";
import { connectToolbar } from "./toolbar.js";

async function start() {
  const shelf = new Shelf(await ask("contents", {}));
  const { open, evolving } = settings();
  const { runner, toggleBreakpoint } = connectBench(shelf);
  const stopSearch = connectEvolve(shelf);
  connectToolbar(shelf);
  connectSharing(shelf);
  connectExercises(shelf);
  const onBench = () => part("app").dataset.view !== "evolve";
  connectKeys({ toggleBreakpoint: () => onBench() && toggleBreakpoint(), pause: () => (onBench() ? runner.pause() : stopSearch()) });

  const show = (/** @type {string} */ view) => {
    set(part("app"), { "data-view": view });
    for (const name of ["workbench", "exercises", "evolve"]) set(button(`tab-${name}`), { "aria-current": name === view && "page" });
    remember({ evolving: view === "evolve" });
    if (view === "evolve") runner.pause();
    else stopSearch();
  };
  const showWork = () => show(shelf.exercise ? "exercises" : "workbench");
  shelf.listen((event) => event === "opened" && showWork());
  button("tab-workbench").onclick = () => (shelf.exercise ? shelf.openMachine(shelf.work.machine) : showWork());
  button("tab-exercises").onclick = () => (shelf.exercise ? showWork() : shelf.open(settings().last.course, `exercise/${shelf.contents.exercises[0].id}`));
  button("tab-evolve").onclick = () => show("evolve");

  shelf.open(open);
  if (!(await followLink(shelf)) && evolving) show("evolve");
  onhashchange = () => followLink(shelf);
  part("loading").hidden = true;
  part("app").hidden = false;
}

connectTheme();
part("loading-hint").hidden = true;
start().catch((error) => write(part("loading-text"), sentence(`the playground could not start: ${error.message}`)));
