// The panes of three-address code and of bytecode.

/** @import { Instruction, Selection, View } from "./types.js" */
/** @import { Listing } from "./listing.js" */
import { shownVersion, stepOf } from "./data.js";
import { byId, counted } from "./dom.js";
import { listingRow, showHeat } from "./listing.js";
import { colouredLines } from "./syntax.js";

/**
 * Shows the function as a pass left it, with the lines that the pass removed among the others.
 * @param {Listing} listing
 * @param {View} view
 */
export function showCode(listing, view) {
  const { code, flow } = shownVersion(view);
  const rows = code.map(([[text], , change]) => {
    const line = view.track.strings[text];
    const row = listingRow(["−", "", "+"][change + 1], colouredLines(line)[0]);
    if (change !== 0) row.classList.add(change > 0 ? "added" : "removed");
    if (!line.startsWith(" ")) row.classList.add("heading");
    return row;
  });
  listing.show(rows);
  const step = stepOf(view.track, view.version);
  const [added, removed] = [1, -1].map((change) => code.filter((line) => line[2] === change).length);
  const summary = flow === null ? "the function is gone" : `+${added} −${removed}`;
  byId("stage").textContent = step ? `after ${step.pass}: ${summary}` : "before any pass";
}

/**
 * @param {Listing} listing
 * @param {View} view
 */
export function showBytecode(listing, view) {
  const { bytecode, counts } = shownVersion(view);
  listing.show(bytecode.map(([text], pc) => listingRow(String(pc), [view.track.strings[text]])));
  if (counts) showHeat(listing.rows, counts);
  byId("bytecode-size").textContent = counted(bytecode.length, "instruction");
}

/**
 * Whether an instruction comes from a selected statement, or was inlined at one.
 * @param {Instruction} instruction
 * @param {Selection} selection
 */
export function isSelected([, statement, site], { statements }) {
  return statements.some((it) => it === statement || it === site);
}

/**
 * @param {Instruction} instruction
 * @param {number | null} block
 * @returns {Selection}
 */
export function selectInstruction([, statement, site], block) {
  const chosen = statement ?? site;
  return { statements: chosen === null ? [] : [chosen], block };
}

/**
 * @param {View} view
 * @param {number} block
 * @returns {Selection}
 */
export function selectBlock(view, block) {
  const lines = shownVersion(view).code.filter((line) => line[1] === block);
  return { statements: [...new Set(lines.flatMap(([[, statement, site]]) => statement ?? site ?? []))], block };
}

/**
 * The block that was chosen, or else the first with code of the selection.
 * @param {View} view
 */
export function selectedBlock(view) {
  const first = shownVersion(view).code.find((line) => line[1] !== null && isSelected(line[0], view.selection));
  return view.selection.block ?? first?.[1] ?? null;
}
