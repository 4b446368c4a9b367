// The flow graph, which the engine draws, with the current node lit.

import { fill, part, reveal, set, write } from "./dom.js";
import { currentLine, endlessLoop } from "./story.js";

/** @import { Breakpoints } from "./breakpoints.js" */
/** @import { Runner } from "./runner.js" */

/** How far a graph may be scaled to fit its card. One that would have to be smaller scrolls. */
const scales = { least: 0.7, most: 1.35 };

/**
 * @param {Runner} runner
 * @param {Breakpoints} breakpoints
 * @returns {() => void} a function that draws the graph
 */
export function connectFlow(runner, breakpoints) {
  const box = part("flow");
  /** @type {string | undefined} */
  let drawn;
  /** @type {Element | undefined} */
  let lit;

  const placeOf = (/** @type {Element} */ node) => runner.program?.places.find(({ place }) => String(place) === node.getAttribute("data-place"));
  box.onclick = ({ target }) => {
    const node = target instanceof Element && target.closest("[data-place]");
    const place = node && placeOf(node);
    if (place) breakpoints.toggle({ ...place, at: place });
  };
  new ResizeObserver(() => fit(box)).observe(box);

  return () => {
    const { program, frame } = runner;
    if (!frame) fill(box, (drawn = undefined));
    if (!program || !frame) return;
    write(part("flow-hint"), program.graph ? "0 marks the way for an empty box." : "Too long to draw here; tarpit graph can.");
    if (program.graph !== drawn) {
      drawn = program.graph;
      // The engine has escaped every label, and the page's policy runs no script in any case.
      fill(box, drawn ? new DOMParser().parseFromString(drawn, "image/svg+xml").documentElement : undefined);
      fit(box);
    }
    const [stops, loop] = [breakpoints.names, endlessLoop(runner)?.places];
    for (const node of box.querySelectorAll("[data-place]")) {
      const place = Number(node.getAttribute("data-place"));
      const current = place === currentLine(frame)?.place;
      set(node, { "data-current": current, "data-break": stops.includes(placeOf(node)?.name ?? ""), "data-looping": loop?.includes(place) });
      if (current && node !== lit) reveal(box, (lit = node));
    }
  };
}

/** @param {HTMLElement} box */
function fit(box) {
  const graph = box.firstElementChild;
  if (!(graph instanceof SVGSVGElement)) return;
  const { width, height } = graph.viewBox.baseVal;
  const fitting = Math.min((box.offsetWidth - 4) / width, (box.offsetHeight - 4) / height);
  const scale = Math.min(scales.most, Math.max(scales.least, fitting));
  set(graph, { width: Math.floor(width * scale), height: Math.floor(height * scale) });
}
