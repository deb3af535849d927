//! Recovers the names of members, which the IR knows only as offsets.
//!
//! In a statement without calls, operands are loaded from left to right. So if `p` has as many
//! loads as the text has `p->name`, and equal names go with equal offsets, they belong together.

use weir_passes::ir::{Inst, InstKind, Var};

use super::{ATOM, MAX_OPERANDS, Speller};

/// A statement with more loads is not worth the search.
const MAX_LOADS: usize = 32;

impl Speller<'_> {
    pub(super) fn find_members(&mut self) {
        let insts: Vec<&Inst> = self.body.insts().map(|(_, inst)| inst).collect();
        for statement in insts.chunk_by(|a, b| a.stmt == b.stmt) {
            let (loads, others): (Vec<&Inst>, Vec<_>) =
                statement.iter().partition(|inst| self.load(inst).is_some());
            let has_call = others.iter().any(|inst| matches!(inst.kind, InstKind::Call(_)));
            if loads.is_empty() || loads.len() > MAX_LOADS || has_call && loads.len() > 1 {
                continue;
            }
            let text = self.subject.text(statement[0].stmt);
            // Naming `p->next` changes the base of `p->next->value`, so the bases are found anew.
            for load in &loads {
                let Some((base, ..)) = self.describe(load) else { continue };
                let described = loads.iter().filter_map(|load| self.describe(load));
                let siblings: Vec<_> = described.filter(|it| it.0 == base).collect();
                let names = mentions(&text, &base);
                let pairs = || siblings.iter().zip(&names);
                let agree = pairs().all(|a| pairs().all(|b| (a.0.1 == b.0.1) == (a.1 == b.1)));
                if names.len() == siblings.len() && agree {
                    self.members.extend(pairs().map(|(load, name)| (load.2, name.to_string())));
                }
            }
        }
    }

    /// The base, the offset and the result of a load that has no name yet.
    fn describe(&self, load: &Inst) -> Option<(String, i64, Var)> {
        let dest = load.def().filter(|dest| !self.members.contains_key(dest))?;
        let (address, _) = self.load(load)?;
        self.budget.set(MAX_OPERANDS);
        let place = self.place(address.base)?.moved(address.offset.into());
        Some((place.base.at(ATOM), place.offset, dest))
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Each `base->a.b`, `base.a` or `base[3]` that the text reads, in order.
fn mentions<'t>(text: &'t str, base: &str) -> Vec<&'t str> {
    let mention = |(start, _)| {
        let before: &str = &text[..start];
        let rest = &text[start + base.len()..];
        let after =
            skip_path(rest.strip_prefix("->").map_or(rest, |it| it.trim_start_matches(is_word)));
        let is_inner = before.ends_with(|c| is_word(c) || c == '.') || before.ends_with("->");
        let is_address = before.ends_with('&') && !before.ends_with("&&");
        let is_target =
            after.trim_start().starts_with('=') && !after.trim_start().starts_with("==");
        let is_read = after.len() < rest.len() && !is_inner && !is_address && !is_target;
        is_read.then(|| &text[start..text.len() - after.len()])
    };
    text.match_indices(base).filter_map(mention).collect()
}

/// The text after any `.name` and `[number]` at its start.
fn skip_path(mut text: &str) -> &str {
    loop {
        let index =
            text.strip_prefix('[').map(|it| it.trim_start_matches(|c: char| c.is_ascii_digit()));
        let member = text.strip_prefix('.').map(|it| it.trim_start_matches(is_word));
        match member.or_else(|| index?.strip_prefix(']')) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}
