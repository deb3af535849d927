//! The state of lowering one function, and the emission of its instructions, labels and jumps.

use cranelift_entity::{EntityRef, SecondaryMap};
use weir_passes::ir::{
    BinOp, Call, Callee, Inst, InstKind, Intrinsic, Label, LinearBody, Operand, Rvalue,
    StatementKind, Stmt, TerminatorKind, Ty, UnOp, Value, Var,
};

use super::UnitLowerer;
use super::frame::Lifetimes;
use super::pair::Pair;
use crate::c::typed::{Function, LabelId};
use crate::source::Span;

/// What a line of code takes from here to the engine, and what an argument or a case adds to that.
const LINE_COST: usize = 128;
const PART_COST: usize = 64;

pub(super) struct Lowerer<'u, 'a> {
    pub outer: &'u mut UnitLowerer<'a>,
    pub function: &'a Function<'a>,
    pub code: LinearBody,
    /// The statement that emitted code belongs to.
    pub stmt: Stmt,
    /// The hidden parameter that says where a struct result goes.
    pub result_address: Option<Var>,
    /// The hidden parameter that holds the address of the variadic extras.
    pub extras: Option<Var>,
    /// What the target of the update being lowered held.
    pub previous: Option<Operand>,
    pub previous_pair: Option<Pair>,
    /// Where every computed `goto` jumps, the variable that it sets first, and the first of them.
    pub dispatch: Option<(Label, Var, Stmt)>,
    pub is_placed: SecondaryMap<Label, bool>,
    pub lifetimes: Lifetimes,
    /// The number of the full expression being lowered, at whose end its temporaries die.
    pub full_expression: u32,
    pub is_in_statement_expression: bool,
    /// The kind of the line that was emitted last.
    last: Line,
    /// Whether any code so far jumps to a label.
    is_target: SecondaryMap<Label, bool>,
}

/// The kinds of line in linear code.
#[derive(Clone, Copy, PartialEq)]
enum Line {
    Label,
    Inst,
    Transfer,
}

impl<'u, 'a> Lowerer<'u, 'a> {
    pub(super) fn new(outer: &'u mut UnitLowerer<'a>, function: &'a Function<'a>) -> Self {
        let head = outer.object.statements.push((StatementKind::Head, function.head));
        Self {
            outer,
            function,
            code: LinearBody::new(head),
            stmt: head,
            result_address: None,
            extras: None,
            previous: None,
            previous_pair: None,
            dispatch: None,
            is_placed: SecondaryMap::new(),
            lifetimes: Lifetimes::default(),
            full_expression: 0,
            is_in_statement_expression: false,
            last: Line::Inst,
            is_target: SecondaryMap::new(),
        }
    }

    /// Whether control can run off the end of the code so far.
    pub(super) fn falls_through(&self) -> bool {
        self.last != Line::Transfer
    }

    /// Returns. A function that owes a word and has none returns zero.
    pub(super) fn leave(&mut self, value: Option<Operand>) {
        let result = self.function.result;
        let zero = result.is_word().then(|| Value::zero(result.machine()).into());
        self.transfer(TerminatorKind::Return(value.or(zero)));
    }

    /// Makes the code that follows belong to a new statement.
    pub(super) fn begin(&mut self, kind: StatementKind, span: Span) -> Stmt {
        self.outer.budget.reach(span);
        self.outer.budget.spend(PART_COST);
        if !self.is_in_statement_expression {
            self.full_expression += 1;
        }
        self.stmt = self.outer.object.statements.push((kind, span));
        self.stmt
    }

    pub(super) fn emit(&mut self, kind: InstKind) {
        self.pay_for_line(if let InstKind::Call(call) = &kind { 1 + call.args.len() } else { 0 });
        self.last = Line::Inst;
        self.code.push(Inst { kind, stmt: self.stmt });
    }

    /// Pays for a line with this many arguments or cases.
    pub(super) fn pay_for_line(&self, parts: usize) {
        self.outer.budget.spend(LINE_COST + parts * PART_COST);
    }

    pub(super) fn set(&mut self, dest: Var, value: Rvalue) {
        self.emit(InstKind::Assign(dest, value));
    }

    /// A fresh temporary that holds `value`.
    pub(super) fn temporary(&mut self, ty: Ty, value: Rvalue) -> Var {
        let temp = self.code.locals.add_temp(ty);
        self.set(temp, value);
        temp
    }

    /// An operand with this value, of type `ty`.
    pub(super) fn compute(&mut self, ty: Ty, value: Rvalue) -> Operand {
        match value {
            Rvalue::Copy(operand) => operand,
            _ => self.temporary(ty, value).into(),
        }
    }

    pub(super) fn unary(&mut self, op: UnOp, operand: Operand) -> Operand {
        let ty = self.code.locals.ty(operand);
        self.compute(op.result(ty).unwrap_or(ty), Rvalue::Unary(op, ty, operand))
    }

    pub(super) fn binary(&mut self, op: BinOp, a: Operand, b: Operand) -> Operand {
        let ty = self.code.locals.ty(a);
        self.compute(if op.is_comparison() { Ty::I32 } else { ty }, Rvalue::Binary(op, ty, a, b))
    }

    /// Applies an integer operation to an operand and a number.
    pub(super) fn with_constant(&mut self, op: BinOp, operand: Operand, n: i64) -> Operand {
        self.binary(op, operand, Operand::int(self.code.locals.ty(operand), n))
    }

    pub(super) fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        args: Vec<Operand>,
        dest: Option<Var>,
    ) {
        let callee = Callee::Intrinsic(intrinsic);
        self.emit(InstKind::Call(Box::new(Call { dest, callee, args })));
    }

    pub(super) fn transfer(&mut self, kind: TerminatorKind<Label>) {
        self.pay_for_line(1);
        for target in kind.targets() {
            self.is_target[target] = true;
        }
        self.last = Line::Transfer;
        self.code.transfer(kind, self.stmt);
    }

    /// Follows a jump of the source. Literal code goes on as if control could get past it.
    pub(super) fn pass_jump(&mut self) {
        if self.outer.is_literal {
            self.last = Line::Inst;
        }
    }

    /// A jump that a construct implies, left out where control cannot arrive.
    pub(super) fn jump(&mut self, target: Label) {
        if self.falls_through() {
            self.transfer(TerminatorKind::Jump(target));
        }
    }

    /// Places a label that later code may jump to.
    pub(super) fn place(&mut self, label: Label) {
        self.pay_for_line(0);
        self.code.place(label);
        self.is_placed[label] = true;
        self.last = Line::Label;
    }

    /// Places a label of the current construct, which then owns the jump that falls into it.
    pub(super) fn fall_into(&mut self, label: Label) {
        if self.last == Line::Inst {
            self.jump(label);
        }
        self.place(label);
    }

    /// Falls into a label that only earlier code jumps to, if any does.
    pub(super) fn join(&mut self, label: Label) {
        if self.is_target[label] {
            self.fall_into(label);
        }
    }
}

/// The IR's label for one of the typed tree's.
pub(super) fn label(id: LabelId) -> Label {
    Label::new(id.index())
}
