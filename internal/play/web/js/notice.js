// The notice at the top of the page, and announcements for screen readers.

import { byId, html, icon, newButton, setChildren, setText } from "./dom.js";
import { sentence } from "./format.js";

export const dismiss = () => setChildren(byId("notice"));

/**
 * Shows a message until it is dismissed, replaced, or another program is opened.
 * @param {string} message
 * @param {() => void} [undo]
 * @returns {() => void} a function that dismisses it, if it is still there
 */
export function notify(message, undo) {
  const dismissAndUndo = () => {
    dismiss();
    undo?.();
  };
  const text = html("p", {}, sentence(message));
  setChildren(
    byId("notice"),
    text,
    undo && newButton({ id: "undo" }, dismissAndUndo, "Undo"),
    newButton({ class: "quiet square", "aria-label": "Dismiss" }, dismiss, icon("close")),
  );
  return () => {
    if (text.isConnected) dismiss();
  };
}

export const showError = (/** @type {unknown} */ error) => notify(error instanceof Error ? error.message : String(error));

/** Says something to a screen reader alone. */
export const announce = (/** @type {string} */ message) => setText(byId("announcer"), message);
