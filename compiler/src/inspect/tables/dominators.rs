//! Dominators, post-dominators and loops.

use std::iter::successors;

use weir_passes::ir::Dominators;

use super::sheet::Sheet;
use crate::inspect::view::{Unit, View};

pub(super) fn dominators(sheet: &mut Sheet<'_>) {
    let view = sheet.view;
    let (cfg, loops, units) = (view.body.cfg(), view.body.loops(), 0..view.units.len());
    let words: Vec<_> = units.clone().map(|unit| sheet.word(view.label(unit))).collect();
    let trees = [
        (["idom", "dominators"], parents(view, &view.body.dominators())),
        (["ipdom", "post-dominators"], parents(view, &Dominators::post(&cfg))),
    ];
    for ([closest, all], parents) in trees {
        sheet.column(
            closest,
            parents.iter().map(|it| it.iter().map(|&it| words[it]).collect()).collect(),
        );
        let chain = |unit| successors(Some(unit), |&it| parents[it]).map(|it| words[it]).collect();
        sheet.column(all, units.clone().map(chain).collect());
    }
    let headers = view.units.iter().map(|unit| {
        let around = successors(loops.innermost(unit.entry()), |&id| loops[id].parent);
        let headers =
            around.filter_map(|id| loops.blocks(id).iter().find_map(|&it| view.owner(it)));
        headers.map(|header| words[header]).collect()
    });
    sheet.column("loops", headers.collect());
    for (row, unit) in sheet.rows.iter_mut().zip(&view.units) {
        row.is_unreachable = !cfg.is_reachable(unit.entry());
    }
}

/// For each unit, the closest other one whose entry is above its own in a tree of blocks.
fn parents(view: &View<'_>, tree: &Dominators) -> Vec<Option<usize>> {
    let parent = |unit: &Unit| {
        let mut above = successors(tree.immediate(unit.entry()), |&block| tree.immediate(block));
        above.find_map(|block| view.owner(block).filter(|&it| view.units[it].entry() == block))
    };
    view.units.iter().map(parent).collect()
}
