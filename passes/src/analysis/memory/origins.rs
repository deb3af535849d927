//! The cheap precision: the [origin](super::provenance) of each variable of one function, whatever
//! the order of its assignments, and from that what each instruction touches.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_vm::library::description::Gives;

use super::Precision;
use super::provenance::{Origin, Root};
use super::touch::{Interface, Touch};
use crate::analysis::Liveness;
use crate::ir::{
    BinOp, Body, Call, Callee, Declarations, Inst, InstKind, Operand, Rvalue, Slot, TerminatorKind,
    Ty, Var,
};

/// A body that has not settled after this many sweeps is given up.
const MAX_SWEEPS: usize = 8;

/// The objects behind one function's pointers.
#[derive(Clone, Default)]
pub struct Origins {
    precision: Precision,
    vars: SecondaryMap<Var, Origin>,
    /// All that the function does with the objects that it exposes or lends to the library.
    shared: HashMap<Root, Touch>,
    /// The slots that carry the extra arguments of `printf`, `scanf` and the like, and those.
    lists: HashMap<Slot, Vec<Operand>>,
}

impl Origins {
    pub(super) fn of(body: &Body, decls: &Declarations, precision: Precision) -> Self {
        Self::given(body, decls, precision, |index| Origin::of_root(Root::Parameter(index)))
    }

    /// For questions within the function, to which a parameter is like any unknown pointer.
    pub(super) fn within(body: &Body, decls: &Declarations) -> Self {
        Self::given(body, decls, Precision::Function, |_| Origin::LOADED)
    }

    fn given(
        body: &Body,
        decls: &Declarations,
        precision: Precision,
        passed: fn(u32) -> Origin,
    ) -> Self {
        let vars = SecondaryMap::with_capacity(body.locals.vars.len());
        let mut origins = Self { precision, vars, ..Self::default() };
        for (index, &param) in (0..).zip(&body.locals.params) {
            if body.locals.vars[param].ty == Ty::I64 {
                origins.vars[param] = passed(index);
            }
        }
        origins.settle(body, decls);
        origins.add_initial_zeros(body, decls);
        origins.shared = origins.find_shared(body, decls);
        if precision == Precision::Program {
            origins.follow_lists(body, decls);
        }
        origins
    }

    fn settle(&mut self, body: &Body, decls: &Declarations) {
        if (0..MAX_SWEEPS).all(|_| self.sweep(body, decls)) {
            self.vars = SecondaryMap::with_default(Origin::ANYWHERE);
        }
    }

    /// Says whether anything changed. In this order a variable is met before it is assigned only
    /// where it may really be zero.
    fn sweep(&mut self, body: &Body, decls: &Declarations) -> bool {
        let (cfg, mut changed) = (body.cfg(), false);
        let unreachable = body.blocks().keys().filter(|&block| !cfg.is_reachable(block));
        for block in cfg.reverse_postorder().iter().copied().chain(unreachable) {
            for inst in &body[block].insts {
                if let Some(dest) = inst.def().filter(|&it| body.locals.vars[it].ty == Ty::I64) {
                    let origin = self.vars[dest].either(self.result_of(inst, dest, decls));
                    changed |= std::mem::replace(&mut self.vars[dest], origin) != origin;
                }
            }
        }
        changed
    }

    /// The zero that a variable starts with matters only where it would otherwise be taken for a
    /// pointer, so many functions need no liveness.
    fn add_initial_zeros(&mut self, body: &Body, decls: &Declarations) {
        if !self
            .vars
            .iter()
            .any(|(var, origin)| origin.lacks_zero() && !body.locals.params.contains(&var))
        {
            return;
        }
        let unassigned = Liveness::compute(body).read_before_assigned(body);
        unassigned.iter().for_each(|&it| self.vars[it] = self.vars[it].either(Origin::CONSTANT));
        if !unassigned.is_empty() {
            self.settle(body, decls);
        }
    }

