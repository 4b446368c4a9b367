// Light or dark: as the system has it, until the user chooses the other.

import { button, set } from "./dom.js";
import { remember, settings } from "./store.js";

export function connectTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const usual = () => (system.matches ? "dark" : "light");
  const current = () => settings().theme || usual();
  const apply = () => {
    set(document.documentElement, { "data-theme": current() });
    set(button("theme"), { "aria-pressed": String(current() === "dark") });
  };
  system.onchange = apply;
  button("theme").onclick = () => {
    const other = current() === "dark" ? "light" : "dark";
    remember({ theme: other === usual() ? "" : other });
    apply();
  };
  apply();
}
