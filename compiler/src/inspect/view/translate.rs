//! Rewrites a function so that analyses of variables and blocks answer for source statements.
//!
//! The result is for analysis only, and would not run.
//!
//! | in the function | becomes |
//! |---|---|
//! | a block that serves several statements | one block for each |
//! | a load or store of a whole scalar `x` | a use or an assignment of a variable `x` |
//! | any other load | a pure call, with the objects that it may read as arguments |
//! | whatever may write `A` | `if coin { A = chance }`, which adds a definition and ends none |
//! | whatever else may read `A` | a use of `A` that has an effect |
//! | a check of an index or exponent | such a use, with no edge to a trap |

use hashbrown::HashMap;
use weir_passes::analysis::Liveness;
use weir_passes::ir::{
    Access, Address, BinOp, Block, Body, Call, Callee, Comparison, Fault, FuncId, Inst, InstKind,
    Label, LinearBody, Operand, Rvalue, Stmt, Terminator, TerminatorKind, Ty, Var,
};

use super::Statements;
use super::objects::Objects;
use super::units::is_implied_trap;

struct Translator<'a> {
    shared: &'a Statements<'a>,
    function: FuncId,
    objects: Objects,
    code: LinearBody,
    stmt: Stmt,
    /// Variables of which nothing is known. Only the second is tested.
    chance: Var,
    coin: Var,
    /// The temporaries that hold what a scalar still holds, and that scalar.
    loaded: HashMap<Var, Var>,
}

pub(super) fn translate(shared: &Statements<'_>, function: FuncId) -> Body {
    let (body, stmt) = (shared.subject.body(function), shared.subject.start(function));
    let mut code = LinearBody::new(stmt);
    code.locals = body.locals.clone();
    forget_unread_zeros(body, &mut code);
    let objects = Objects::new(shared, function, &mut code.locals);
    let ([chance, coin], loaded) =
        ([(); 2].map(|()| code.locals.add_temp(Ty::I64)), HashMap::new());
    let labels: HashMap<_, _> = body.blocks().keys().map(|it| (it, code.new_label())).collect();
    let mut translator = Translator { shared, function, objects, code, stmt, chance, coin, loaded };
    let is_last = shared.decls.entry == Some(function);
    for (block, data) in body.blocks() {
        translator.code.place(labels[&block]);
        translator.stmt = body.stmt(body.start_of(block));
        translator.loaded.clear();
        data.insts.iter().for_each(|inst| translator.inst(inst));
        translator.terminator(&data.terminator, is_last, |target| labels[&target]);
    }
    translator.code.partition()
}

/// A variable starts as zero, which is worth showing only if that zero may be read.
fn forget_unread_zeros(body: &Body, code: &mut LinearBody) {
    let liveness = Liveness::compute(body);
    let is_read = |var| liveness.live_in(body.entry()).contains(var);
    let unread = body.locals.vars.iter().filter(|it| it.1.name.is_some() && !is_read(it.0));
    code.locals.params.extend(unread.map(|it| it.0));
}

