// Starts the page, and switches between its three views.

import { connectWorkbench } from "./workbench.js";
import { buttonById, byId, setAttributes, setText } from "./dom.js";
import { callEngine } from "./engine.js";
import { connectEvolve } from "./evolve.js";
import { connectExercises } from "./exercises.js";
import { sentence } from "./format.js";
import { connectKeys } from "./keys.js";
import { connectSharing, followLink } from "./share.js";
import { Workspace } from "./workspace.js";
import { saveSettings, settings } from "./storage.js";
import { connectTheme } from "./theme.js";
import { connectToolbar } from "./toolbar.js";

async function start() {
  const workspace = new Workspace(await callEngine("contents", {}));
  const { open, evolving } = settings();
  const { runner, toggleBreakpoint } = connectWorkbench(workspace);
  const stopSearch = connectEvolve(workspace);
  connectToolbar(workspace);
  connectSharing(workspace);
  connectExercises(workspace);
  const onWorkbench = () => byId("app").dataset.view !== "evolve";
  connectKeys({
    toggleBreakpoint: () => (onWorkbench() ? toggleBreakpoint() : undefined),
    pause: () => (onWorkbench() ? runner.pause() : stopSearch()),
  });

  const show = (/** @type {string} */ view) => {
    setAttributes(byId("app"), { "data-view": view });
    for (const name of ["workbench", "exercises", "evolve"]) setAttributes(buttonById(`tab-${name}`), { "aria-current": name === view && "page" });
    saveSettings({ evolving: view === "evolve" });
    if (view === "evolve") runner.pause();
    else stopSearch();
  };
  const showProject = () => show(workspace.exercise ? "exercises" : "workbench");
  workspace.listen((event) => {
    if (event === "opened") showProject();
  });
  buttonById("tab-workbench").onclick = () => (workspace.exercise ? workspace.openMachine(workspace.project.machine) : showProject());
  buttonById("tab-exercises").onclick = () => (workspace.exercise ? showProject() : workspace.open(settings().last.course, `exercise/${workspace.contents.exercises[0].id}`));
  buttonById("tab-evolve").onclick = () => show("evolve");

  workspace.open(open);
  const openedLink = await followLink(workspace);
  if (evolving && !openedLink) show("evolve");
  onhashchange = () => followLink(workspace);
  byId("loading").hidden = true;
  byId("app").hidden = false;
}

connectTheme();
byId("loading-hint").hidden = true;
start().catch((error) => setText(byId("loading-text"), sentence(`the playground could not start: ${error.message}`)));
