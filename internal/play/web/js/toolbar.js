// Choosing, naming, opening and saving programs.

import { buttonById, byId, html, inputById, radioGroup, selectById, setChildren } from "./dom.js";
import { callEngine } from "./engine.js";
import { acceptFiles, download, encoded, fileStem } from "./files.js";
import { notify } from "./notice.js";

/** @import { Project } from "./protocol.js" */
/** @import { Workspace } from "./workspace.js" */

/** @param {Workspace} workspace */
export function connectToolbar(workspace) {
  const selectMachine = radioGroup(byId("machines"), workspace.contents.machines, (name) => workspace.openMachine(name));
  const programs = selectById("programs");
  const name = inputById("name");
  const file = inputById("file");

  let listed = "";
  workspace.listen((event) => {
    const title = `${workspace.id} ${workspace.project.name}`;
    if (event === "changed" && title === listed) return;
    listed = title;
    selectMachine(workspace.project.machine);
    listPrograms(programs, workspace);
    if (name.value !== workspace.project.name) name.value = workspace.project.name;
    name.readOnly = workspace.kind === "exercise";
    byId("copy-hint").hidden = workspace.kind !== "example";
    byId("start-over").hidden = workspace.kind !== "exercise";
    byId("delete").hidden = workspace.kind !== "mine";
  });

  programs.onchange = () => workspace.open(programs.value);
  name.oninput = () => workspace.change({ name: name.value });
  buttonById("new").onclick = () => {
    workspace.add({ machine: workspace.project.machine, name: workspace.unusedName("Untitled"), source: "" });
    byId("source").focus();
  };
  buttonById("delete").onclick = () => {
    const message = `“${workspace.project.name}” was deleted`;
    const undo = workspace.discard();
    notify(message, undo);
  };
  buttonById("save").onclick = () => save(workspace);
  buttonById("open").onclick = () => file.click();
  acceptFiles(file, byId("workbench"), ([first]) => open(workspace, first));
}

/**
 * @param {HTMLSelectElement} programs
 * @param {Workspace} workspace
 */
function listPrograms(programs, workspace) {
  const group = (/** @type {string} */ label, /** @type {{id: string, project: Project}[]} */ all) => {
    const options = all
      .filter(({ project }) => project.machine === workspace.project.machine)
      .map(({ id, project }) => html("option", { value: id }, project.name || "Untitled"));
    return options.length > 0 && html("optgroup", { label }, ...options);
  };
  const examples = workspace.contents.examples.map(({ id, work }) => ({ id: `example/${id}`, project: work }));
  setChildren(programs, group("Examples", examples), group("Your programs", workspace.ownProjects()));
  programs.value = workspace.id;
}

/**
 * Opens a program or a values file. The engine decodes it, so the page accepts the same files as the command line.
 * @param {Workspace} workspace
 * @param {File} file
 */
async function open(workspace, file) {
  const { maxSource } = workspace.contents;
  if (file.size > maxSource) throw new Error(`this file is larger than the ${maxSource / 1024} KiB that the playground takes; the tarpit command can run it`);
  const data = await encoded(file);
  const { work: project, registers, note } = await callEngine("open", { name: file.name, data, machine: workspace.project.machine });
  if (!project) return workspace.change({ registers });
  const answers = project.machine === workspace.project.machine && workspace.exercise;
  workspace.add(answers ? { ...project, exercise: answers.id, registers: workspace.project.registers } : project);
  if (note) notify(note);
}

/** @param {Workspace} workspace */
function save({ project, machine }) {
  download((fileStem(project.name) || "program") + machine.extensions[0], project.source);
  if (Object.values(project.sizes ?? {}).some(Boolean)) notify("the file holds the text alone, without the machine’s size that you set. A share link keeps both");
}
