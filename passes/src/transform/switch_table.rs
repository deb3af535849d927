//! Turns a switch that only picks constants into a load from a table.
//!
//! ```text
//! switch (x) { case 0: r = 7; break; case 1: r = 4; break; ... }    =>    if (x < n) r = table[x];
//! ```
//!
//! Sound because every value that the table covers would have run only those assignments before
//! going on to one place, and any other value still goes to the default. If the value has a
//! small range, the table covers it all, so that `range-fold` can remove the test.

use std::cell::LazyCell;

use smallvec::SmallVec;

use crate::analysis::ranges::{Interval, Ranges};
use crate::analysis::{Universe, solve};
use crate::ir::{
    Access, Address, BinOp, Block, BlockData, Body, Comparison, Declarations, GlobalData, Inst,
    InstKind, Operand, Program, Relocation, Rvalue, Symbol, TerminatorKind, Ty, UnOp, Var,
};
use crate::pass::Rewrites;

const MIN_CASES: usize = 3;
/// How many rows the table may have for each case.
const MAX_ROWS_PER_CASE: u64 = 8;
/// Each variable that the cases assign costs a load.
const MAX_COLUMNS: usize = 3;

/// A block that only assigns constants and goes on, or that returns one.
#[derive(Clone)]
struct Pick {
    /// By variable. `None` is the function's result.
    constants: SmallVec<[(Option<Var>, Operand); 1]>,
    /// Unless it returns.
    next: Option<Block>,
}

/// A switch, and what each value from `first` on picks.
struct Plan {
    block: Block,
    value: Operand,
    default: Block,
    first: i64,
    rows: Vec<Pick>,
}

pub(super) fn run(program: &mut Program, rewrites: &mut Rewrites) {
    for body in program.bodies.values_mut().flatten().filter(|body| !body.returns_twice()) {
        let mut placements = Vec::new();
        for Plan { block, value, default, first, rows } in plans(body, &program.decls) {
            rewrites.rewrote(body[block].terminator.stmt, "turned a switch into a table");
            let ty = body.locals.ty(value);
            let index =
                body.append(block, Rvalue::Binary(BinOp::Sub, ty, value, Operand::int(ty, first)));
            let lookup = lookup(body, &mut program.decls, block, index, &rows);
            let rhs = Operand::int(ty, rows.len() as i64);
            let is_covered = Comparison { op: BinOp::LtU, ty, lhs: index, rhs };
            body.set_terminator(block, TerminatorKind::Branch(is_covered, lookup, default));
            placements.push((default, lookup));
        }
        body.move_blocks_before(&placements);
    }
}

fn plans(body: &Body, decls: &Declarations) -> Vec<Plan> {
    let plans = body.blocks().keys().filter_map(|block| plan(body, decls, block, None));
    let ranges = LazyCell::new(|| solve(Ranges::new(body, Universe::Crossing), body));
    let widened = |narrow: Plan| {
        let mut range = None;
        ranges.for_each_inst(body, narrow.block, |_, before, _| {
            range = ranges.analysis.interval(before, narrow.value);
        });
        range.and_then(|range| plan(body, decls, narrow.block, Some(range))).unwrap_or(narrow)
    };
    plans.map(widened).collect()
}

/// A table from the first case to the last, and over a range besides, if all its values pick alike.
fn plan(body: &Body, decls: &Declarations, block: Block, range: Option<Interval>) -> Option<Plan> {
    let TerminatorKind::Switch(value, ref cases, default) = body[block].terminator.kind else {
        return None;
    };
    let (first, last) = (cases.first()?.0, cases.last()?.0);
    let (first, last) = range.map_or((first, last), |it| (first.min(it.least), last.max(it.most)));
    if cases.len() < MIN_CASES || last.abs_diff(first) >= MAX_ROWS_PER_CASE * cases.len() as u64 {
        return None;
    }
    let target =
        |key| cases.binary_search_by_key(&key, |it| it.0).map_or(default, |it| cases[it].1);
    let rows: Vec<_> =
        (first..=last).map(|key| pick(&body[target(key)], decls)).collect::<Option<_>>()?;
    let places = |pick: &Pick| pick.constants.iter().map(|it| it.0).collect::<SmallVec<[_; 4]>>();
    let is_alike = |pick: &Pick| (pick.next, places(pick)) == (rows[0].next, places(&rows[0]));
    rows.iter().all(is_alike).then_some(Plan { block, value, default, first, rows })
}

