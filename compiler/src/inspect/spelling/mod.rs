//! Spells the values in a function's code as source expressions, with no temporary in them.
//!
//! Conversions are left out. A part of an object whose name cannot be [found](members) in the
//! function's text goes by its offset in bytes: `p->@8`.

mod members;
mod mentions;

use std::cell::Cell;

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_passes::ir::text::operator;
use weir_passes::ir::{
    Address, BinOp, Body, Call, Callee, FuncId, Inst, InstKind, Operand, Rvalue, Ty, UnOp, Var,
};

use super::Subject;

/// Past this many operands, the rest of an expression is an ellipsis.
const MAX_OPERANDS: u32 = 200;

/// How tightly the outermost operator binds: higher is tighter.
type Binding = u8;
const POWER: Binding = 11;
const PREFIX: Binding = 12;
const ATOM: Binding = 13;

#[derive(Clone)]
struct Text(String, Binding);

impl Text {
    /// The text, in parentheses unless it binds at least this tightly.
    fn at(&self, least: Binding) -> String {
        if self.1 < least { format!("({})", self.0) } else { self.0.clone() }
    }
}

/// An address as a distance from something that has a spelling.
struct Place {
    base: Text,
    /// Whether `base` points at the object, and does not name it.
    is_pointer: bool,
    offset: i64,
}

pub(super) struct Speller<'a> {
    subject: &'a Subject,
    body: &'a Body,
    /// The function that stands for loads, in a [view](super::view) of statements.
    fetch: Option<FuncId>,
    /// The instruction that assigns a temporary, if only one does.
    sources: HashMap<Var, Option<&'a Inst>>,
    /// For the result of a load, what the source calls it.
    members: HashMap<Var, String>,
    budget: Cell<u32>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(subject: &'a Subject, body: &'a Body, fetch: Option<FuncId>) -> Self {
        let mut sources = HashMap::new();
        for (_, inst) in body.insts() {
            if let Some(dest) = inst.def().filter(|&dest| body.locals.vars[dest].name.is_none()) {
                sources.entry(dest).and_modify(|only| *only = None).or_insert(Some(inst));
            }
        }
        let (members, budget) = Default::default();
        let mut speller = Self { subject, body, fetch, sources, members, budget };
        speller.find_members();
        speller
    }

    pub(super) fn operand(&self, operand: Operand) -> Option<String> {
        self.budget.set(MAX_OPERANDS);
        Some(self.value(operand)?.0)
    }

    /// What an instruction computes, if the source has an arithmetic operator for it.
    pub(super) fn arithmetic(&self, inst: &Inst) -> Option<String> {
        let is_arithmetic = match &inst.kind {
            InstKind::Assign(_, Rvalue::Binary(op, ty, ..)) => {
                let joins_truths = self.subject.is_textbook() && *ty == Ty::I32;
                !op.is_comparison() && !joins_truths
            }
            InstKind::Assign(_, Rvalue::Unary(UnOp::Neg | UnOp::Not, _, operand)) => {
                operand.as_const().is_none()
            }
            InstKind::Call(call) => self.is_power(call),
            _ => false,
        };
        self.budget.set(MAX_OPERANDS);
        is_arithmetic.then(|| self.result(inst))?.map(|text| text.0)
    }

    /// The temporaries that only serve to find an element, for which the source has no operator.
    pub(super) fn addressing(&self) -> SecondaryMap<Var, bool> {
        let mut found = SecondaryMap::new();
        for (_, inst) in self.body.insts() {
            let stored = if let InstKind::Store(_, to, _) = inst.kind { Some(to) } else { None };
            let mut base = stored.or_else(|| Some(self.load(inst)?.0)).map(|it| it.base);
            while let Some((sum, (rest, distance))) =
                base.and_then(|it| it.as_var().zip(self.sum(it)))
            {
                found[sum] = true;
                let product = distance.as_var().filter(|_| self.index(distance) != distance);
                product.into_iter().for_each(|product| found[product] = true);
                base = Some(rest).filter(|rest| rest.as_var().is_some_and(|it| !found[it]));
            }
        }
        found
    }

    fn source(&self, operand: Operand) -> Option<&'a Inst> {
        *self.sources.get(&operand.as_var()?)?
    }

    fn sum(&self, operand: Operand) -> Option<(Operand, Operand)> {
        match self.source(operand)?.kind {
            InstKind::Assign(_, Rvalue::Binary(BinOp::Add, Ty::I64, a, b)) => Some((a, b)),
            _ => None,
        }
    }

    /// The index behind a distance in bytes.
    fn index(&self, distance: Operand) -> Operand {
        match self.source(distance).map(|inst| &inst.kind) {
            Some(&InstKind::Assign(_, Rvalue::Binary(BinOp::Mul, _, index, Operand::Const(_)))) => {
                index
            }
            _ => distance,
        }
    }

    /// The address and size of what an instruction loads.
    fn load(&self, inst: &Inst) -> Option<(Address, u32)> {
        match &inst.kind {
            InstKind::Assign(_, Rvalue::Load(access, address)) => Some((*address, access.size())),
            InstKind::Call(call) if self.is_fetch(call) => {
                let offset = call.args[1].as_int()? as i32;
                Some((Address { base: call.args[0], offset }, call.args[2].as_int()? as u32))
            }
            _ => None,
        }
    }

    fn is_fetch(&self, call: &Call) -> bool {
        self.fetch.is_some_and(|fetch| call.callee == Callee::Direct(fetch))
    }

    /// Whether a call is the `^` of the textbook language.
    fn is_power(&self, call: &Call) -> bool {
        let is_fetch = self.is_fetch(call);
        self.subject.is_textbook() && !is_fetch && call.dest.is_some() && call.args.len() == 2
    }

    fn value(&self, operand: Operand) -> Option<Text> {
        let Some(left) = self.budget.get().checked_sub(1) else {
            return Some(Text("…".into(), ATOM));
        };
        self.budget.set(left);
        Some(match operand {
            Operand::Var(var) => match &self.body.locals.vars[var].name {
                Some(name) => Text(name.to_string(), ATOM),
                None => self.result(self.source(operand)?)?,
            },
            Operand::Const(value) => {
                let text = value.to_string();
                let binding = if text.starts_with('-') { PREFIX } else { ATOM };
                Text(text, binding)
            }
            Operand::Function(function) => Text(self.subject.name(function).into(), ATOM),
            _ if let Some(string) = self.subject.string(operand) => Text(string, ATOM),
            _ => Text(format!("&{}", self.place(operand)?.whole().0), PREFIX),
        })
    }

    fn result(&self, inst: &Inst) -> Option<Text> {
        if let Some(member) = inst.def().and_then(|dest| self.members.get(&dest)) {
            return Some(Text(member.clone(), ATOM));
        }
        if let Some((address, _)) = self.load(inst) {
            return Some(self.place(address.base)?.moved(address.offset.into()).object());
        }
        match &inst.kind {
            InstKind::Assign(_, Rvalue::Copy(a)) => self.value(*a),
            InstKind::Assign(_, Rvalue::Unary(op, _, a)) => Some(unary(*op, self.value(*a)?)),
            InstKind::Assign(_, Rvalue::Binary(op, _, a, b)) => {
                Some(binary(*op, &self.value(*a)?, &self.value(*b)?))
            }
            InstKind::Call(call) if self.is_power(call) => {
                let (base, exponent) = (self.value(call.args[0])?, self.value(call.args[1])?);
                Some(Text(format!("{} ^ {}", base.at(PREFIX), exponent.at(POWER)), POWER))
            }
            _ => None,
        }
    }

    fn place(&self, address: Operand) -> Option<Place> {
        let (start, offset) = address.split_offset();
        if let Some(name) = self.subject.name_at(self.body, start) {
            let base = Text(name.into(), ATOM);
            return Some(Place { base, is_pointer: false, offset: offset.into() });
        }
        Some(match self.sum(address).filter(|_| self.budget.get() > 0) {
            Some((rest, distance)) if let Some(bytes) = distance.as_int() => {
                self.budget.set(self.budget.get() - 1);
                self.place(rest)?.moved(bytes)
            }
            Some((rest, distance)) => {
                let index = self.value(self.index(distance))?.0;
                let base = Text(format!("{}[{index}]", self.place(rest)?.whole().at(ATOM)), ATOM);
                Place { base, is_pointer: false, offset: 0 }
            }
            None if address.is_address() => return None,
            None => Place { base: self.value(address)?, is_pointer: true, offset: 0 },
        })
    }
}

