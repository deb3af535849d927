//! Groups the blocks of a body into the units that get a row in a table, or a node in a graph.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;
use weir_passes::ir::{
    Block, BlockData, Body, Declarations, Fault, StatementKind, Stmt, TerminatorKind,
};

/// A statement, or a basic block.
pub(in crate::inspect) struct Unit {
    pub stmt: Stmt,
    /// The entry comes first, and each block before those that it leads to within the unit.
    pub blocks: Vec<Block>,
    /// The blocks at whose end control leaves the unit, whichever way it goes.
    pub exits: Vec<Block>,
}

impl Unit {
    pub(in crate::inspect) fn entry(&self) -> Block {
        self.blocks[0]
    }
}

pub(super) fn owners(units: &[Unit]) -> SecondaryMap<Block, Option<usize>> {
    let mut owners = SecondaryMap::new();
    for (index, unit) in units.iter().enumerate() {
        unit.blocks.iter().for_each(|&block| owners[block] = Some(index));
    }
    owners
}

pub(super) fn of_blocks(body: &Body) -> Vec<Unit> {
    let unit = |block| Unit {
        stmt: body.stmt(body.start_of(block)),
        blocks: vec![block],
        exits: vec![block],
    };
    body.blocks().keys().map(unit).collect()
}

/// The statements that have code, in source order. Every block must serve only one statement.
pub(super) fn of_statements(body: &mut Body, decls: &Declarations) -> Vec<Unit> {
    let mut groups = BTreeMap::<Stmt, Vec<Block>>::new();
    for (block, data) in body.blocks() {
        let stmt = data.terminator.stmt;
        if decls.statements[stmt].kind != StatementKind::Head && !is_implied_trap(data) {
            groups.entry(stmt).or_default().push(block);
        }
    }
    let unit =
        |(stmt, blocks)| Unit { stmt, blocks: without_jumps(body, blocks), exits: Vec::new() };
    let mut units: Vec<_> = groups.into_iter().map(unit).collect();
    units.sort_by_key(|unit| {
        let statement = &decls.statements[unit.stmt];
        (statement.file, statement.line, statement.column)
    });
    let owners = owners(&units);
    skip_jumps(body, &owners);
    units.iter_mut().for_each(|unit| find_exits(body, unit, &owners));
    units
}

/// Whether it is where a check fails, or where `if ... fi` finds no true guard.
pub(super) fn is_implied_trap(block: &BlockData) -> bool {
    use Fault::{IndexOutOfRange, NegativeExponent, NoTrueGuard};
    block.insts.is_empty()
        && matches!(
            block.terminator.kind,
            TerminatorKind::Trap(IndexOutOfRange | NegativeExponent | NoTrueGuard)
        )
}

/// Where a block goes, if that is all that it does.
pub(super) fn jump_target(body: &Body, block: Block) -> Option<Block> {
    match body[block].terminator.kind {
        TerminatorKind::Jump(target) if body[block].insts.is_empty() => Some(target),
        _ => None,
    }
}

/// Drops the jumps that a construct implies. A statement that is nothing but jumps keeps one: for
/// an endless loop, the one that every round passes.
fn without_jumps(body: &Body, mut blocks: Vec<Block>) -> Vec<Block> {
    let (first, last) = (blocks[0], blocks[blocks.len() - 1]);
    let representative = match jump_target(body, last) {
        Some(target) if blocks.contains(&target) => target,
        Some(target) if target < last => last,
        _ => first,
    };
    blocks.retain(|&block| jump_target(body, block).is_none());
    if blocks.is_empty() { vec![representative] } else { blocks }
}

/// Makes each edge lead past the jumps that are in no unit.
fn skip_jumps(body: &mut Body, owners: &SecondaryMap<Block, Option<usize>>) {
    let mut ends = SecondaryMap::<Block, Option<Block>>::new();
    for block in body.blocks().keys().rev().filter(|&block| owners[block].is_none()) {
        ends[block] = jump_target(body, block).map(|target| ends[target].unwrap_or(target));
    }
    for block in body.blocks().keys() {
        body.retarget(block, |target| ends[target].unwrap_or(target));
    }
}

/// Where only some edges of a block leave the unit, each of those gets a block of its own.
fn find_exits(body: &mut Body, unit: &mut Unit, owners: &SecondaryMap<Block, Option<usize>>) {
    let entry = unit.entry();
    let leaves = |target: &Block| *target == entry || owners[*target] != owners[entry];
    for block in unit.blocks.clone() {
        let mut targets = body[block].terminator.kind.targets();
        if targets.iter().all(leaves) {
            unit.exits.push(block);
            continue;
        }
        targets.sort_unstable();
        targets.dedup();
        for target in targets.into_iter().filter(leaves) {
            let middle = body.split_edge(block, target);
            unit.blocks.push(middle);
            unit.exits.push(middle);
        }
    }
}
