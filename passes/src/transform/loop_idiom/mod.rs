//! Replaces a loop that only fills or copies memory by one call of an intrinsic.
//!
//! ```text
//! L: u8[a + i] = 0; i = i + 1; if i < n goto L    =>    fill_memory(a + i, 0, n - i); i = n
//! ```
//!
//! Sound because the loop's stores are adjacent and ascending, and its trip count follows from the
//! first value that it tests. An index that wrapped on the way would have made an invalid access.
//! The loop itself stays for a short run, and for a copy that would read what it has written.

mod recognize;
mod shortcut;

use crate::analysis::Universe;
use crate::ir::Body;
use crate::pass::Context;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    let mut single_blocks = loops.ids().filter(|&id| loops.blocks(id).len() == 1).peekable();
    if single_blocks.peek().is_none() {
        return;
    }
    let is_crossing = Universe::Crossing.members(body);
    let idiom_in = |id| Some((id, recognize::idiom(body, loops[id].header, &is_crossing)?));
    let idioms: Vec<_> = single_blocks.filter_map(idiom_in).collect();
    body.build_before_loops(&idioms, |body, entrance, idiom| {
        let stmt = body[entrance.header].terminator.stmt;
        cx.rewrote(stmt, "did the work of the loop in one copy or fill");
        shortcut::write(body, entrance, idiom);
    });
}