impl Translator<'_> {
    fn begin(&mut self, stmt: Stmt) {
        if stmt != self.stmt {
            let next = self.code.new_label();
            self.jump_and_place(next);
            self.stmt = stmt;
            self.loaded.clear();
        }
    }

    fn jump_and_place(&mut self, label: Label) {
        self.code.transfer(TerminatorKind::Jump(label), self.stmt);
        self.code.place(label);
    }

    fn push(&mut self, kind: InstKind) {
        let mut inst = Inst { kind, stmt: self.stmt };
        inst.for_each_operand_mut(|operand| self.name_scalar(operand));
        if let Some(dest) = inst.def() {
            self.loaded.retain(|&temporary, &mut scalar| temporary != dest && scalar != dest);
        }
        self.code.push(inst);
    }

    fn name_scalar(&self, operand: &mut Operand) {
        if let Some(&scalar) = operand.as_var().and_then(|var| self.loaded.get(&var)) {
            *operand = scalar.into();
        }
    }

    fn inst(&mut self, inst: &Inst) {
        self.begin(inst.stmt);
        match inst.kind {
            InstKind::Assign(dest, Rvalue::Load(access, from)) => {
                self.load(inst, dest, access, from);
            }
            InstKind::Store(access, to, value)
                if let Some(var) = self.objects.scalar(access, to) =>
            {
                self.push(inst.kind.clone());
                // A narrow store may cut the value.
                let is_uncut = access.size() >= 4 || matches!(value.as_int(), Some(0..128));
                let value = if is_uncut { value } else { self.chance.into() };
                self.push(InstKind::Assign(var, Rvalue::Copy(value)));
            }
            _ => {
                let (read, written) = self.touched(inst);
                read.into_iter().for_each(|var| self.observe(var.into()));
                self.push(inst.kind.clone());
                self.perhaps_assign(&written);
            }
        }
    }

    fn load(&mut self, inst: &Inst, dest: Var, access: Access, from: Address) {
        if let Some(var) = self.objects.scalar(access, from) {
            self.push(InstKind::Assign(dest, Rvalue::Copy(var.into())));
            if self.code.locals.vars[dest].name.is_none() {
                self.loaded.insert(dest, var);
            }
            return;
        }
        let numbers = [from.offset.into(), access.size().into()].map(|n| Operand::int(Ty::I64, n));
        let objects = self.touched(inst).0.into_iter().map(Operand::Var);
        let args = [from.base].into_iter().chain(numbers).chain(objects).collect();
        let callee = Callee::Direct(self.shared.fetch);
        self.push(InstKind::Call(Box::new(Call { dest: Some(dest), callee, args })));
    }

    /// The variables of what an instruction may read, and may write.
    fn touched(&self, inst: &Inst) -> (Vec<Var>, Vec<Var>) {
        let (mut read, mut written) = (Vec::new(), Vec::new());
        self.shared.memory.for_each_touch(self.function, inst, |root, touch| {
            let lists = [(touch.reads(), &mut read), (touch.writes(), &mut written)];
            lists.into_iter().filter(|it| it.0).for_each(|it| self.objects.collect(root, it.1));
        });
        for vars in [&mut read, &mut written] {
            vars.sort_unstable();
            vars.dedup();
        }
        (read, written)
    }

    fn observe(&mut self, value: Operand) {
        let nowhere = Address { base: Operand::int(Ty::I64, 0), offset: 0 };
        self.push(InstKind::Store(Access::I64, nowhere, value));
    }

    fn perhaps_assign(&mut self, vars: &[Var]) {
        if vars.is_empty() {
            return;
        }
        let (chance, [then, after]) = (self.chance.into(), [(); 2].map(|()| self.code.new_label()));
        let test = Comparison {
            op: BinOp::Lt,
            ty: Ty::I64,
            lhs: self.coin.into(),
            rhs: Operand::int(Ty::I64, 0),
        };
        self.code.transfer(TerminatorKind::Branch(test, then, after), self.stmt);
        self.code.place(then);
        vars.iter().for_each(|&var| self.push(InstKind::Assign(var, Rvalue::Copy(chance))));
        self.jump_and_place(after);
    }

    /// `is_last` says that a return ends the program, so that nothing will read the globals.
    fn terminator(
        &mut self,
        terminator: &Terminator,
        is_last: bool,
        label: impl Fn(Block) -> Label,
    ) {
        self.begin(terminator.stmt);
        let mut terminator = terminator.clone();
        terminator.for_each_operand_mut(|operand| self.name_scalar(operand));
        match terminator.kind {
            TerminatorKind::Branch(test, holds, fails) if self.is_failed_check(fails) => {
                self.observe(test.lhs);
                terminator.kind = TerminatorKind::Jump(holds);
            }
            TerminatorKind::Return(_) if !is_last => {
                let globals: Vec<_> = self.objects.globals().collect();
                globals.into_iter().for_each(|var| self.observe(var.into()));
            }
            _ => {}
        }
        self.code.transfer(terminator.kind.map_targets(label), self.stmt);
    }

    fn is_failed_check(&self, block: Block) -> bool {
        let data = &self.shared.subject.body(self.function)[block];
        is_implied_trap(data) && data.terminator.kind != TerminatorKind::Trap(Fault::NoTrueGuard)
    }
}
