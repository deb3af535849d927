//! Finds the locals that may be read before they are written. Only those are zeroed on entry.
//!
//! From each block that reads a local, a search goes backward until it meets a write. If it reaches
//! the entry instead, the local needs its zero.

use crate::bytecode::{Code, Op};

/// How many blocks the search may visit for each instruction before it settles for zeroing.
const EFFORT: usize = 32;

/// The blocks that write a local, and those that read it before they write it.
#[derive(Clone, Default)]
struct Mentions {
    writers: Vec<usize>,
    readers: Vec<usize>,
}

/// The locals past the parameters that some path reads before writing.
pub(super) fn read_before_written(code: &Code, param_count: usize, is_target: &[bool]) -> Vec<u32> {
    let block_of = number_blocks(code, is_target);
    let predecessors = predecessors(code, &block_of);
    let mut effort = EFFORT * code.ops.len();
    // A block is marked with a local once it writes the local or has been searched for it.
    let mut marks = vec![usize::MAX; predecessors.len()];
    let mut found = Vec::new();
    for (local, Mentions { writers, readers }) in
        mentions(code, &block_of).into_iter().enumerate().skip(param_count)
    {
        writers.iter().for_each(|&block| marks[block] = local);
        let mut pending = readers;
        while let Some(block) = pending.pop() {
            effort = effort.saturating_sub(1 + predecessors[block].len());
            if block == 0 || effort == 0 {
                found.push(local as u32);
                break;
            }
            let unmarked =
                |&&before: &&usize| std::mem::replace(&mut marks[before], local) != local;
            pending.extend(predecessors[block].iter().filter(unmarked));
        }
    }
    found
}

/// The basic block of each instruction.
fn number_blocks(code: &Code, is_target: &[bool]) -> Vec<usize> {
    let mut block = 0;
    let mut numbers = vec![0];
    for (previous, &is_target) in code.ops.iter().zip(&is_target[1..]) {
        block += usize::from(is_target || previous.target().is_some() || !previous.falls_through());
        numbers.push(block);
    }
    numbers
}

/// The predecessors of each block. A jump table counts as a block of its own, since many switches
/// may share it.
fn predecessors(code: &Code, block_of: &[usize]) -> Vec<Vec<usize>> {
    let first_table = block_of.last().map_or(0, |last| last + 1);
    let mut predecessors = vec![Vec::new(); first_table + code.tables.len()];
    for (pc, (op, &block)) in code.ops.iter().zip(block_of).enumerate() {
        if let Some(target) = op.target() {
            predecessors[block_of[target as usize]].push(block);
        } else if let Op::Switch(table) = *op {
            predecessors[first_table + table as usize].push(block);
        }
        if op.falls_through() && block_of[pc + 1] != block {
            predecessors[block + 1].push(block);
        }
    }
    for (index, table) in code.tables.iter().enumerate() {
        for target in table.all_targets() {
            predecessors[block_of[target as usize]].push(first_table + index);
        }
    }
    predecessors
}

fn mentions(code: &Code, block_of: &[usize]) -> Vec<Mentions> {
    let mut mentions = vec![Mentions::default(); code.locals.len()];
    for (op, &block) in code.ops.iter().zip(block_of) {
        let (Op::Get(local) | Op::Set(local) | Op::Tee(local)) = *op else { continue };
        let Mentions { writers, readers } = &mut mentions[local as usize];
        if writers.last() != Some(&block) {
            let list = if matches!(op, Op::Get(_)) { readers } else { writers };
            if list.last() != Some(&block) {
                list.push(block);
            }
        }
    }
    mentions
}
