// The size of the flow graph: fitted to its card or zoomed, and the large view.

import { buttonById, byId, setAttributes, setButtonLabel } from "./dom.js";

const scales = { least: 0.1, most: 3, mostFitted: 1.35, readable: 0.85 };
const zoomStep = 1.4;

/**
 * @param {HTMLElement} box that holds the graph
 * @param {() => void} showCurrent scrolls to the node of the next step
 * @returns {{resize: () => void, fit: () => void}} resize gives a new graph the chosen scale, and fit forgets that scale
 */
export function connectZoom(box, showCurrent) {
  /** @type {number | undefined} nothing while the graph is fitted */
  let chosen;
  let scale = 1;

  const resize = () => {
    setAttributes(buttonById("zoom-fit"), { "aria-pressed": String(chosen === undefined) });
    const graph = box.firstElementChild;
    if (!(graph instanceof SVGSVGElement) || box.offsetWidth === 0) return;
    const { width, height } = graph.viewBox.baseVal;
    scale = chosen ?? Math.min(scales.mostFitted, (box.offsetWidth - 4) / width, (box.offsetHeight - 4) / height);
    setAttributes(graph, { width: Math.floor(width * scale), height: Math.floor(height * scale) });
  };
  const zoomBy = (/** @type {number} */ factor) => {
    const across = (box.scrollLeft + box.clientWidth / 2) / box.scrollWidth;
    const down = (box.scrollTop + box.clientHeight / 2) / box.scrollHeight;
    chosen = Math.min(scales.most, Math.max(scales.least, scale * factor));
    resize();
    box.scrollTo(across * box.scrollWidth - box.clientWidth / 2, down * box.scrollHeight - box.clientHeight / 2);
  };
  const fit = () => {
    chosen = undefined;
    resize();
  };

  buttonById("zoom-in").onclick = () => {
    zoomBy(zoomStep);
    showCurrent();
  };
  buttonById("zoom-out").onclick = () => zoomBy(1 / zoomStep);
  buttonById("zoom-fit").onclick = fit;
  buttonById("enlarge").onclick = () => {
    const large = byId("workbench").toggleAttribute("data-large");
    setButtonLabel(buttonById("enlarge"), large ? "close" : "enlarge", large ? "Close" : "Large");
    fit();
    if (large && scale < scales.readable) zoomBy(scales.readable / scale);
    showCurrent();
    box.scrollIntoView({ block: "nearest" });
  };
  box.onwheel = (event) => {
    if (!event.ctrlKey) return; // which a pinch on a touchpad sets too
    event.preventDefault();
    zoomBy(zoomStep ** -Math.max(-1, Math.min(1, event.deltaY / 50)));
  };
  box.onpointermove = ({ pointerType, buttons, movementX, movementY }) => {
    if (pointerType === "mouse" && buttons === 1) box.scrollBy(-movementX, -movementY);
  };
  new ResizeObserver(resize).observe(box);
  return { resize, fit };
}

/** Goes back from the large view, if it is shown. */
export function leaveLargeView() {
  if (byId("workbench").hasAttribute("data-large")) buttonById("enlarge").click();
}
