//! Recovers the names of members, which the IR knows only as offsets.
//!
//! In a statement without calls, operands are loaded from left to right. So if `p` has as many
//! loads as the text has `p->name`, and equal names go with equal offsets, they belong together.
//! A load that gets no name this way, as under a macro, borrows that of the same bytes elsewhere
//! in the function.

use hashbrown::HashMap;
use weir_passes::ir::{BinOp, Callee, Inst, InstKind, Operand, Rvalue, Ty, Var};

use super::mentions::{Mention, Words};
use super::{ATOM, MAX_OPERANDS, Speller};

/// A statement with more loads is not worth the search.
const MAX_LOADS: usize = 32;

/// The bytes that a load reads.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Member {
    /// The spelling of what they are a part of, or of a pointer to that.
    base: String,
    /// The variable that `base` starts from, which tells namesakes apart.
    root: Operand,
    offset: i64,
    size: u32,
}

impl Speller<'_> {
    pub(super) fn find_members(&mut self) {
        let insts: Vec<&Inst> = self.body.insts().map(|(_, inst)| inst).collect();
        let mut known = HashMap::new();
        for statement in insts.chunk_by(|a, b| a.stmt == b.stmt) {
            self.match_with_text(statement, &mut known);
        }
        for inst in insts.iter().filter(|_| !known.is_empty()) {
            if let Some((dest, member)) = self.unnamed(inst)
                && let Some(name) = known.get(&member)
            {
                self.name_result(dest, name.clone());
            }
        }
    }

    /// Names the loads that a statement's text accounts for, and adds those names to `known`.
    fn match_with_text(&mut self, statement: &[&Inst], known: &mut HashMap<Member, String>) {
        let (loads, others): (Vec<&Inst>, Vec<_>) =
            statement.iter().partition(|inst| self.load(inst).is_some());
        if loads.is_empty() || loads.len() > MAX_LOADS {
            return;
        }
        let (subject, text) = (self.subject, self.subject.text(statement[0].stmt));
        let callees: Vec<_> = others.iter().filter_map(|it| Some(&it.as_call()?.callee)).collect();
        let is_called = |name: &str| {
            callees.iter().any(|it| matches!(it, Callee::Direct(id) if subject.name(*id) == name))
        };
        let is_macro = |name: &str| !subject.is_textbook() && !is_called(name);
        let Some(words) = Words::of(&text, subject.assignment_sign(), is_macro) else { return };
        // Naming `p->next` changes the base of `p->next->value`, so the bases are found anew.
        for load in &loads {
            let Some((_, Member { base, .. })) = self.unnamed(load) else { continue };
            let unnamed = loads.iter().filter_map(|load| self.unnamed(load));
            let siblings: Vec<_> = unnamed.filter(|(_, member)| member.base == base).collect();
            let Some(mentions) = words.mentions(&base) else { continue };
            if !correspond(&siblings, &mentions, callees.is_empty()) {
                continue;
            }
            for ((dest, member), mention) in siblings.into_iter().zip(&mentions) {
                let Some(steps) = self.steps_to(dest, mention, &loads) else { continue };
                let name = base.clone() + &steps.concat();
                if !may_be_bit_field(dest, &others) {
                    known.entry(member).or_insert_with(|| name.clone());
                }
                self.name_result(dest, name);
            }
        }
    }

    /// Only a temporary that nothing else assigns is spelled as the load that it comes from.
    fn name_result(&mut self, dest: Var, name: String) {
        if self.source(dest.into()).is_some() {
            self.members.insert(dest, name);
        }
    }

    /// The result of a load that has no name yet, and what it reads.
    fn unnamed(&self, load: &Inst) -> Option<(Var, Member)> {
        let dest = load.def().filter(|dest| !self.members.contains_key(dest))?;
        let (address, size) = self.load(load)?;
        self.budget.set(MAX_OPERANDS);
        let place = self.place(address.base)?.moved(address.offset.into());
        let (base, root) = (place.base.at(ATOM), self.root(address.base));
        Some((dest, Member { base, root, offset: place.offset, size }))
    }

    /// The variable or object from which loads and sums lead to an address.
    fn root(&self, address: Operand) -> Operand {
        let inner = |&it: &Operand| match self.sum(it) {
            Some((rest, _)) => Some(rest),
            None => Some(self.load(self.source(it)?)?.0.base),
        };
        let way = std::iter::successors(Some(address), inner).take(MAX_OPERANDS as usize);
        way.last().unwrap_or(address).split_offset().0
    }

    /// The steps of a mention that lead to the value in `dest`. The text does not tell whether the
    /// `a` of `p->a[1]` is an array, or a pointer at which the first load stops.
    fn steps_to<'m>(&self, dest: Var, it: &'m Mention, loads: &[&Inst]) -> Option<&'m [String]> {
        let indices: Vec<_> =
            (1..it.steps.len()).filter(|&step| it.steps[step].starts_with('[')).collect();
        let is_base = |load: &&Inst| self.load(load).is_some_and(|at| at.0.base == dest.into());
        let may_be_pointer = self.body.locals.vars[dest].ty == Ty::I64;
        match indices[..] {
            _ if it.steps.is_empty() => None,
            _ if indices.is_empty() || !may_be_pointer => Some(&it.steps),
            [only] if !it.is_followed && loads.iter().any(is_base) => Some(&it.steps[..only]),
            _ => None,
        }
    }
}

/// Whether each load goes with the mention in its position. Where the order of the loads is not
/// that of the text, that is sure only if they all read the same member.
fn correspond(loads: &[(Var, Member)], mentions: &[Mention], are_in_order: bool) -> bool {
    let pairs = || loads.iter().zip(mentions).map(|((_, member), it)| (member.offset, &it.steps));
    let agree = |a: (i64, &Vec<String>), b: (i64, &Vec<String>)| match a.0 == b.0 {
        true => a.1 == b.1,
        false => a.1 != b.1 && are_in_order,
    };
    loads.len() == mentions.len() && pairs().all(|a| pairs().all(|b| agree(a, b)))
}

/// Whether a loaded value is masked or shifted, so that its bytes may hold other members too.
fn may_be_bit_field(value: Var, code: &[&Inst]) -> bool {
    use BinOp::{And, Shl, Shr, ShrU};
    code.iter().any(|inst| {
        matches!(inst.kind, InstKind::Assign(_, Rvalue::Binary(And | Shl | Shr | ShrU, _, it, _))
            if it == value.into())
    })
}
