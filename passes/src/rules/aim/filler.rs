//! Random operands, expressions and instructions, for all that a rule leaves open. They go back to
//! the same few variables and places, so that they get in each other's way.

use super::harness::MIDDLE;
use super::sketch::Sketch;
use super::value::{Piece, Role, Shape, Sort, edge};
use crate::ir::text::operator;
use crate::ir::{Access, BinOp, Ty, UnOp, Value};

impl Sketch<'_> {
    /// Mostly a number of the function's own type.
    pub(super) fn any_sort(&self) -> Sort {
        match self.dice.below(20) {
            0..2 => Sort::POINTER,
            2..4 => Sort::number(self.dice.pick(Ty::ALL)),
            _ => Sort::number(self.ty),
        }
    }

    /// An old variable with this chance, if there is one, and else a new one.
    pub(super) fn variable(&mut self, sort: Sort, reuse_percent: usize) -> Piece {
        let old = self.dice.any(self.variables.iter().filter(|it| it.0.sort == sort));
        match old.filter(|_| self.dice.percent(reuse_percent)) {
            Some(old) => old.0.clone(),
            None => self.new_variable(sort),
        }
    }

    pub(super) fn constant(&mut self, sort: Sort) -> Piece {
        let value = match sort.role {
            Role::Number => edge(sort.ty, &self.literals, self.dice),
            Role::Offset => Value::int(sort.ty, self.offset()),
            Role::Trips => Value::int(sort.ty, self.dice.below(4) as i64),
            Role::Pointer => {
                let text = format!("({} + {})", self.memory(), MIDDLE + self.offset());
                return Piece { text, sort, shape: Shape::Address };
            }
        };
        Piece::number(value, sort.role)
    }

    /// Floats never overlap in part, which would make NaNs of all kinds.
    fn offset(&self) -> i64 {
        match self.ty {
            Ty::F32 | Ty::F64 => self.dice.pick(&[0, 0, 1, 2]) * i64::from(self.ty.bits() / 8),
            _ => self.dice.pick(&[0, 0, 0, 0, 1, 2, 4, 4, 8]),
        }
    }

    pub(super) fn operand(&mut self, sort: Sort) -> Piece {
        if self.dice.percent(25) { self.constant(sort) } else { self.variable(sort, 80) }
    }

    /// One of the pieces that are `wanted` if it fits, and else any operand.
    fn operand_among(&mut self, sort: Sort, wanted: &[Piece]) -> Piece {
        let fitting = self.dice.any(wanted.iter().filter(|it| it.sort.serves_as(sort)));
        fitting.filter(|_| self.dice.percent(75)).cloned().unwrap_or_else(|| self.operand(sort))
    }

    /// Any right side of an assignment.
    pub(super) fn expression(&mut self, sort: Sort, wanted: &[Piece]) -> Piece {
        let operation = |text, operands| Piece { text, sort, shape: Shape::Operation(operands) };
        match (sort.role, self.dice.below(12)) {
            (Role::Pointer, 0..5) => {
                let [a, b] = [sort, Sort::OFFSET].map(|sort| self.operand_among(sort, wanted));
                operation(format!("{a} + {b}"), vec![a, b])
            }
            (Role::Number, 0..5) => {
                let gives = |ty| BinOp::ALL.iter().filter(move |op| op.result(ty) == Some(sort.ty));
                let ty = if gives(self.ty).count() > 0 {
                    self.dice.pick(&[self.ty, sort.ty])
                } else {
                    sort.ty
                };
                let op = operator(*self.dice.any(gives(ty)).unwrap_or(&BinOp::Add));
                let [a, b] = [(); 2].map(|()| self.operand_among(Sort::number(ty), wanted));
                operation(format!("{a} {op} {b}"), vec![a, b])
            }
            (Role::Number, 5) => {
                let from = self.dice.pick(&[self.ty, sort.ty]);
                let gives =
                    |op: &&UnOp| op.result(from) == Some(sort.ty) && **op != UnOp::Reinterpret;
                let op = self.dice.any(UnOp::ALL.iter().filter(gives)).unwrap_or(&UnOp::Neg).name();
                let a = self.variable(Sort::number(from), 80);
                operation(format!("{op} {a}"), vec![a])
            }
            (Role::Number, 6..9) if let Some(place) = self.place(sort.ty, wanted) => place,
            _ => self.operand_among(sort, wanted),
        }
    }

    /// A load of this type, unless the function keeps another kind of number in memory.
    pub(super) fn place(&mut self, ty: Ty, wanted: &[Piece]) -> Option<Piece> {
        let narrow = self.dice.any(Access::ALL.iter().copied().filter(|access| access.ty() == ty));
        let access = narrow.filter(|_| self.dice.percent(40)).unwrap_or(Access::of(ty));
        (ty == self.ty || ty.is_int() && self.ty.is_int()).then(|| {
            let offset = self.dice.pick(&[0, self.offset()]);
            load(access, self.operand_among(Sort::POINTER, wanted), offset)
        })
    }

    pub(super) fn store(&mut self, wanted: &[Piece]) -> String {
        let ty =
            if self.ty.is_int() { self.dice.pick(&[self.ty, self.ty, Ty::I32]) } else { self.ty };
        let place = self.place(ty, wanted).expect("the type is of the function's own kind");
        format!("{place} = {}", self.operand_among(Sort::number(ty), wanted))
    }

    pub(super) fn call(
        &mut self,
        callee: &Piece,
        dest: Option<&Piece>,
        wanted: &[Piece],
    ) -> String {
        let params = if let Shape::Function(params) = &callee.shape { &params[..] } else { &[] };
        let args: Vec<_> =
            params.iter().map(|&sort| self.operand_among(sort, wanted).text).collect();
        let dest = dest.map(|dest| format!("{dest} = ")).unwrap_or_default();
        format!("{dest}{callee}({})", args.join(", "))
    }

    pub(super) fn any_call(&mut self, dest: Option<&Piece>, wanted: &[Piece]) -> String {
        let param = self.dice.any(wanted).map_or_else(|| self.any_sort(), |it| it.sort);
        let callee = self.helper(&[param], dest.map_or(Sort::number(self.ty), |it| it.sort));
        self.call(&callee, dest, wanted)
    }

    pub(super) fn assignment(&mut self, dest: &Piece, wanted: &[Piece]) -> String {
        match self.dice.percent(15) && dest.sort.role == Role::Number {
            true => self.any_call(Some(dest), wanted),
            false => format!("{dest} = {}", self.expression(dest.sort, wanted)),
        }
    }

    pub(super) fn division(&mut self, wanted: &[Piece]) -> String {
        let sort = Sort::number(if self.ty.is_int() { self.ty } else { Ty::I32 });
        let [a, b] = [(); 2].map(|()| self.operand_among(sort, wanted));
        format!("{} = {a} {} {b}", self.variable(sort, 50), self.dice.pick(&["/", "%"]))
    }

    pub(super) fn comparison(&mut self, wanted: &[Piece]) -> String {
        let numbers = wanted.iter().filter(|it| it.sort.role == Role::Number);
        let sort = self.dice.any(numbers).map_or(Sort::number(self.ty), |it| it.sort);
        let (a, b) = (self.operand_among(sort, wanted), self.variable(sort, 60));
        format!("{a} {} {b}", self.dice.pick(&["<", "<=", ">", ">=", "==", "!="]))
    }

    /// A branch whose two ways can be told apart. They meet again, or one leaves the function.
    pub(super) fn branch(&mut self, test: &str) -> Vec<String> {
        let (on, aside) = (self.new_label(), self.new_label());
        let head = match self.dice.percent(50) {
            true => format!("if {test} goto {on} else {aside}\n{aside}:"),
            false => format!("if {test} goto {aside} else {on}\n{aside}:"),
        };
        let marker = Piece::number(Value::int(Ty::I64, self.lines.len() as i64), Role::Number);
        match self.dice.below(5) {
            0..2 => vec![head, self.show(&marker), format!("{on}:")],
            2..4 => vec![head, format!("{}\n{on}:", self.early_return())],
            _ => vec![head, format!("{on}:")],
        }
    }

    /// Any one instruction. It probably reads what is wanted.
    pub(super) fn instruction(&mut self, wanted: &[Piece]) -> String {
        match (self.dice.below(12), self.dice.any(wanted)) {
            (0..2, _) => self.store(wanted),
            (2, _) => self.any_call(None, wanted),
            (3..5, Some(piece)) => self.show(piece),
            (_, piece) => {
                let sort = piece.map_or_else(|| self.any_sort(), |piece| piece.sort);
                let dest = self.variable(sort, 50);
                self.assignment(&dest, wanted)
            }
        }
    }

    /// Adds something that a careless rule may have forgotten about.
    pub(super) fn disturb(&mut self) {
        let [a, b] = [(); 2].map(|()| self.dice.below(self.lines.len() + 1));
        let (start, end) = (a.min(b), a.max(b));
        let old = self.dice.any(self.variables_to_show());
        let line = match (self.dice.below(24), old) {
            (0..6, Some(old)) => self.assignment(&old, std::slice::from_ref(&old)),
            (6..8, Some(old)) => self.instruction(&[old]),
            (8..10, Some(old)) => self.show(&old),
            (10..13, _) => self.store(&[]),
            (13..15, _) => self.any_call(None, &[]),
            (15, _) => self.division(&[]),
            (16..19, _) => {
                let (test, label) = (self.comparison(&[]), self.new_label());
                self.insert(end, format!("{label}:"));
                return self.insert(start, format!("if {test} goto {label}"));
            }
            (19..21, _) => return self.wrap_in_loop(start, end),
            (21, _) => {
                let test = self.comparison(&[]);
                self.branch(&test).join("\n")
            }
            (22, Some(old)) if old.sort == Sort::POINTER => return self.point_into_slot(&old),
            _ => {
                let is_plain = |line: &&String| !line.contains(':') && !line.contains("goto");
                let Some(line) = self.dice.any(self.lines.iter().filter(is_plain)) else { return };
                line.clone()
            }
        };
        self.insert(a, line);
    }

    fn point_into_slot(&mut self, pointer: &Piece) {
        let slot = format!("${}", self.new_label());
        let setup = format!("slot {slot} size {}\nfill_memory({slot}, 193, {0})", 2 * MIDDLE);
        self.insert(0, format!("{setup}\n{pointer} = ({slot} + {MIDDLE})"));
    }

    pub(super) fn variables_to_show(&self) -> Vec<Piece> {
        let variables = self.variables.iter().map(|it| &it.0);
        variables.filter(|it| it.sort.role != Role::Trips).cloned().collect()
    }

    pub(super) fn show_last(&mut self, variable: &Piece) {
        let line = self.show(variable);
        self.lines.push(line);
    }

    pub(super) fn show_result_of_focus(&mut self) {
        let is_dest = |it: &Piece| self.lines[self.focus].starts_with(&format!("{it} ="));
        if let Some(dest) = self.variables_to_show().into_iter().find(is_dest) {
            let line = self.show(&dest);
            self.insert(self.focus + 1, line);
        }
    }
}

pub(super) fn load(access: Access, pointer: Piece, offset: i64) -> Piece {
    let sign = if offset < 0 { '-' } else { '+' };
    let text = match offset {
        0 => format!("{}[{pointer}]", access.name()),
        _ => format!("{}[{pointer} {sign} {}]", access.name(), offset.unsigned_abs()),
    };
    Piece { text, sort: Sort::number(access.ty()), shape: Shape::Load(pointer.into()) }
}
