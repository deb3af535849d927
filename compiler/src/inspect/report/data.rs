//! The data in the page. `page/types.d.ts` describes the same for the script, field by field.

use std::collections::BTreeMap;

use serde::Serialize;

/// An index into a track's strings.
pub(super) type Text = u32;
/// The number of a statement in the program before any pass.
pub(super) type StatementId = u32;

#[derive(Serialize)]
pub(super) struct Program<'a> {
    pub commands: Commands,
    pub files: Vec<File<'a>>,
    pub statements: Vec<Option<Place>>,
    pub analyses: Vec<Analysis>,
    pub functions: Vec<String>,
    pub first: usize,
    pub run: Option<Run>,
}

/// The pieces from which the page builds commands, quoted for a shell.
#[derive(Serialize)]
pub(crate) struct Commands {
    /// The whole command that wrote the page.
    pub report: String,
    /// The files, and the flags that say how to read them.
    pub files: String,
    /// The flags that choose the passes.
    pub passes: String,
    /// Like `files`, with only the flags that `weir slice` takes.
    pub sources: String,
}

#[derive(Serialize)]
pub(super) struct File<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

/// The file, line, column and last line of a statement, and the track that it belongs to.
pub(super) type Place = (usize, u32, u32, u32, Option<usize>);

#[derive(Serialize)]
pub(super) struct Analysis {
    pub name: &'static str,
    pub description: &'static str,
}

#[derive(Serialize)]
pub(super) struct Run {
    pub trap: Option<String>,
    pub totals: BTreeMap<usize, u64>,
    pub after: Option<u64>,
    pub heat: Vec<u64>,
}

#[derive(Default, Serialize)]
pub(super) struct Track {
    pub name: String,
    pub strings: Vec<String>,
    pub steps: Vec<Step>,
    pub versions: Vec<Version>,
    pub flows: Vec<Flow>,
    pub facts: Vec<Table>,
    pub slices: BTreeMap<StatementId, [Vec<StatementId>; 2]>,
}

#[derive(Serialize)]
pub(super) struct Step {
    pub pass: String,
    pub number: usize,
    pub micros: u128,
    pub remarks: Vec<(StatementId, Text)>,
    pub version: Option<usize>,
}

/// Its text, its statement, and the call at which it was inlined or else its statement again.
pub(super) type Instruction = (Text, Option<StatementId>, Option<StatementId>);

#[derive(Default, Serialize)]
pub(super) struct Version {
    /// Each line with its block, and -1, 0 or 1 as the pass removed, kept or added it.
    pub code: Vec<(Instruction, Option<u32>, i8)>,
    pub bytecode: Vec<Instruction>,
    pub counts: Option<Vec<u64>>,
    pub flow: Option<usize>,
    pub facts: Vec<Option<Table>>,
}

#[derive(PartialEq, Serialize)]
pub(super) struct Flow {
    pub size: [i32; 2],
    /// The corner and size of each block, and whether it heads a loop.
    pub blocks: Vec<(i32, i32, i32, i32, bool)>,
    /// The classes and the path of each edge.
    pub edges: Vec<(String, String)>,
}

#[derive(Serialize)]
pub(super) struct Table {
    pub columns: Vec<&'static str>,
    pub words: Vec<Text>,
    /// The statement or block, the label, and for each cell how it differs from the one above.
    pub rows: Vec<(u32, usize, Vec<Vec<u32>>)>,
}