/// An address in a table is exposed, so only those that are exposed or constant anyway may go there.
fn pick(data: &BlockData, decls: &Declarations) -> Option<Pick> {
    let assignment = |inst: &Inst| match inst.kind {
        InstKind::Assign(dest, Rvalue::Copy(value)) => Some((Some(dest), value)),
        _ => None,
    };
    if data.insts.len() > MAX_COLUMNS {
        return None;
    }
    let mut constants: SmallVec<_> = data.insts.iter().map(assignment).collect::<Option<_>>()?;
    let next = match data.terminator.kind {
        TerminatorKind::Jump(next) => Some(next),
        TerminatorKind::Return(Some(result)) => {
            constants.push((None, result));
            None
        }
        _ => return None,
    };
    let is_fixed = |&(_, value): &(_, Operand)| match value {
        Operand::Global(id, _) => decls.globals[id].constant || decls.globals[id].may_escape,
        _ => matches!(value, Operand::Const(_) | Operand::Function(_)),
    };
    ((1..=MAX_COLUMNS).contains(&constants.len()) && constants.iter().all(is_fixed))
        .then_some(Pick { constants, next })
}

/// Adds the block that loads the row at `index`, for the switch that ends `from`.
fn lookup(
    body: &mut Body,
    decls: &mut Declarations,
    from: Block,
    index: Operand,
    rows: &[Pick],
) -> Block {
    let lookup = body.add_block(BlockData::jump(from, body[from].terminator.stmt));
    let index = match body.locals.ty(index) {
        Ty::I64 => index,
        narrow => body.append(lookup, Rvalue::Unary(UnOp::Sext, narrow, index)),
    };
    let mut result = None;
    for (column, &(place, sample)) in rows[0].constants.iter().enumerate() {
        let access = Access::of(body.locals.ty(sample));
        let table = decls.globals.push(table(rows.iter().map(|it| it.constants[column].1), access));
        let shift = Operand::int(Ty::I64, access.size().ilog2().into());
        let offset = body.append(lookup, Rvalue::Binary(BinOp::Shl, Ty::I64, index, shift));
        let start = Operand::Global(table, 0);
        let row = body.append(lookup, Rvalue::Binary(BinOp::Add, Ty::I64, start, offset));
        let value = body.append(lookup, Rvalue::Load(access, Address::at(row)));
        match place {
            Some(dest) => body.assign(lookup, dest, Rvalue::Copy(value)),
            None => result = Some(value),
        }
    }
    body.set_terminator(
        lookup,
        rows[0].next.map_or(TerminatorKind::Return(result), TerminatorKind::Jump),
    );
    lookup
}

fn table(column: impl ExactSizeIterator<Item = Operand>, access: Access) -> GlobalData {
    let size = access.size();
    let mut table = GlobalData::new("switch", column.len() as u32 * size, size);
    table.constant = true;
    for (constant, offset) in column.zip((0..).step_by(size as usize)) {
        let bits = constant.as_const().map_or(0, |value| value.bits());
        table.data.extend(&bits.to_le_bytes()[..size as usize]);
        let (symbol, addend) = match constant {
            Operand::Global(global, addend) => (Symbol::Global(global), addend.into()),
            Operand::Function(function) => (Symbol::Function(function), 0),
            _ => continue,
        };
        table.relocations.push(Relocation { offset, symbol, addend });
    }
    table
}
