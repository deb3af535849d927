//! The forms that only programs with some [`Feature`] have.
//!
//! To generate something new, write a method that writes one such statement, and add its row here.
//! A new feature also needs its row in `mix`.

mod aliases;
mod arithmetic;
mod bulk;
mod calls;
mod counters;
mod decisions;
mod disguises;
mod effects;
mod endings;
mod graph;
mod guards;
mod library;
mod long_loops;
mod storage;
mod structures;

use super::mix::Feature::{self, *};
use super::{Generator, expression, statement};

/// The percentage of statements that are featured, where one can be.
const SHARE: usize = 40;
/// A featured statement is about as long as this many more of the basic ones.
const EXTRA_ROOM: usize = 2;

/// What any function may have, with its weight.
const STATEMENTS: &[(Feature, usize, statement::Form)] = &[
    (Aliases, 20, Generator::aliased_access),
    (Aliases, 2, Generator::address_comparison),
    (Bulk, 10, Generator::bulk),
    (Counters, 10, Generator::stepped_loop),
    (Counters, 4, Generator::scaled_loop),
    (Decisions, 3, Generator::implied_tests),
    (Decisions, 9, Generator::if_chain),
    (Decisions, 7, Generator::switch_of_constants),
    (Decisions, 7, Generator::state_machine),
    (Decisions, 2, Generator::invariant_branch),
    (Effects, 8, Generator::effect_statement),
    (Effects, 3, Generator::cursor),
    (FlowGraphs, 10, Generator::flow_graph),
    (FunctionPointers, 8, Generator::indirect_call),
    (Guards, 10, Generator::guarded_hazard),
    (Guards, 3, Generator::guarded_walk),
    (Library, 9, Generator::string_calls),
    (Library, 2, Generator::second_result),
    (LongLoops, 14, Generator::fill_or_copy),
    (LongLoops, 3, Generator::long_loop),
    (Storage, 8, Generator::storage_block),
    (Structures, 3, Generator::vector),
    (Structures, 3, Generator::linked_list),
    (Structures, 4, Generator::small_aggregates),
    (Variadics, 3, Generator::variadic_sum),
    (Punning, 6, Generator::punned_access),
    (StrayPointers, 5, Generator::guarded_walk),
    (StrayPointers, 8, Generator::stepped_loop),
    (Unassigned, 4, Generator::read_before_assignment),
    (Wrapping, 3, Generator::stepped_loop),
    (Wrapping, 2, Generator::scaled_loop),
];

/// What a pure function may not have.
const IMPURE_STATEMENTS: &[(Feature, usize, statement::Form)] = &[
    (Errno, 6, Generator::errno_after_call),
    (Exits, 5, Generator::rare_exit),
    (Library, 3, Generator::sort),
    (Library, 2, Generator::tokens),
    (Library, 2, Generator::raise),
    (LongJumps, 5, Generator::catch),
    (LongJumps, 2, Generator::throw),
    (Traps, 2, Generator::rare_trap),
];

/// Integer expressions. Their weights compete with those of the basic ones.
const EXPRESSIONS: &[(Feature, usize, expression::Form)] = &[
    (Library, 3, Generator::pure_library_call),
    (NonFinite, 8, Generator::float_test),
    (LongShifts, 14, Generator::long_shift),
    (Saturation, 14, Generator::saturation),
    (Wrapping, 12, Generator::overflow),
];

impl Generator {
    /// Perhaps writes a statement of one of the program's features, and says whether it did.
    pub(super) fn featured_statement(&mut self) -> bool {
        let mut forms = self.featured(STATEMENTS);
        if !self.frame.is_pure {
            forms.extend(self.featured(IMPURE_STATEMENTS));
        }
        if forms.is_empty() || !self.random.percent(SHARE) {
            return false;
        }
        self.frame.room = self.frame.room.saturating_sub(EXTRA_ROOM);
        self.random.weighted(&forms)(self);
        true
    }

    pub(super) fn featured_expressions(&self) -> Vec<(usize, expression::Form)> {
        self.featured(EXPRESSIONS)
    }

    /// What `main` does last, when all else has been printed.
    pub(super) fn finale(&mut self) {
        if self.mix.has(DeepRecursion) {
            self.deep_recursion();
        }
        if self.tries(Traps, 80) {
            self.certain_trap();
        } else if self.tries(Exits, 80) {
            self.certain_exit();
        }
    }

    fn featured<F: Copy>(&self, table: &[(Feature, usize, F)]) -> Vec<(usize, F)> {
        table.iter().filter(|row| self.mix.has(row.0)).map(|row| (row.1, row.2)).collect()
    }
}
