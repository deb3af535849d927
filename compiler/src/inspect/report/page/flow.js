// Draws the control-flow graph. The compiler has laid it out.

/** @import { View } from "./types.js" */
import { selectedBlock } from "./code.js";
import { shownVersion } from "./data.js";
import { byId, fill, reveal, shape } from "./dom.js";

const FLOW_MARGIN = 10;
/** A graph shrinks to fit its pane, but no further than this; then it scrolls. */
const SMALLEST_SCALE = 0.6;

/**
 * @param {View} view
 * @param {(block: number) => void} choose
 */
export function showFlow(view, choose) {
  const { code, flow: index } = shownVersion(view);
  if (index === null) {
    fill(byId("flow"), []);
    return;
  }
  const flow = view.track.flows[index];
  const changed = new Set(code.filter((line) => line[2] > 0).map((line) => line[1]));
  const edges = flow.edges.map(([kind, d]) => shape("path", { class: `edge ${kind}`, d, "marker-end": "url(#tip)" }));
  const blocks = flow.blocks.map(([x, y, width, height, isHeader], block) => {
    const box = shape("rect", { x, y, width, height, rx: 4 });
    const name = shape("text", { x: x + width / 2, y: y + height / 2 }, `b${block}`);
    const group = shape("g", { class: "block" }, box, name);
    group.classList.toggle("header", isHeader);
    group.classList.toggle("added", changed.has(block));
    group.addEventListener("click", () => choose(block));
    return group;
  });
  const [width, height] = flow.size.map((length) => length + 2 * FLOW_MARGIN);
  const svg = shape("svg", { viewBox: `${-FLOW_MARGIN} ${-FLOW_MARGIN} ${width} ${height}` });
  svg.style.width = `clamp(${SMALLEST_SCALE * width}px, 100%, ${width}px)`;
  fill(byId("flow"), [fill(svg, [arrowTip(), ...edges, ...blocks])]);
}

function arrowTip() {
  const attributes = { id: "tip", markerWidth: 7, markerHeight: 6, refX: 6.5, refY: 3, orient: "auto" };
  return shape("marker", attributes, shape("path", { d: "M0 0L7 3L0 6z" }));
}

/** @param {View} view */
export function lightFlow(view) {
  const chosen = selectedBlock(view);
  const blocks = byId("flow").querySelectorAll(".block");
  blocks.forEach((block, index) => block.classList.toggle("selected", index === chosen));
  if (chosen !== null) reveal(byId("flow"), blocks[chosen]);
}
