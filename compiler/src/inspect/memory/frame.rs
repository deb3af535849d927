//! Where the pointers of one function come from.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};
use weir_passes::ir::{
    BinOp, Body, FuncId, GlobalId, Inst, InstKind, Operand, Program, Rvalue, Slot, Ty, Var,
};

use super::Touch;
use crate::inspect::library::{Model, Use};
use crate::inspect::lookup::parameter_name;
use crate::inspect::subject::Subject;

/// What a pointer points into.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::inspect) enum Root {
    /// Whatever the argument with this index does.
    Parameter(usize),
    /// The slot, global or function with this address.
    Object(Operand),
    /// Anything whose address has been stored, or that came from a call.
    Unknown,
}

impl Root {
    /// What tables and graphs call it. Constants and the library's variables have no name there.
    pub(in crate::inspect) fn name(self, subject: &Subject, body: &Body) -> Option<String> {
        Some(match self {
            Self::Parameter(index) => format!("*{}", parameter_name(body, index).unwrap_or("?")),
            Self::Object(address) => subject.object(body, address)?.0.into(),
            Self::Unknown => "*?".into(),
        })
    }
}

impl From<GlobalId> for Root {
    fn from(global: GlobalId) -> Self {
        Self::Object(Operand::Global(global, 0))
    }
}

type Roots = SmallVec<[Root; 1]>;

/// A function's body, with the roots of each of its variables.
pub(in crate::inspect) struct Frame<'a> {
    pub body: &'a Body,
    /// Empty for a number.
    roots: SecondaryMap<Var, Roots>,
    is_assigned: SecondaryMap<Var, bool>,
    /// The slots that carry the extra arguments of `printf`, `scanf` and the like, and those.
    lists: HashMap<Slot, Vec<Operand>>,
}

impl<'a> Frame<'a> {
    pub(super) fn of(body: &'a Body, program: &Program) -> Self {
        let (roots, is_assigned, lists) = Default::default();
        let mut frame = Self { body, roots, is_assigned, lists };
        let is_wide = |var: Var| body.locals.vars[var].ty == Ty::I64;
        for (index, &param) in body.locals.params.iter().enumerate().filter(|it| is_wide(*it.1)) {
            frame.roots[param].push(Root::Parameter(index));
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (_, inst) in body.insts() {
                let Some(dest) = inst.def().filter(|&dest| is_wide(dest)) else { continue };
                frame.is_assigned[dest] = true;
                for root in frame.result_of(inst) {
                    if !frame.roots[dest].contains(&root) {
                        frame.roots[dest].push(root);
                        changed = true;
                    }
                }
            }
        }
        frame.find_lists(program);
        frame
    }

    fn find_lists(&mut self, program: &Program) {
        for (_, callee, call) in self.body.direct_calls() {
            if let Some(&Operand::Slot(slot, 0)) = call.args.last()
                && self.body.locals.slots[slot].name.is_none()
                && program.bodies[callee].is_none()
                && let Some(Use::Printed | Use::Scanned) =
                    Model::of(&program.decls.functions[callee]).args.last()
            {
                self.lists.insert(slot, Vec::new());
            }
        }
        for (_, inst) in self.body.insts() {
            if let InstKind::Store(_, address, value) = inst.kind
                && let Operand::Slot(slot, _) = address.base
            {
                self.lists.get_mut(&slot).into_iter().for_each(|values| values.push(value));
            }
        }
    }

    fn result_of(&self, inst: &Inst) -> Roots {
        let is_object = |root: &Root| matches!(root, Root::Object(_));
        match inst.kind {
            InstKind::Assign(_, Rvalue::Load(..)) | InstKind::Call(_) => smallvec![Root::Unknown],
            // The distance between two addresses is a number.
            InstKind::Assign(_, Rvalue::Binary(BinOp::Sub, _, a, b)) => {
                let is_distance = self.roots(b).iter().any(is_object);
                if is_distance { Roots::new() } else { self.roots(a) }
            }
            // The front ends put the pointer first. What is added may well be a wide number, so it
            // counts only as far as it is known to be an address.
            InstKind::Assign(_, Rvalue::Binary(BinOp::Add | BinOp::And | BinOp::Or, _, a, b)) => {
                let (a, b) = (self.roots(a), self.roots(b));
                let counts = |root: &Root| a.is_empty() || is_object(root);
                a.iter().copied().chain(b.into_iter().filter(counts)).collect()
            }
            // An address survives other arithmetic, as in `a / 16 * 16`.
            InstKind::Assign(_, value) => {
                let mut roots = Roots::new();
                value.for_each_operand(|operand| roots.extend(self.roots(operand)));
                roots
            }
            _ => Roots::new(),
        }
    }

    pub(in crate::inspect) fn roots(&self, pointer: Operand) -> Roots {
        match pointer {
            Operand::Var(var) => self.roots[var].clone(),
            Operand::Const(_) => Roots::new(),
            _ => smallvec![Root::Object(pointer.split_offset().0)],
        }
    }

    /// The root at whose very start a pointer surely points.
    pub(in crate::inspect) fn start_of(&self, pointer: Operand) -> Option<Root> {
        let is_plain = pointer.as_var().is_none_or(|var| !self.is_assigned[var]);
        self.roots(pointer).first().copied().filter(|_| is_plain && pointer.split_offset().1 == 0)
    }

    /// The functions that a pointer may name, if it surely names one of a few.
    pub(super) fn functions(&self, pointer: Operand) -> Option<Vec<FuncId>> {
        let function = |root| match root {
            Root::Object(Operand::Function(function)) => Some(function),
            _ => None,
        };
        self.roots(pointer).into_iter().map(function).collect()
    }

    pub(super) fn is_list(&self, address: Operand) -> bool {
        matches!(address, Operand::Slot(slot, _) if self.lists.contains_key(&slot))
    }

    /// Tells `visit` what is touched through a pointer. A list stands for the arguments in it.
    pub(super) fn touch(
        &self,
        pointer: Operand,
        touch: Touch,
        visit: &mut impl FnMut(Root, Touch),
    ) {
        let list = if let Operand::Slot(slot, _) = pointer { self.lists.get(&slot) } else { None };
        let (is_list, touch) = (touch.is_list, Touch { is_list: false, ..touch });
        // A list that was not made here, such as a `va_list`, may hold any pointer.
        if is_list && list.is_none() && pointer.as_const().is_none() {
            visit(Root::Unknown, touch);
        }
        for &pointer in list.map_or(&[pointer][..], Vec::as_slice) {
            let touch =
                if self.start_of(pointer).is_some() { touch } else { touch.or(Touch::WIDE) };
            let roots = self.roots(pointer);
            // What looks like a number may be an address that arithmetic has hidden.
            if roots.is_empty() && touch.accesses() && self.may_hide_address(pointer) {
                visit(Root::Unknown, touch);
            }
            roots.into_iter().for_each(|root| visit(root, touch));
        }
    }

    fn may_hide_address(&self, operand: Operand) -> bool {
        operand
            .as_var()
            .map(|var| &self.body.locals.vars[var])
            .is_some_and(|var| var.ty == Ty::I64 && var.name.is_some())
    }
}
