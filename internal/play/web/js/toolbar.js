// Choosing, naming, opening and saving programs.

import { button, field, fill, html, menu, part, segments } from "./dom.js";
import { ask } from "./engine.js";
import { toBase64 } from "./format.js";
import { complain, notify } from "./notice.js";

/** @import { Example } from "./protocol.js" */
/** @import { Shelf } from "./shelf.js" */

/** @param {Shelf} shelf */
export function connectToolbar(shelf) {
  const selectMachine = segments(part("machines"), shelf.contents.machines, (name) => shelf.openMachine(name));
  const programs = menu("programs");
  const name = field("name");
  const file = field("file");

  let listed = "";
  shelf.listen((event) => {
    const title = `${shelf.id} ${shelf.work.name}`;
    if (event === "changed" && title === listed) return;
    listed = title;
    selectMachine(shelf.work.machine);
    listPrograms(programs, shelf);
    if (name.value !== shelf.work.name) name.value = shelf.work.name;
    name.readOnly = shelf.kind === "exercise";
    part("copy-hint").hidden = shelf.kind !== "example";
    part("start-over").hidden = shelf.kind !== "exercise";
    part("delete").hidden = shelf.kind !== "mine";
  });

  programs.onchange = () => shelf.open(programs.value);
  name.oninput = () => shelf.change({ name: name.value });
  button("new").onclick = () => {
    shelf.add({ machine: shelf.work.machine, name: shelf.freeName("Untitled"), source: "" });
    part("source").focus();
  };
  button("delete").onclick = () => notify(`“${shelf.work.name}” was deleted`, shelf.discard());
  button("save").onclick = () => save(shelf);
  button("open").onclick = () => file.click();
  file.onchange = () => {
    open(shelf, file.files?.[0]).catch(complain);
    file.value = "";
  };

  const bench = part("bench");
  bench.ondragover = (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  bench.ondrop = (event) => {
    const dropped = event.dataTransfer?.files[0];
    if (dropped) event.preventDefault();
    open(shelf, dropped).catch(complain);
  };
}

/**
 * @param {HTMLSelectElement} programs
 * @param {Shelf} shelf
 */
function listPrograms(programs, shelf) {
  const group = (/** @type {string} */ label, /** @type {Example[]} */ all) => {
    const options = all
      .filter(({ work }) => work.machine === shelf.work.machine)
      .map(({ id, work }) => html("option", { value: id }, work.name || "Untitled"));
    return options.length > 0 && html("optgroup", { label }, ...options);
  };
  const examples = shelf.contents.examples.map(({ id, work }) => ({ id: `example/${id}`, work }));
  fill(programs, group("Examples", examples), group("Your programs", shelf.mine()));
  programs.value = shelf.id;
}

/**
 * The engine decodes the file, so the page reads all that the command line does.
 * @param {Shelf} shelf
 * @param {File | undefined} file
 */
async function open(shelf, file) {
  if (!file) return;
  const { maxSource } = shelf.contents;
  if (file.size > maxSource) throw new Error(`this file is larger than the ${maxSource / 1024} KiB that the playground takes; the tarpit command can run it`);
  const data = toBase64(new Uint8Array(await file.arrayBuffer()));
  const { work, registers, note } = await ask("open", { name: file.name, data, machine: shelf.work.machine });
  if (!work) return shelf.change({ registers });
  const answers = work.machine === shelf.work.machine && shelf.exercise;
  shelf.add(answers ? { ...work, exercise: answers.id, registers: shelf.work.registers } : work);
  if (note) notify(note);
}

/** @param {Shelf} shelf */
function save({ work, machine }) {
  const href = URL.createObjectURL(new Blob([work.source], { type: "application/octet-stream" }));
  const stem = work.name.replace(/[^\p{L}\p{N}_-]+/gu, "-").replace(/^-|-$/g, "") || "program";
  html("a", { href, download: stem + machine.extensions[0] }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  if (Object.values(work.sizes ?? {}).some(Boolean)) notify("the file holds the text alone, without the machine’s size that you set. A share link keeps both");
}
