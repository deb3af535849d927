//! Gives each web of a variable, a set of definitions and uses that reach one another, a variable
//! of its own. Later passes then see most variables assigned once.
//!
//! ```text
//! i = a; f(i); i = b; g(i)    =>    i = a; f(i); i.1 = b; g(i.1)
//! ```
//!
//! Sound because every use stays with all the definitions that reach it, and the value on entry,
//! a parameter or zero, stays with the original variable.

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::collections::{Groups, UnionFind};
use crate::ir::{Block, Body, Cfg, Location, Var};
use crate::pass::Context;

/// How many edges the search may cross for each instruction before it leaves the rest unsplit.
const EFFORT: usize = 64;

/// A read or a write of a variable.
#[derive(Clone, Copy)]
struct Mention {
    at: Location,
    is_write: bool,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let (mentions, cfg) = (mentions_of_reassigned(body), body.cfg());
    let mut search = Search { cfg: &cfg, effort: EFFORT * body.size(), ends: SecondaryMap::new() };
    for var in body.locals.vars.keys().filter(|&var| !mentions[var].is_empty()) {
        let Some(mut webs) = search.webs(var, &mentions[var]) else { return };
        let mut names = vec![None; mentions[var].len() + 1];
        let entry = webs.find(mentions[var].len());
        let keeps_name = if body.locals.params.contains(&var) { entry } else { webs.find(0) };
        names[keeps_name] = Some(var);
        for (index, mention) in mentions[var].iter().enumerate() {
            let web = *names[webs.find(index)].get_or_insert_with(|| {
                cx.rewrote(body.stmt(mention.at), "gave an independent use of a variable its own");
                body.locals.add_like(var)
            });
            rename(body, *mention, var, web);
        }
    }
}

/// The mentions, in layout order, of the variables that have several values.
fn mentions_of_reassigned(body: &Body) -> Groups<Var, Mention> {
    let writes = body.write_counts();
    let mut mentions = Vec::new();
    for (block, data) in body.blocks() {
        let mut note = |var: Var, index, is_write| {
            if writes[var] > 1 {
                mentions.push((var, Mention { at: Location { block, index }, is_write }));
            }
        };
        for (index, inst) in data.insts.iter().enumerate() {
            inst.for_each_use(|var| note(var, index, false));
            inst.def().into_iter().for_each(|var| note(var, index, true));
        }
        data.terminator.for_each_use(|var| note(var, data.insts.len(), false));
    }
    Groups::new(&mentions)
}

fn rename(body: &mut Body, Mention { at, is_write }: Mention, old: Var, new: Var) {
    if is_write {
        body.insts_mut(at.block)[at.index].def_mut().into_iter().for_each(|dest| *dest = new);
    } else {
        body.replace_use(at, old, new.into());
    }
}

struct Search<'a> {
    cfg: &'a Cfg,
    effort: usize,
    /// The variable last searched for at a block's end, and a mention of the web that it has there.
    ends: SecondaryMap<Block, Option<(Var, usize)>>,
}

impl Search<'_> {
    /// Partitions a variable's mentions, with the value on entry as one more, by walking back from
    /// reads.
    fn webs(&mut self, var: Var, mentions: &[Mention]) -> Option<UnionFind> {
        let mut webs = UnionFind::new(mentions.len() + 1);
        let mut pending = Vec::new();
        for (index, &Mention { at, is_write }) in mentions.iter().enumerate() {
            match self.ends[at.block] {
                _ if is_write => {}
                Some((seen, earlier)) if seen == var => _ = webs.union(earlier, index),
                _ => pending.push((at.block, index)),
            }
            self.ends[at.block] = Some((var, index));
        }
        while let Some((block, read)) = pending.pop() {
            if block.index() == 0 {
                webs.union(read, mentions.len());
            }
            self.effort = self.effort.checked_sub(self.cfg.predecessors(block).len())?;
            for &before in self.cfg.predecessors(block) {
                match self.ends[before] {
                    Some((seen, other)) if seen == var => _ = webs.union(other, read),
                    _ => {
                        self.ends[before] = Some((var, read));
                        pending.push((before, read));
                    }
                }
            }
        }
        Some(webs)
    }
}