    #[inline]
    fn result_of(&self, inst: &Inst, dest: Var, decls: &Declarations) -> Origin {
        let call = match &inst.kind {
            // As the source has it, whatever is added to a pointer is an index.
            &InstKind::Assign(_, Rvalue::Binary(BinOp::Add, _, pointer, index))
                if self.precision == Precision::Program
                    && self.origin(pointer).is_pointer()
                    && self.origin(index).is_wild() =>
            {
                return self.origin(pointer).plus(Origin::NUMBER);
            }
            InstKind::Assign(_, value) => return Origin::of_value(*value, |it| self.origin(it)),
            InstKind::Call(call) => call,
            InstKind::Store(..) => unreachable!("a store has no result"),
        };
        let first = || self.origin(call.args[0]).either(Origin::CONSTANT).moved();
        let block = || Origin::of_root(Root::Block(dest)).either(Origin::CONSTANT);
        match decls.description_of(&call.callee).map(|description| description.gives) {
            Some(Gives::Nothing) => Origin::NUMBER,
            Some(Gives::Within) => first(),
            Some(Gives::Block) => block(),
            Some(Gives::FirstOrBlock) => first().either(block()),
            Some(Gives::Handle(_) | Gives::Anything) | None => Origin::LOADED,
        }
    }

    /// A function of the program's may keep whatever it is passed.
    fn find_shared(&self, body: &Body, decls: &Declarations) -> HashMap<Root, Touch> {
        let mut shared = HashMap::<Root, Touch>::new();
        let mut share = |root: Root, touch| {
            if root.is_object() {
                *shared.entry(root).or_default() |= touch;
            }
        };
        self.for_each_own_touch(body, |root, touch| {
            if touch.keeps() {
                share(root, touch);
            }
        });
        for (_, call) in body.calls() {
            match decls.description_of(&call.callee) {
                Some(description) => {
                    let callee = Interface::of(description, call.args.len());
                    // An intrinsic is no callee, so nothing is lent to it.
                    let is_callee = matches!(call.callee, Callee::Direct(_));
                    self.for_each_touch_by(call, &callee, &mut |root, touch| {
                        if is_callee || touch.keeps() {
                            share(root, touch);
                        }
                    });
                }
                None => call.args.iter().for_each(|&it| self.keep(it, &mut share)),
            }
        }
        shared
    }

    /// The roots of an operand that a variable which is computed from it lacks.
    fn lost(&self, operand: Operand, dest: Var) -> impl Iterator<Item = Root> {
        let kept = self.vars[dest];
        self.origin(operand).listed().filter(move |&root| kept.listed().all(|it| it != root))
    }

    /// Takes the pointers in a list of extra arguments to be passed one by one. That overlooks an
    /// address which is printed and read back.
    fn follow_lists(&mut self, body: &Body, decls: &Declarations) {
        for (_, call) in body.calls() {
            if let Some((index, _)) = decls.description_of(&call.callee).and_then(|it| it.list())
                && let Operand::Slot(slot, 0) = call.args[index]
                && body.locals.slots[slot].name.is_none()
            {
                self.lists.insert(slot, Vec::new());
            }
        }
        for (_, inst) in body.insts() {
            if let InstKind::Store(_, address, value) = inst.kind
                && let Operand::Slot(slot, _) = address.base
                && !self.origin(value).is_number()
            {
                self.lists.get_mut(&slot).into_iter().for_each(|values| values.push(value));
            }
        }
    }

    #[inline]
    pub(super) fn origin(&self, operand: Operand) -> Origin {
        match operand {
            Operand::Var(var) if self.vars[var].is_empty() => Origin::CONSTANT,
            Operand::Var(var) => self.vars[var],
            _ => Origin::of_fixed(operand),
        }
    }

    /// All that an access through a pointer may touch.
    #[inline]
    pub fn roots(&self, pointer: Operand) -> impl Iterator<Item = Root> + use<> {
        self.origin(pointer).roots()
    }

    /// The root at whose very start a pointer surely points.
    pub fn start_of(&self, pointer: Operand) -> Option<Root> {
        let origin = self.origin(pointer);
        origin.listed().next().filter(|&root| origin == Origin::of_root(root))
    }

    /// The objects whose addresses this function lets out of sight, in no order.
    pub(super) fn exposed(&self) -> impl Iterator<Item = Root> {
        self.shared.iter().filter(|it| it.1.keeps()).map(|it| *it.0)
    }

