// The fitness curve.

import { setAttributes, setChildren, svg } from "./dom.js";
import { count } from "./format.js";

/** @import { Point } from "./protocol.js" */

const margin = { left: 38, right: 10, top: 10, bottom: 20 };

/**
 * Draws fitness against programs tried. The SVG has the size of the box, so that its text is never stretched.
 * @param {HTMLElement} box
 * @param {Point[]} points at which the fitness changed
 * @param {number} tried programs so far
 */
export function drawCurve(box, points, tried) {
  const right = box.clientWidth - margin.right;
  const bottom = box.clientHeight - margin.bottom;
  const x = (/** @type {number} */ n) => margin.left + ((right - margin.left) * n) / Math.max(1, tried);
  const y = (/** @type {number} */ fitness) => bottom - (bottom - margin.top) * fitness;

  const grid = [0, 0.5, 1].flatMap((level) => [
    svg("line", { x1: margin.left, x2: right, y1: y(level), y2: y(level) }),
    svg("text", { x: margin.left - 6, y: y(level) + 4, "text-anchor": "end" }, `${100 * level}%`),
  ]);
  const axis = svg("text", { x: right, y: bottom + 16, "text-anchor": "end" }, tried ? `${count(tried, "program")} tried` : "programs tried");
  const last = points.at(-1);
  const trace = `M${x(0)} ${y(0)}${points.map((point) => `H${x(point.tried)}V${y(point.fitness)}`).join("")}H${right}`;
  const curve = last
    ? [svg("path", { class: "area", d: `${trace}V${bottom}Z` }), svg("path", { class: "trace", d: trace }), svg("circle", { cx: right, cy: y(last.fitness), r: 5 })]
    : [];
  setChildren(box, svg("svg", {}, ...grid, axis, ...curve));
  setAttributes(box, { "aria-label": last ? `Fitness curve: ${Math.floor(100 * last.fitness)}% after ${count(tried, "program")}` : "Fitness curve: empty" });
}
