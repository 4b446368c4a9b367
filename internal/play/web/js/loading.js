// Shows how much of the engine has arrived. The page loads this ahead of its other scripts, so that the engine's download starts first.

import { byId, setAttributes, setText } from "./dom.js";
import { callEngine, watchLoading } from "./engine.js";

const size = Number(document.documentElement.dataset.engineSize);

byId("loading-hint").hidden = true;
watchLoading((loaded) => {
  const percent = Math.min(100, Math.floor((100 * loaded) / size));
  setAttributes(byId("loading-bar"), { value: percent });
  setText(byId("loading-percent"), `${percent}%`);
});

export const contents = callEngine("contents", {});
contents.catch(() => {}); // main.js reports it, but may start later