    /// What other code may do with an object, as far as this function's own code shows.
    pub(super) fn sharing(&self, root: Root) -> Touch {
        self.shared.get(&root).copied().unwrap_or_default()
    }

    /// Tells `visit` what a whole body does with memory, but for its calls.
    pub(super) fn for_each_own_touch(&self, body: &Body, mut visit: impl FnMut(Root, Touch)) {
        for (root, &param) in (0..).map(Root::Parameter).zip(&body.locals.params) {
            if self.vars[param].listed().all(|it| it != root) {
                visit(root, Touch::KEEP);
            }
        }
        for block in body.blocks().values() {
            block.insts.iter().for_each(|inst| self.for_each_touch(inst, &mut visit));
            if let TerminatorKind::Return(Some(value)) = block.terminator.kind {
                self.keep(value, &mut visit);
            }
        }
    }

    /// Tells `visit` what an instruction other than a call does with memory, with any repeats.
    #[inline]
    pub(super) fn for_each_touch(&self, inst: &Inst, visit: &mut impl FnMut(Root, Touch)) {
        let wide = |offset| if offset == 0 { Touch::NONE } else { Touch::WIDE };
        match inst.kind {
            InstKind::Assign(_, Rvalue::Load(_, from)) => {
                touch(self.origin(from.base), Touch::READ | wide(from.offset), visit);
            }
            InstKind::Assign(_, Rvalue::Binary(op, ..)) if op.is_comparison() => {}
            InstKind::Assign(_, Rvalue::Binary(BinOp::Sub, _, a, b))
                if self.origin(a).is_beside(self.origin(b)) => {}
            InstKind::Assign(dest, value) => value.for_each_operand(|operand| {
                self.lost(operand, dest).for_each(|root| visit(root, Touch::KEEP));
            }),
            InstKind::Store(_, to, _) if self.list_at(to.base).is_some() => {}
            InstKind::Store(_, to, value) => {
                touch(self.origin(to.base), Touch::WRITE | wide(to.offset), visit);
                self.keep(value, visit);
            }
            InstKind::Call(_) => {}
        }
    }

    /// The same for a call, but for the globals that the callee names.
    pub(super) fn for_each_touch_by(
        &self,
        call: &Call,
        callee: &Interface,
        visit: &mut impl FnMut(Root, Touch),
    ) {
        for (&argument, &how) in call.args.iter().zip(&callee.params) {
            let passed = self.origin(argument);
            if how.has(Touch::INDEXED) {
                touch(passed.plus(Origin::LOADED), how, visit);
            }
            if how != Touch::NONE && argument.as_const().is_none() {
                touch(if how.has(Touch::WILD) { passed.wild() } else { passed }, how, visit);
            }
        }
        match call.args.last().filter(|it| callee.listed.accesses() && it.as_const().is_none()) {
            Some(&list) if let Some(values) = self.list_at(list) => {
                values.iter().for_each(|&it| touch(self.origin(it), callee.listed, visit));
            }
            Some(_) => visit(Root::Unknown, callee.listed),
            None => {}
        }
        if let Some(dest) = call.dest.filter(|_| callee.gives_first) {
            self.lost(call.args[0], dest).for_each(|root| visit(root, Touch::KEEP));
        }
        let others = [(Root::Unknown, callee.unknown), (Root::Errno, callee.errno)];
        others.into_iter().filter(|it| it.1.accesses()).for_each(|(root, how)| visit(root, how));
    }

    fn list_at(&self, address: Operand) -> Option<&[Operand]> {
        let Operand::Slot(slot, _) = address else { return None };
        self.lists.get(&slot).map(Vec::as_slice)
    }

    fn keep(&self, value: Operand, visit: &mut impl FnMut(Root, Touch)) {
        self.origin(value).listed().for_each(|root| visit(root, Touch::KEEP));
    }
}

#[inline]
fn touch(pointer: Origin, mut how: Touch, visit: &mut impl FnMut(Root, Touch)) {
    if how.accesses() && pointer.is_moved() {
        let indexed = Touch::INDEXED.only_if(pointer.is_indexed());
        how |= Touch::WIDE | indexed | Touch::WILD.only_if(pointer.is_wild());
    }
    pointer.roots().for_each(|root| visit(root, how));
}
