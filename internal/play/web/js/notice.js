// Messages that belong to no one part of the page.

import { action, fill, html, icon, part, write } from "./dom.js";
import { sentence } from "./format.js";

export const dismiss = () => fill(part("notice"));

/**
 * Shows a message until it is dismissed, replaced, or another program is opened.
 * @param {string} message
 * @param {() => void} [undo]
 * @returns {() => void} a function that dismisses it, if it is still there
 */
export function notify(message, undo) {
  const undoing = () => {
    dismiss();
    undo?.();
  };
  const text = html("p", {}, sentence(message));
  fill(
    part("notice"),
    text,
    undo && action({ id: "undo" }, undoing, "Undo"),
    action({ class: "quiet square", "aria-label": "Dismiss" }, dismiss, icon("close")),
  );
  return () => text.isConnected && dismiss();
}

export const complain = (/** @type {unknown} */ error) => notify(error instanceof Error ? error.message : String(error));

/** Says something to a screen reader alone. */
export const announce = (/** @type {string} */ message) => write(part("announcer"), message);
