// Keyboard shortcuts. The list in the help is made from the same table.

import { buttonById, byId, dialogById, html, setChildren } from "./dom.js";

/**
 * @param {{pause: () => void, toggleBreakpoint: () => void}} actions those that have no button
 */
export function connectKeys({ pause, toggleBreakpoint }) {
  /** Presses whichever of some buttons is in view. */
  const press = (/** @type {string[]} */ ...ids) => () => ids.map(buttonById).find(({ offsetParent }) => offsetParent)?.click();

  /** @type {[string, string, () => void][]} */
  const shortcuts = [
    ["Ctrl+Enter", "Run or pause", press("run", "search")],
    ["Escape", "Pause", pause],
    ["Ctrl+.", "Step", press("step")],
    ["Ctrl+,", "Step back", press("back")],
    ["Ctrl+Shift+Enter", "Reset", press("reset")],
    ["Ctrl+B", "Breakpoint on the caret’s line", toggleBreakpoint],
    ["Alt+Enter", "Check an answer", press("check")],
    ["Ctrl+O", "Open a file", press("open", "open-draft")],
    ["Ctrl+S", "Save as a file", press("save", "save-draft")],
  ];

  setChildren(byId("keys"), ...shortcuts.flatMap(([keys, meaning]) => [html("dt", {}, html("kbd", {}, keys)), html("dd", {}, meaning)]));
  buttonById("help").onclick = () => dialogById("help-dialog").showModal();

  addEventListener("keydown", (event) => {
    const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
    const pressed = [...held, event.key].filter(Boolean).join("+").toLowerCase();
    const [, , action] = shortcuts.find(([keys]) => keys.toLowerCase() === pressed) ?? [];
    if (!action || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    action();
  });
}
