// The facts of the chosen analysis, at the selected statements and block.

/** @import { Table, Track, View } from "./types.js" */
import { selectedBlock } from "./code.js";
import { homeOf, shownVersion, tableRow } from "./data.js";
import { byId, element, fill, note } from "./dom.js";

/** A selection of more statements, as of a whole block, shows the facts of only these. */
const MOST_STATEMENTS = 4;

/** @param {View} view */
export function showFacts(view) {
  const { statements, block: chosen } = view.selection;
  const block = selectedBlock(view);
  const ofStatements = statements.slice(0, MOST_STATEMENTS).flatMap((statement) => {
    const [, line, column] = view.program.statements[statement] ?? [];
    /** @param {number} label */
    const title = (label) => `${label ? `Statement ${label}` : "The function"}, at ${line}:${column}`;
    const home = homeOf(view, statement);
    return section(home, home.facts[view.analysis], statement, title);
  });
  const table = shownVersion(view).facts[view.analysis];
  const ofBlock = block === null ? [] : section(view.track, table, block, () => `Block b${block} of the IR shown`);
  const parts = chosen === null ? [...ofStatements, ...ofBlock] : [...ofBlock, ...ofStatements];
  const isEmpty = statements.length === 0 && block === null;
  const hint = isEmpty ? "Select a line or a block." : "This analysis lists nothing here.";
  fill(byId("facts"), parts.length > 0 ? parts : [note(hint)]);
  byId("facts-description").textContent = view.program.analyses[view.analysis].description;
}

/**
 * One row of a table. Between entry and exit, what is lost is red and what is gained is green.
 * @param {Track} track
 * @param {Table | null | undefined} table
 * @param {number} key
 * @param {(label: number) => string} title
 */
function section(track, table, key, title) {
  const row = table && tableRow(track, table, key);
  if (!table || !row) return [];
  const entries = table.columns.flatMap((column, index) => {
    const other = table.columns[0] === "entry" ? new Set(row.cells[1 - index]) : null;
    const change = index === 0 ? "fact removed" : "fact added";
    const facts = row.cells[index].map((fact) => element("span", other && !other.has(fact) ? change : "fact", fact));
    return [element("dt", "", column), facts.length > 0 ? fill(element("dd", ""), facts) : element("dd", "", "none")];
  });
  return [element("h3", "", title(row.label)), element("dl", "", ...entries)];
}
