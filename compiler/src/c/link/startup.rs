//! The entry point: `main` itself, or code that runs constructors and exit handlers around it.

use weir_passes::ir::{
    Call, Callee, FuncId, FunctionDecl, LinearBody, Operand, Signature, Symbol, TerminatorKind, Ty,
    Var,
};

use super::adapt::{Adapter, Expected};
use super::table::Entity;
use super::{Linker, Target};
use crate::c::object::Object;
use crate::source::Diagnostic;

/// `argc`, `argv` and `envp`.
const ENTRY_PARAMS: [Ty; 3] = [Ty::I32, Ty::I64, Ty::I64];

/// A call that the entry makes.
struct Step {
    callee: FuncId,
    args: Vec<Operand>,
    dest: Option<Var>,
}

impl Linker<'_> {
    pub(super) fn link_entry(&mut self) {
        let Some(main) = self.defined_function("main") else {
            if self.options.is_partial {
                self.program.decls.is_partial = true;
            } else if self.options.requires_main {
                self.errors.push(Diagnostic::general_error("the program has no `main` function"));
            }
            return;
        };
        let constructors = self.by_priority(|object| &object.constructors);
        let destructors = self.by_priority(|object| &object.destructors);
        let Signature { params, result } = &self.program.decls.functions[main].signature;
        let is_plain = ENTRY_PARAMS.starts_with(params) && *result == Some(Ty::I32);
        let needs_nothing_else =
            constructors.is_empty() && destructors.is_empty() && self.table.get("atexit").is_none();
        let entry = if is_plain && needs_nothing_else {
            main
        } else {
            self.wrap(main, &constructors, &destructors)
        };
        self.program.decls.functions[entry].exported = true;
        self.program.decls.entry = Some(entry);
    }

    pub(super) fn defined_function(&mut self, name: &str) -> Option<FuncId> {
        self.function(self.table.get(name)?)
    }

    fn function(&mut self, entity: Entity) -> Option<FuncId> {
        match self.resolve(entity) {
            Target::Defined(Symbol::Function(function)) => Some(function),
            _ => None,
        }
    }

    fn by_priority(&mut self, list: fn(&Object) -> &Vec<(u32, FuncId)>) -> Vec<FuncId> {
        let mut listed = Vec::new();
        for (object, functions) in self.objects.iter().map(list).enumerate() {
            let entity = |function| Entity { object, symbol: Symbol::Function(function) };
            listed
                .extend(functions.iter().map(|&(priority, function)| (priority, entity(function))));
        }
        listed.sort_by_key(|it| it.0);
        listed.into_iter().filter_map(|it| self.function(it.1)).collect()
    }

    fn wrap(&mut self, main: FuncId, constructors: &[FuncId], destructors: &[FuncId]) -> FuncId {
        self.relocate_pending();
        let stmt =
            self.program.bodies[main].as_ref().map(|body| body[body.entry()].terminator.stmt);
        let stmt = stmt.expect("`main` is defined");
        let mut code = LinearBody::new(stmt);
        code.locals.params = ENTRY_PARAMS.iter().map(|&ty| code.locals.add_temp(ty)).collect();
        let params: Vec<_> = code.locals.params.iter().map(|&param| Operand::Var(param)).collect();
        let status = code.locals.add_temp(Ty::I32);

        let step = |callee, args| Step { callee, args, dest: None };
        let mut steps = Vec::new();
        let at_exit = self.defined_function("atexit");
        if let Some(at_exit) = at_exit {
            steps.extend(destructors.iter().map(|&it| step(at_exit, vec![Operand::Function(it)])));
        }
        steps.extend(constructors.iter().map(|&it| step(it, params.clone())));
        steps.push(Step { callee: main, args: params, dest: Some(status) });
        if let Some(exit) = at_exit.and_then(|_| self.defined_function("exit")) {
            steps.push(step(exit, vec![status.into()]));
        }

        let mut insts = Vec::new();
        let mut adapter = Adapter { locals: &mut code.locals, insts: &mut insts, stmt };
        for Step { callee, args, dest } in steps {
            let signature = &self.program.decls.functions[callee].signature;
            let expected = Expected { signature, is_variadic: self.is_variadic[callee] };
            adapter.call(
                Box::new(Call { dest, callee: Callee::Direct(callee), args }),
                false,
                expected,
            );
        }
        insts.into_iter().for_each(|inst| code.push(inst));
        code.transfer(TerminatorKind::Return(Some(status.into())), stmt);

        let signature = Signature::new(ENTRY_PARAMS, Some(Ty::I32));
        let entry = self.program.decls.functions.push(FunctionDecl::new("_start", signature));
        self.program.bodies[entry] = Some(code.partition());
        entry
    }
}
