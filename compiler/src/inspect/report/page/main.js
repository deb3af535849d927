// Holds the state of the view, and brings the panes up to date when the reader changes it.

/** @import { Selection, View } from "./types.js" */
import { showChart } from "./chart.js";
import { isSelected, selectBlock, selectInstruction, showBytecode, showCode } from "./code.js";
import { setUpCommands, showCommand } from "./commands.js";
import { loadProgram, loadTrack, shownVersion } from "./data.js";
import { byId, fill, picker } from "./dom.js";
import { showFacts } from "./facts.js";
import { lightFlow, showFlow } from "./flow.js";
import { Listing } from "./listing.js";
import { lightPasses, showPasses, showRemarks } from "./passes.js";
import { lightSource, showFile, showLabels, showSourceHeat, statementsAt } from "./source.js";

/** @type {Selection} */
const NOTHING = { statements: [], block: null };

const program = loadProgram();
const address = new URLSearchParams(location.hash.slice(1));

/**
 * A number in the address, if it is one of so many.
 * @param {string} name
 * @param {number} count
 */
function addressed(name, count) {
  const index = Number(address.get(name) ?? NaN);
  return Number.isInteger(index) && index >= 0 && index < count ? index : null;
}

const opening = addressed("function", program.functions.length) ?? program.first;

/** @type {View} */
const view = {
  program,
  function: opening,
  track: loadTrack(opening),
  version: 0,
  file: -1,
  analysis: addressed("analysis", program.analyses.length) ?? 0,
  selection: NOTHING,
};

const source = new Listing("source", chooseLine);
const code = new Listing("code", (row) => {
  const [instruction, block] = shownVersion(view).code[row];
  const isLabel = block !== null && instruction[2] === null;
  select(isLabel ? selectBlock(view, block) : selectInstruction(instruction, block));
});
const bytecode = new Listing("bytecode", (pc) => select(selectInstruction(shownVersion(view).bytecode[pc], null)));

/** @param {Selection} selection */
function select(selection) {
  const version = shownVersion(view);
  view.selection = selection;
  openFile(program.statements[selection.statements[0]]?.[0] ?? view.file);
  lightSource(source, view);
  const isLit = code.light((row) => {
    const [instruction, block] = version.code[row];
    const isLabel = block !== null && instruction[2] === null;
    return isLabel ? block === selection.block : isSelected(instruction, selection);
  });
  bytecode.light((pc) => isSelected(version.bytecode[pc], selection));
  lightFlow(view);
  showFacts(view);
  showCommand(view);
  const place = { function: view.function, step: view.version, analysis: view.analysis, at: selection.statements };
  history.replaceState(null, "", `#${Object.entries(place).map((pair) => pair.join("=")).join("&")}`);
  return isLit;
}

/**
 * A line of another function opens that function, unless the shown one has inlined it.
 * @param {number} row
 */
function chooseLine(row) {
  const selection = { statements: statementsAt(view, row), block: null };
  const owner = program.statements[selection.statements[0]]?.[4] ?? view.function;
  const isShown = shownVersion(view).code.some((line) => isSelected(line[0], selection));
  if (isShown || owner === view.function) select(selection);
  else openFunction(owner, selection);
}

/** @param {number} file */
function openFile(file) {
  if (file === view.file) return;
  view.file = file;
  showFile(source, view);
  showLabels(source, view);
  showSourceHeat(source, view);
}

/** @param {number} version */
function openVersion(version) {
  if (!view.track.versions[version]) return;
  view.version = version;
  lightPasses(view);
  showCode(code, view);
  showBytecode(bytecode, view);
  showFlow(view, (block) => select(selectBlock(view, block)));
  showRemarks(view, (statement) => select({ statements: [statement], block: null }));
  showChart(view, openVersion);
  showSourceHeat(source, view);
  // Passes renumber blocks, so only the statements stay selected.
  const isLit = select({ statements: view.selection.statements, block: null });
  if (!isLit) code.reveal(shownVersion(view).code.findIndex((line) => line[2] !== 0));
}

/**
 * @param {number} index
 * @param {Selection} selection
 * @param {number} version
 */
function openFunction(index, selection = NOTHING, version = 0) {
  if (program.functions[index] === undefined) return;
  if (index !== view.function) view.track = loadTrack(index);
  Object.assign(view, { function: index, selection, version });
  picker("function").selectedIndex = index;
  const first = program.statements.find((statement) => statement?.[4] === index);
  openFile(program.statements[selection.statements[0]]?.[0] ?? first?.[0] ?? Math.max(view.file, 0));
  showLabels(source, view);
  showPasses(view, openVersion);
  openVersion(version);
  if (first && selection.statements.length === 0) source.scrollTo(first[1] - 1);
}

/** @param {KeyboardEvent} event */
function press(event) {
  const target = /** @type {Element} */ (event.target);
  if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  // A picker needs its own keys, and a pane that scrolls needs the vertical ones.
  const isVertical = event.key === "ArrowUp" || event.key === "ArrowDown";
  if (isVertical && target.matches("select, #facts, #flow")) return;
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    ArrowLeft: () => openVersion(view.version - 1),
    ArrowUp: () => openVersion(view.version - 1),
    ArrowRight: () => openVersion(view.version + 1),
    ArrowDown: () => openVersion(view.version + 1),
    "[": () => openFunction(view.function - 1),
    "]": () => openFunction(view.function + 1),
    Escape: () => select(NOTHING),
  };
  const action = actions[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

/**
 * @param {string} id
 * @param {string[] | null} options
 * @param {(index: number) => void} choose
 */
function setUpPicker(id, options, choose) {
  if (options) fill(picker(id), options.map((text) => new Option(text)));
  picker(id).addEventListener("change", () => choose(picker(id).selectedIndex));
}

function setUpTheme() {
  const toggle = byId("theme");
  toggle.ariaPressed = String(matchMedia("(prefers-color-scheme: dark)").matches);
  toggle.addEventListener("click", () => {
    const isDark = toggle.ariaPressed !== "true";
    toggle.ariaPressed = String(isDark);
    document.documentElement.dataset.theme = isDark ? "dark" : "light";
  });
}

setUpTheme();
setUpCommands();
setUpPicker("function", program.functions, (index) => openFunction(index));
setUpPicker("file", program.files.map((file) => file.name), (file) => {
  openFile(file);
  lightSource(source, view);
});
setUpPicker("analysis", program.analyses.map((it) => it.name), (index) => {
  view.analysis = index;
  select(view.selection);
});
setUpPicker("slice", null, () => select(view.selection));
setUpPicker("view", null, () => showCommand(view));
picker("analysis").selectedIndex = view.analysis;
picker("file").hidden = program.files.length < 2;
document.addEventListener("keydown", press);

const addressedStatements = (address.get("at") ?? "").split(",").filter(Boolean).map(Number);
openFunction(
  opening,
  { statements: addressedStatements.filter((id) => program.statements[id]), block: null },
  addressed("step", view.track.versions.length) ?? 0,
);
