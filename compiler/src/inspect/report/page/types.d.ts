// The data that `data.rs` writes into the page, and the state of the view.
// A "text" is an index into the function's `strings`. Statements are indices into `statements`.

export interface Program {
  commands: { report: string; files: string; passes: string; sources: string };
  files: { name: string; text: string }[];
  statements: (Statement | null)[];
  analyses: { name: string; description: string }[];
  functions: string[];
  /** The function that the page opens on. */
  first: number;
  run: Run | null;
}

export type Statement = [file: number, line: number, column: number, lastLine: number, owner: number | null];

export interface Run {
  trap: string | null;
  /** By the number of a step, what the whole program executes after it. Step 0 is the front end. */
  totals: Record<number, number | undefined>;
  after: number | null;
  /** For each statement, the instructions that it executes before any pass. */
  heat: number[];
}

/** One function on its way through the passes. */
export interface Track {
  name: string;
  strings: string[];
  steps: Step[];
  versions: Version[];
  flows: Flow[];
  /** For each analysis, its table of statements. */
  facts: Table[];
  /** For each statement, its backward and forward slice, as pairs of first and last members. */
  slices: Record<number, [number[], number[]]>;
}

export interface Step {
  pass: string;
  number: number;
  micros: number;
  remarks: [statement: number, text: number][];
  /** The code that it left, unless it changed nothing. */
  version: number | null;
}

/** The `site` of inlined code is the call that it replaced; of other code, its own statement. */
export type Instruction = [text: number, statement: number | null, site: number | null];
/** `change` is -1 for a line that the pass removed, and 1 for one that it added. */
export type CodeLine = [instruction: Instruction, block: number | null, change: number];

export interface Version {
  code: CodeLine[];
  bytecode: Instruction[];
  /** How often each instruction of the bytecode ran, if this version was run. */
  counts: number[] | null;
  flow: number | null;
  /** For each analysis, its table of blocks, if the page has it. */
  facts: (Table | null)[];
}

export interface Flow {
  size: [width: number, height: number];
  blocks: [x: number, y: number, width: number, height: number, isHeader: boolean][];
  edges: [kind: string, path: string][];
}

export interface Table {
  columns: string[];
  words: number[];
  /** A key is a statement or block. A cell lists how it differs from the one above it. */
  rows: [key: number, label: number, cells: number[][]][];
}

export interface Selection {
  statements: number[];
  block: number | null;
}

export interface View {
  program: Program;
  function: number;
  track: Track;
  version: number;
  file: number;
  analysis: number;
  selection: Selection;
}
