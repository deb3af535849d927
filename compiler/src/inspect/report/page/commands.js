// The commands that print what the page shows.

/** @import { Track, View } from "./types.js" */
import { homeOf, stepOf } from "./data.js";
import { byId, fill, picker } from "./dom.js";

/** @param {string} word */
function quoted(word) {
  return /^[\w./=,+:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * The flags that stop at the shown pass.
 * @param {View} view
 */
function stage(view) {
  const { files, passes } = view.program.commands;
  const step = stepOf(view.track, view.version);
  return step ? `${files} ${passes} --opt-bisect-limit ${step.number}` : files;
}

/** @param {Track} track */
function only(track) {
  return `--function ${quoted(track.name)}`;
}

/**
 * @param {View} view
 * @param {Track} track
 */
function analysis(view, track) {
  return `--analysis ${view.program.analyses[view.analysis].name} ${only(track)}`;
}

/** @param {View} view */
function slice(view) {
  const [file, line, column] = view.program.statements[view.selection.statements[0]] ?? [];
  if (file === undefined) return "# select a statement first";
  const place = `${view.program.files[file].name}:${line}${view.selection.statements.length > 1 ? "" : `:${column}`}`;
  const direction = picker("slice").value === "forward" ? " --forward" : "";
  return `weir slice ${view.program.commands.sources} --at ${quoted(place)}${direction}`;
}

/** @type {Record<string, (view: View) => string>} */
const COMMANDS = {
  "the IR": (view) => `weir build ${stage(view)} --emit tac`,
  "the bytecode": (view) => `weir build ${stage(view)} --emit bytecode`,
  "the control flow": (view) => `weir graph ${stage(view)} --kind cfg ${only(view.track)} --format svg`,
  "the statement facts": (view) =>
    `weir analyze ${view.program.commands.files} ${analysis(view, homeOf(view, view.selection.statements[0]))}`,
  "the block facts": (view) => `weir analyze ${stage(view)} ${analysis(view, view.track)} --level blocks`,
  "the slice": slice,
  "this page": (view) => view.program.commands.report,
};

export function setUpCommands() {
  fill(picker("view"), Object.keys(COMMANDS).map((name) => new Option(name)));
  byId("copy").addEventListener("click", () => {
    getSelection()?.selectAllChildren(byId("command"));
    // Where the clipboard is refused, the command is at least selected.
    navigator.clipboard?.writeText(byId("command").textContent).catch(() => {});
  });
}

/** @param {View} view */
export function showCommand(view) {
  byId("command").textContent = COMMANDS[picker("view").value](view);
}
