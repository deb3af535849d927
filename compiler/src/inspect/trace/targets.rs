//! What the text of a C statement calls the member or element that it stores to. The IR knows only
//! the address.

use hashbrown::HashMap;
use weir_passes::ir::{BinOp, FuncId, Inst, InstKind, Operand, Rvalue, StatementKind, Stmt};

use crate::inspect::Subject;
use crate::inspect::text::quoted_length;

/// The left side of a statement that stores once.
pub(super) struct Target {
    pub text: String,
    /// Set for a bit-field, whose neighbours are stored with it.
    pub is_merged: bool,
}

impl Target {
    /// Whether it is `array[...]`, and no part of that.
    pub(super) fn is_element_of(&self, array: &str) -> bool {
        let subscript =
            self.text.strip_prefix(array).filter(|it| it.starts_with('[') && it.ends_with(']'));
        subscript.is_some_and(|it| outermost(it).count() == 1)
    }
}

pub(super) fn of(subject: &Subject, function: FuncId) -> Vec<(Stmt, Target)> {
    let (body, mut statements) = (subject.body(function), HashMap::<Stmt, Vec<&Inst>>::new());
    body.insts().for_each(|(_, inst)| statements.entry(inst.stmt).or_default().push(inst));
    statements.retain(|&stmt, _| subject.statement(stmt).kind == StatementKind::Simple);
    let is_temporary =
        |base| matches!(base, Operand::Slot(it, _) if body.locals.slots[it].name.is_none());
    let target = |stmt, insts: &[&Inst]| {
        let mut stored = insts.iter().filter_map(|inst| match inst.kind {
            InstKind::Store(_, to, value) if !is_temporary(to.base) => Some(value),
            _ => None,
        });
        let (value, text) =
            (stored.next().filter(|_| stored.next().is_none())?, subject.text(stmt));
        let merges = |inst: &&Inst| match inst.kind {
            InstKind::Assign(dest, Rvalue::Binary(BinOp::Or, ..)) => value == dest.into(),
            _ => false,
        };
        let is_merged = !text.contains('|') && insts.iter().any(merges);
        Some((stmt, Target { text: left_side(&text)?.into(), is_merged }))
    };
    statements.iter().filter_map(|(&stmt, insts)| target(stmt, insts)).collect()
}

/// What an assignment, `++` or `--` changes, if that is more than a name.
fn left_side(statement: &str) -> Option<&str> {
    let text = statement.trim_end_matches([';', ' ']);
    let side = match outermost(text).find(|&at| text.as_bytes()[at] == b'=') {
        Some(at) if text[at + 1..].trim_start().starts_with(['=', '{']) => return None,
        Some(at) if text[..at].ends_with(['+', '-', '*', '/', '%', '&', '|', '^', '<', '>']) => {
            let operator = if text[..at].ends_with(['<', '>']) { 2 } else { 1 };
            text.get(..at.checked_sub(operator)?)?
        }
        Some(at) => &text[..at],
        None => {
            ["++", "--"].iter().find_map(|it| text.strip_suffix(it).or(text.strip_prefix(it)))?
        }
    };
    let is_list = outermost(side).any(|at| matches!(side.as_bytes()[at], b',' | b'?'));
    (side.contains(['[', '.', '>', '*']) && !is_list).then(|| side.trim())
}

/// The offsets of the bytes outside literals and brackets, and of the outermost opening brackets.
fn outermost(text: &str) -> impl Iterator<Item = usize> {
    let (bytes, mut next, mut depth) = (text.as_bytes(), 0, 0);
    std::iter::from_fn(move || {
        loop {
            let (at, is_outermost) = (next, depth == 0);
            next += 1;
            match bytes.get(at)? {
                b'"' | b'\'' => next = at + quoted_length(&bytes[at..]),
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth -= 1,
                _ => {}
            }
            if is_outermost {
                return Some(at);
            }
        }
    })
}
