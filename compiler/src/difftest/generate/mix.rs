//! Which features the program of a seed has.
//!
//! Each program gets only a few, as in swarm testing. A feature that is there is then dense enough
//! to meet itself and the others, and one that would hide a fault, as a mention of `errno` hides a
//! pass that forgets `%m`, is often absent.

use crate::difftest::random::Random;

/// Something that a program may have beyond the basic forms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Feature {
    Aliases,
    Bulk,
    Counters,
    Decisions,
    Effects,
    Errno,
    Exits,
    FlowGraphs,
    FunctionPointers,
    Guards,
    Library,
    LongJumps,
    LongLoops,
    MutualRecursion,
    NonFinite,
    Results,
    Storage,
    Structures,
    Variadics,

    DeepRecursion,
    LongShifts,
    Punning,
    Saturation,
    StrayPointers,
    Traps,
    Unassigned,
    Wrapping,
}

use Feature::*;

/// What C defines, each with the percentage of programs that have it.
const STANDARD: &[(Feature, usize)] = &[
    (Aliases, 35),
    (Bulk, 2),
    (Counters, 25),
    (Decisions, 45),
    (Effects, 15),
    (Errno, 10),
    (Exits, 12),
    (FlowGraphs, 25),
    (FunctionPointers, 15),
    (Guards, 20),
    (Library, 20),
    (LongJumps, 10),
    (LongLoops, 35),
    (MutualRecursion, 15),
    (NonFinite, 25),
    (Results, 35),
    (Storage, 20),
    (Structures, 20),
    (Variadics, 12),
];

/// What only the contract defines, each with its percentage of the programs that may rely on it.
const CONTRACT: &[(Feature, usize)] = &[
    (DeepRecursion, 2),
    (LongShifts, 35),
    (Punning, 25),
    (Saturation, 35),
    (StrayPointers, 35),
    (Traps, 35),
    (Unassigned, 35),
    (Wrapping, 65),
];

/// How a program starts if only the reference engine can judge it.
pub(super) const CONTRACT_NOTICE: &str = "// Relies on weir's contract";

/// What a program may rely on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Standard,
    Contract,
}

#[derive(Default)]
pub(super) struct Mix {
    features: Vec<Feature>,
    /// A bit for each row of a table of basic forms, set if the program does without it.
    muted: u64,
}

impl Mix {
    /// The draws are the same in both dialects, which so differ only where the contract is used.
    pub(super) fn draw(random: &mut Random, dialect: Dialect) -> Self {
        if random.percent(10) {
            return Self::default();
        }
        let uses_contract = random.percent(55) && dialect == Dialect::Contract;
        // The first row stays, so that no table is empty.
        let muted = random.bits() & random.bits() & !1;
        let mut some_of = |table: &[(Feature, usize)]| -> Vec<_> {
            table.iter().filter(|row| random.percent(row.1)).map(|row| row.0).collect()
        };
        let mut features = some_of(STANDARD);
        features.extend(some_of(CONTRACT).into_iter().filter(|_| uses_contract));
        Self { features, muted }
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    pub(super) fn is_basic(&self) -> bool {
        self.features.is_empty()
    }

    pub(super) fn needs_contract(&self) -> bool {
        CONTRACT.iter().any(|row| self.has(row.0))
    }

    /// The rows of a table of basic forms that this program uses.
    pub(super) fn rows<T: Copy>(&self, table: &[T]) -> Vec<T> {
        let is_used = |index: &usize| self.muted.rotate_right(*index as u32) & 1 == 0;
        (0..table.len()).filter(is_used).map(|index| table[index]).collect()
    }

    /// The comment on a program's first line.
    pub(super) fn notice(&self) -> String {
        let dialect = if self.needs_contract() { CONTRACT_NOTICE } else { "// Defined by C" };
        format!("{dialect}. Features: {:?}", self.features)
    }
}
