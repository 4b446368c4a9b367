// Light or dark: as the system has it, until the user chooses the other.

import { buttonById, setAttributes } from "./dom.js";
import { saveSettings, settings } from "./storage.js";

export function connectTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const systemTheme = () => (system.matches ? "dark" : "light");
  const current = () => settings().theme || systemTheme();
  const apply = () => {
    setAttributes(document.documentElement, { "data-theme": current() });
    setAttributes(buttonById("theme"), { "aria-pressed": String(current() === "dark") });
  };
  system.onchange = apply;
  buttonById("theme").onclick = () => {
    const other = current() === "dark" ? "light" : "dark";
    saveSettings({ theme: other === systemTheme() ? "" : other });
    apply();
  };
  apply();
}