impl Place {
    fn moved(self, bytes: i64) -> Self {
        Self { offset: self.offset.wrapping_add(bytes), ..self }
    }

    /// The array or record that starts here, or the pointer to it.
    fn whole(self) -> Text {
        if self.offset == 0 { self.base } else { self.object() }
    }

    fn object(self) -> Text {
        match (self.is_pointer, self.offset) {
            (true, 0) => Text(format!("*{}", self.base.at(PREFIX)), PREFIX),
            (false, 0) => self.base,
            (true, offset) => Text(format!("{}->@{offset}", self.base.at(ATOM)), ATOM),
            (false, offset) => Text(format!("{}.@{offset}", self.base.at(ATOM)), ATOM),
        }
    }
}

fn unary(op: UnOp, operand: Text) -> Text {
    match op {
        UnOp::Neg => Text(format!("-{}", operand.at(ATOM)), PREFIX),
        UnOp::Not => Text(format!("~{}", operand.at(PREFIX)), PREFIX),
        UnOp::Clz | UnOp::Ctz | UnOp::Popcount | UnOp::SwapBytes | UnOp::Abs | UnOp::Sqrt => {
            Text(format!("{op}({})", operand.0), ATOM)
        }
        _ => operand,
    }
}

/// Source has one symbol for the signed and the unsigned operation.
fn binary(op: BinOp, left: &Text, right: &Text) -> Text {
    use BinOp::*;
    let (op, binding) = match op {
        DivU => (Div, 10),
        RemU => (Rem, 10),
        Mul | Div | Rem => (op, 10),
        Add | Sub => (op, 9),
        ShrU => (Shr, 8),
        Shl | Shr => (op, 8),
        LtU => (Lt, 7),
        LeU => (Le, 7),
        GtU => (Gt, 7),
        GeU => (Ge, 7),
        Lt | Le | Gt | Ge => (op, 7),
        Eq | Ne => (op, 6),
        And => (op, 5),
        Xor => (op, 4),
        _ => (op, 3),
    };
    Text(format!("{} {} {}", left.at(binding), operator(op), right.at(binding + 1)), binding)
}
