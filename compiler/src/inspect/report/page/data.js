// Reads the data in the page. A function's is parsed only when it is shown.

/** @import { Program, Table, Track, View } from "./types.js" */
import { byId } from "./dom.js";

/** @returns {Program} */
export function loadProgram() {
  return JSON.parse(byId("program-data").textContent);
}

/** @type {Track[]} */
const loadedTracks = [];

/**
 * @param {number} index
 * @returns {Track}
 */
export function loadTrack(index) {
  return (loadedTracks[index] ??= JSON.parse(byId(`function-data-${index}`).textContent));
}

/**
 * The function in whose text a statement stands, which for inlined code is not the shown one.
 * @param {View} view
 * @param {number} statement
 * @returns {Track}
 */
export function homeOf(view, statement) {
  return loadTrack(view.program.statements[statement]?.[4] ?? view.function);
}

/** @param {View} view */
export function shownVersion(view) {
  return view.track.versions[view.version];
}

/**
 * The step that made a version. None made the first.
 * @param {Track} track
 * @param {number} version
 */
export function stepOf(track, version) {
  return track.steps.find((step) => step.version === version);
}

/**
 * The label and the facts of one row of a table, if it has that row.
 * @param {Track} track
 * @param {Table} table
 * @param {number} key
 */
export function tableRow(track, table, key) {
  /** @type {Set<number>[]} */
  const sets = table.columns.map(() => new Set());
  for (const [rowKey, label, cells] of table.rows) {
    cells.forEach((cell, column) => cell.forEach((word) => sets[column].delete(word) || sets[column].add(word)));
    if (rowKey === key) {
      const sorted = sets.map((set) => [...set].sort((a, b) => a - b));
      return { label, cells: sorted.map((words) => words.map((word) => track.strings[table.words[word]])) };
    }
  }
  return null;
}

/**
 * The statements in the backward (0) or forward (1) slice of the selection, if the page has it.
 * @param {View} view
 * @param {0 | 1} direction
 */
export function sliceOf(view, direction) {
  const slices = view.selection.statements.map((it) => homeOf(view, it).slices[it]).filter(Boolean);
  /** @type {Set<number>} */
  const members = new Set();
  for (const runs of slices.map((slice) => slice[direction])) {
    for (let at = 0; at < runs.length; at += 2) {
      for (let member = runs[at]; member <= runs[at + 1]; member++) members.add(member);
    }
  }
  return slices.length > 0 ? members : null;
}
