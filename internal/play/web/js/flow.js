// The flow graph, which the engine draws, with the current node highlighted.

import { byId, scrollWithin, setAttributes, setChildren, setText } from "./dom.js";
import { currentLine, endlessLoop } from "./status.js";
import { connectZoom, leaveLargeView } from "./zoom.js";

/** @import { Breakpoints } from "./breakpoints.js" */
/** @import { Runner } from "./runner.js" */
/** @import { Workspace } from "./workspace.js" */

/**
 * @param {Workspace} workspace
 * @param {Runner} runner
 * @param {Breakpoints} breakpoints
 * @returns {() => void} a function that draws the graph
 */
export function connectFlow(workspace, runner, breakpoints) {
  const box = byId("flow");
  /** @type {string | undefined} */
  let drawn;
  /** @type {Element | undefined} */
  let highlighted;

  const placeOf = (/** @type {Element} */ node) => runner.program?.places.find(({ place }) => String(place) === node.getAttribute("data-place"));
  box.onclick = ({ target }) => {
    const node = target instanceof Element && target.closest("[data-place]");
    const place = node && placeOf(node);
    if (place) breakpoints.toggle({ ...place, at: place });
  };
  const zoom = connectZoom(box, () => highlighted && scrollWithin(box, highlighted));
  workspace.listen((event) => {
    if (event !== "opened") return;
    leaveLargeView();
    zoom.fit();
  });

  return () => {
    const { program, frame } = runner;
    if (!frame) {
      drawn = undefined;
      setChildren(box);
    }
    if (!program || !frame) return;
    setText(byId("flow-hint"), program.graph ? "0 marks the way for an empty box." : "Too long to draw here; tarpit graph can.");
    if (program.graph !== drawn) {
      drawn = program.graph;
      // The engine has escaped every label, and the page's policy runs no script in any case.
      setChildren(box, drawn ? new DOMParser().parseFromString(drawn, "image/svg+xml").documentElement : undefined);
      zoom.resize();
    }
    const stops = breakpoints.names;
    const loop = endlessLoop(runner)?.places;
    for (const node of box.querySelectorAll("[data-place]")) {
      const place = Number(node.getAttribute("data-place"));
      const current = place === currentLine(frame)?.place;
      setAttributes(node, { "data-current": current, "data-break": stops.includes(placeOf(node)?.name ?? ""), "data-looping": loop?.includes(place) });
      if (current && node !== highlighted) scrollWithin(box, node);
      if (current) highlighted = node;
    }
  };
}
