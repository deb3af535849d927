// The list of passes, and the rewrites of the shown one.

/** @import { Step, View } from "./types.js" */
import { stepOf } from "./data.js";
import { button, byId, counted, element, fill, note, reveal } from "./dom.js";

/** A pass that rewrites more than this has only its first rewrites listed. */
const MOST_REMARKS = 500;

/** @param {Step} step */
function stepParts(step) {
  const time = step.micros < 1000 ? `${step.micros} µs` : `${(step.micros / 1000).toFixed(1)} ms`;
  const rewrites = step.version !== null && step.remarks.length > 0 ? String(step.remarks.length) : "";
  return [element("span", "name", step.pass), element("span", "rewrites", rewrites), element("span", "time", time)];
}

/** @param {Step[]} idle */
function folded(idle) {
  const steps = idle.map((step) => element("div", "step", ...stepParts(step)));
  return element("details", "", element("summary", "", counted(idle.length, "idle pass", "idle passes")), ...steps);
}

/**
 * @param {View} view
 * @param {(version: number) => void} choose
 */
export function showPasses(view, choose) {
  const items = [button("step", () => choose(0), element("span", "name", "front end"))];
  /** @type {Step[]} */
  const idle = [];
  for (const step of view.track.steps) {
    const { version } = step;
    if (version === null) {
      idle.push(step);
      continue;
    }
    if (idle.length > 0) items.push(folded(idle.splice(0)));
    items.push(button("step", () => choose(version), ...stepParts(step)));
  }
  if (idle.length > 0) items.push(folded(idle));
  if (view.track.steps.length === 0) items.push(note("No pass ran. Give -O or --passes to see some."));
  fill(byId("passes"), items.map((item) => element("li", "", item)));
}

/**
 * Marks the shown pass. If the list has the focus, that follows.
 * @param {View} view
 */
export function lightPasses(view) {
  const list = byId("passes");
  const steps = [...list.querySelectorAll("button")];
  steps.forEach((step, version) => {
    step.ariaCurrent = version === view.version ? "step" : null;
    step.tabIndex = version === view.version ? 0 : -1;
  });
  if (list.contains(document.activeElement)) steps[view.version].focus({ preventScroll: true });
  reveal(list, steps[view.version]);
}

/**
 * @param {View} view
 * @param {(statement: number) => void} choose
 */
export function showRemarks(view, choose) {
  const step = stepOf(view.track, view.version);
  const remarks = step?.remarks ?? [];
  const items = remarks.slice(0, MOST_REMARKS).map(([statement, text]) => {
    const line = view.program.statements[statement]?.[1];
    const place = element("span", "place", line ? `line ${line}` : "");
    return button("remark", () => choose(statement), place, view.track.strings[text]);
  });
  if (remarks.length > MOST_REMARKS) items.push(note(`and ${remarks.length - MOST_REMARKS} more`));
  if (items.length === 0) items.push(note(step ? "This pass lists no rewrite." : "Press → to see the first pass."));
  fill(byId("remarks"), items.map((item) => element("li", "", item)));
}
