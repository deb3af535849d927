// The source pane: a file's lines, with the selection, its slices and the heat on them.

/** @import { View } from "./types.js" */
/** @import { Listing } from "./listing.js" */
import { shownVersion, sliceOf } from "./data.js";
import { byId, element, fill, picker } from "./dom.js";
import { listingRow, showHeat } from "./listing.js";
import { colouredLines } from "./syntax.js";

/**
 * @param {Listing} listing
 * @param {View} view
 */
export function showFile(listing, view) {
  const text = view.program.files[view.file]?.text ?? "";
  picker("file").selectedIndex = view.file;
  listing.show(colouredLines(text.replace(/\n$/, "")).map((pieces, index) => listingRow(String(index + 1), pieces)));
}

/**
 * The statements that start on a row of the file; failing that, those that run across it.
 * @param {View} view
 * @param {number} row
 */
export function statementsAt(view, row) {
  const line = row + 1;
  const across = view.program.statements.flatMap((place, id) => {
    const [file, first, column, last] = place ?? [-1, 0, 0, 0];
    return file === view.file && first <= line && line <= last ? { id, first, column } : [];
  });
  const starting = across.filter((it) => it.first === line);
  return (starting.length > 0 ? starting : across).sort((a, b) => a.column - b.column).map((it) => it.id);
}

/**
 * Puts the labels of the function's statements at the ends of their lines.
 * @param {Listing} listing
 * @param {View} view
 */
export function showLabels(listing, view) {
  for (const row of listing.rows) delete row.dataset.labels;
  for (const [statement, label] of view.track.facts[0]?.rows ?? []) {
    const [file, line] = view.program.statements[statement] ?? [-1, 0];
    const data = file === view.file ? listing.rows[line - 1]?.dataset : undefined;
    if (data) data.labels = data.labels ? `${data.labels} ${label}` : String(label);
  }
}

/**
 * The rows of the file that some statements stand on.
 * @param {View} view
 * @param {Iterable<number>} statements
 */
function rowsOf(view, statements) {
  /** @type {Set<number>} */
  const rows = new Set();
  for (const id of statements) {
    const [file, line, , lastLine] = view.program.statements[id] ?? [-1, 0, 0, 0];
    for (let row = line - 1; file === view.file && row < lastLine; row++) rows.add(row);
  }
  return rows;
}

/**
 * @param {Listing} listing
 * @param {View} view
 */
export function lightSource(listing, view) {
  const lit = rowsOf(view, view.selection.statements);
  listing.light((row) => lit.has(row));
  const keys = ["backward", "forward"].flatMap((name, direction) => {
    const members = sliceOf(view, direction === 0 ? 0 : 1);
    const rows = rowsOf(view, members ?? []);
    listing.rows.forEach((row, index) => row.classList.toggle(name, rows.has(index)));
    return members ? element("span", name, ` ▍${name} ${members.size}`) : [];
  });
  fill(byId("slice-key"), keys);
  listing.pane.dataset.slice = keys.length > 0 ? picker("slice").value : "";
}

/**
 * The function's own lines have the counts of the shown version; other lines, those before any pass.
 * @param {Listing} listing
 * @param {View} view
 */
export function showSourceHeat(listing, view) {
  const { run, statements } = view.program;
  if (!run) return;
  const { bytecode, counts } = shownVersion(view);
  const heat = run.heat.map((count, id) => (counts && statements[id]?.[4] === view.function ? 0 : count));
  bytecode.forEach(([, , site], pc) => {
    if (counts && site !== null && statements[site]?.[4] === view.function) heat[site] += counts[pc];
  });
  const byRow = listing.rows.map(() => 0);
  statements.forEach((it, id) => {
    if (it && it[0] === view.file && it[1] <= byRow.length) byRow[it[1] - 1] += heat[id];
  });
  showHeat(listing.rows, byRow);
}
