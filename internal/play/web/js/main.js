// Starts the page, and switches between its four views.

import { connectWorkbench } from "./workbench.js";
import { buttonById, byId, setAttributes, setText } from "./dom.js";
import { connectEvolve } from "./evolve.js";
import { connectExercises } from "./exercises.js";
import { sentence } from "./format.js";
import { connectKeys } from "./keys.js";
import { contents } from "./loading.js";
import { connectSharing, followLink } from "./share.js";
import { Workspace } from "./workspace.js";
import { saveSettings, settings } from "./storage.js";
import { connectTeach } from "./teach.js";
import { connectTheme } from "./theme.js";
import { connectToolbar } from "./toolbar.js";

async function start() {
  const workspace = new Workspace(await contents);
  const { open, evolving, teaching } = settings();
  const { runner, toggleBreakpoint } = connectWorkbench(workspace);
  const stopSearch = connectEvolve(workspace);
  connectToolbar(workspace);
  connectSharing(workspace);
  connectExercises(workspace);
  connectTeach(workspace);
  const onWorkbench = () => byId("workbench").offsetParent !== null;
  connectKeys({
    toggleBreakpoint: () => (onWorkbench() ? toggleBreakpoint() : undefined),
    pause: () => (onWorkbench() ? runner.pause() : stopSearch()),
  });

  const show = (/** @type {string} */ view) => {
    setAttributes(byId("app"), { "data-view": view });
    for (const name of ["workbench", "exercises", "evolve", "teach"]) setAttributes(buttonById(`tab-${name}`), { "aria-current": name === view && "page" });
    saveSettings({ evolving: view === "evolve", teaching: view === "teach" });
    if (view === "evolve" || view === "teach") runner.pause();
    if (view !== "evolve") stopSearch();
  };
  const showProject = () => show(workspace.exercise ? "exercises" : "workbench");
  workspace.listen((event) => {
    if (event === "opened") showProject();
  });
  buttonById("tab-workbench").onclick = () => (workspace.exercise ? workspace.openMachine(workspace.project.machine) : showProject());
  buttonById("tab-exercises").onclick = () => (workspace.exercise ? showProject() : workspace.open(settings().last.course, `exercise/${workspace.contents.exercises[0].id}`));
  buttonById("tab-evolve").onclick = () => show("evolve");
  buttonById("tab-teach").onclick = () => show("teach");

  workspace.open(open);
  const openedLink = await followLink(workspace);
  if (evolving && !openedLink) show("evolve");
  if (teaching && !openedLink) show("teach");
  onhashchange = () => followLink(workspace);
  byId("loading").hidden = true;
  byId("app").hidden = false;
}

connectTheme();
start().catch((error) => {
  setText(byId("loading-text"), sentence(`the playground could not start: ${error.message}`));
  byId("loading-progress").hidden = true;
});
