//! Copy propagation, in both directions.
//!
//! ```text
//! t = i + 1           i = i + 1
//! i = t          =>
//! x = t               x = i
//! y = x * 2           y = i * 2
//! ```
//!
//! *Backward*, a value that is computed only to be copied is computed in its destination. Sound
//! because the value never leaves its block, and the destination is idle for as long as it lives.
//!
//! *Forward*, a use of `x` reads `y` wherever the copy `x = y` is available: it was made on every
//! path, and neither variable has changed since.

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::analysis::{Available, Expr, Facts, Universe, solve};
use crate::ir::{Block, Body, Edits, Inst, Location, Operand, Rvalue, Var};
use crate::pass::Context;

/// How far one use follows a chain of copies. Each further run shortens a chain by this factor.
const CHAIN_LIMIT: usize = 32;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    if body.insts().any(|(_, inst)| inst.as_copy().is_some()) {
        compute_in_destinations(body, cx);
        read_sources(body, cx);
    }
}

fn read_sources(body: &mut Body, cx: &mut Context<'_>) {
    let copies = Facts::copies(body, cx.decls);
    let mut edits = Edits::default();
    solve(Available(&copies), body).rewrite(body, |body, at, state| {
        let source_of = |&var: &Var| match copies[copies.held_by(var, state)?].expr {
            Expr::Value(Rvalue::Copy(source)) => source.as_var(),
            _ => None,
        };
        let origin = |var| std::iter::successors(Some(var), source_of).take(CHAIN_LIMIT).last();
        let mut replaced = None;
        body.edit_operands(at, |operand| {
            if let Operand::Var(var) = operand
                && let Some(source) = origin(*var).filter(|source| source != var)
            {
                replaced = Some((std::mem::replace(var, source), source));
            }
        });
        let vars = &body.locals.vars;
        if let Some((dest, source)) = body.inst(at).and_then(Inst::as_copy)
            && origin(dest) == Some(source)
        {
            edits.remove(at);
            cx.rewrote(body.stmt(at), format_args!("`{}` already has this value", vars[dest]));
        } else if let Some((copy, source)) = replaced {
            let (copy, source) = (&vars[copy], &vars[source]);
            cx.rewrote(body.stmt(at), format_args!("read `{source}` instead of its copy `{copy}`"));
        }
    });
    edits.apply(body);
}

/// What a backward walk has seen of a variable. Times count up as the walk goes back, so a smaller
/// time is later in the block, and zero is never.
#[derive(Clone, Copy, Default)]
struct Future {
    next_write: u32,
    next_mention: u32,
    /// The last read of the value that it has now.
    last_read: Option<u32>,
    /// The variable to which that value is copied, and when.
    copied_to: Option<(Var, u32)>,
}

struct BackwardWalk {
    is_crossing: SecondaryMap<Var, bool>,
    futures: Vec<Future>,
    time: u32,
}

impl BackwardWalk {
    /// The instructions of a block that can write another variable, last first.
    fn destinations(&mut self, body: &Body, block: Block) -> Vec<(usize, Var)> {
        let mut found = Vec::new();
        self.time += 1;
        body[block].terminator.for_each_use(|var| self.read(var));
        for (index, inst) in body[block].insts.iter().enumerate().rev() {
            self.time += 1;
            let mut copy = None;
            if let Some(written) = inst.def() {
                let dest = self.destination_of(written);
                found.extend(dest.map(|dest| (index, dest)));
                let dest = dest.unwrap_or(written);
                copy = inst.as_copy().map(|copy| (dest, copy.1)).filter(|&c| self.can_merge(c));
                self.write(written);
                self.write(dest);
            }
            inst.for_each_use(|var| self.read(var));
            if let Some((dest, source)) = copy {
                self.futures[source.index()].copied_to = Some((dest, self.time));
            }
        }
        found
    }

    /// Whether, from this copy on, `dest` can stand in for `source`.
    fn can_merge(&self, (dest, source): (Var, Var)) -> bool {
        let overwritten = self.futures[dest.index()].next_write;
        !self.is_crossing[source]
            && self.futures[source.index()].last_read.is_none_or(|read| read >= overwritten)
    }

    /// Where the value written here is copied, if nothing mentions that variable in between.
    fn destination_of(&self, written: Var) -> Option<Var> {
        let (dest, time) = self.futures[written.index()].copied_to?;
        (dest != written && self.futures[dest.index()].next_mention == time).then_some(dest)
    }

    fn read(&mut self, var: Var) {
        self.futures[var.index()].next_mention = self.time;
        self.futures[var.index()].last_read.get_or_insert(self.time);
    }

    fn write(&mut self, var: Var) {
        self.futures[var.index()] =
            Future { next_write: self.time, next_mention: self.time, ..Future::default() };
    }
}

fn compute_in_destinations(body: &mut Body, cx: &mut Context<'_>) {
    let futures = vec![Future::default(); body.locals.vars.len()];
    let mut walk = BackwardWalk { is_crossing: Universe::Crossing.members(body), futures, time: 0 };
    let mut renamed = vec![None; body.locals.vars.len()];
    let mut in_use = Vec::new();
    for block in body.blocks().keys() {
        let mut destinations = walk.destinations(body, block);
        let Some(&(first, _)) = destinations.last() else { continue };
        for index in first..=body[block].insts.len() {
            body.edit_operands(Location { block, index }, |operand| {
                if let Operand::Var(var) = operand {
                    *var = renamed[var.index()].unwrap_or(*var);
                }
            });
            let inst = body.insts_mut(block).get_mut(index);
            let Some(written) = inst.and_then(Inst::def_mut) else { continue };
            let dest = destinations.pop_if(|next| next.0 == index).map(|next| next.1);
            renamed[written.index()] = dest;
            if let Some(dest) = dest {
                in_use.push(std::mem::replace(written, dest));
                let (stmt, dest) = (body[block].insts[index].stmt, &body.locals.vars[dest]);
                cx.rewrote(stmt, format_args!("computed a value directly in `{dest}`"));
            }
        }
        in_use.drain(..).for_each(|var| renamed[var.index()] = None);
        body.insts_mut(block).retain(|inst| !inst.is_self_copy());
    }
}
