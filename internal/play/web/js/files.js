// Files that come into the page, and files that it saves.

import { html } from "./dom.js";
import { toBase64 } from "./format.js";
import { showError } from "./notice.js";

/** Returns a file, or a piece of one, as the engine takes bytes. */
export const encoded = async (/** @type {Blob} */ file) => toBase64(new Uint8Array(await file.arrayBuffer()));

/** Makes a title fit to be a file's name. */
export const fileStem = (/** @type {string} */ title) => title.replace(/[^\p{L}\p{N}_-]+/gu, "-").replace(/^-|-$/g, "");

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Passes on the files that are chosen with a field, or dropped on an area.
 * @param {HTMLInputElement} field
 * @param {HTMLElement} area
 * @param {(files: File[]) => Promise<void>} take is given at least one
 */
export function acceptFiles(field, area, take) {
  field.onchange = () => {
    if (field.files?.length) take([...field.files]).catch(showError);
    field.value = "";
  };
  area.ondragover = (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  area.ondrop = (event) => {
    const dropped = event.dataTransfer;
    if (!dropped?.files.length) return;
    event.preventDefault();
    if ([...dropped.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) showError("this is a folder. Make a zip of it, and drop that");
    else take([...dropped.files]).catch(showError);
  };
}
