//! Functions that the host supplies, and those of them that the machine can do by itself.

use weir_passes::analysis::memory::narrow_library;
use weir_passes::ir::{
    Callee, Declarations, Effects, FuncId, FunctionDecl, GlobalData, Inst, InstKind, Program,
    Provider, Rvalue, Symbol,
};
use weir_vm::library::description::Builtin;
use weir_vm::library::{self, LibraryFunction};

use super::Linker;
use super::table::Entity;

impl Linker<'_> {
    /// The import that a reference stands for, if the embedder or the library has such a function.
    pub(super) fn import(&mut self, reference: Entity) -> Option<FuncId> {
        let Symbol::Function(declared) = reference.symbol else { return None };
        let declared = &self.objects[reference.object].functions[declared];
        let name = &declared.identity.name;
        if let Some(&import) = self.imports.get(name) {
            return Some(import);
        }
        let (decl, is_variadic) = if let Some(signature) = self.options.host_function(name) {
            let is_variadic = declared.is_variadic && signature.params == declared.signature.params;
            (FunctionDecl::new(name.clone(), signature.clone()), is_variadic)
        } else if let Some(decl) = FunctionDecl::of_library(name) {
            (decl, library::lookup(name).is_some_and(LibraryFunction::is_variadic))
        } else if self.may_be_elsewhere(reference) {
            let mut decl = FunctionDecl::new(name.clone(), declared.signature.clone());
            (decl.provider, self.program.decls.is_partial) = (Provider::Unseen, true);
            (decl, declared.is_variadic)
        } else {
            return None;
        };
        let import = self.program.decls.functions.push(decl);
        self.is_variadic[import] = is_variadic;
        self.imports.insert(name.clone(), import);
        Some(import)
    }

    /// In a partial program, a stand-in of no size for a global that is defined elsewhere.
    pub(super) fn assume_global(&mut self, reference: Entity) -> Option<Symbol> {
        let is_elsewhere = self.may_be_elsewhere(reference);
        let name = &self.objects[reference.object].identity(reference.symbol).name;
        let decls = &mut self.program.decls;
        decls.is_partial |= is_elsewhere;
        let add = || decls.globals.push(GlobalData::new(name.clone(), 0, 1));
        let assumed = is_elsewhere.then(|| self.assumed.entry(name.clone()))?;
        Some(Symbol::Global(*assumed.or_insert_with(add)))
    }

    /// A weak symbol that nothing defines is null, in a partial program too.
    fn may_be_elsewhere(&self, reference: Entity) -> bool {
        self.options.is_partial
            && !self.objects[reference.object].identity(reference.symbol).is_weak
    }

    /// Marks what the user defines, or lacks, that the files which were not given can name.
    pub(super) fn share_external_names(&mut self, user_count: usize) {
        let decls = &mut self.program.decls;
        self.assumed.values().for_each(|&global| decls.globals[global].is_external = true);
        for (entity, &placed) in self.placed.iter().filter(|it| it.0.object < user_count) {
            let identity = self.objects[entity.object].identity(entity.symbol);
            match placed {
                _ if !identity.is_external || &*identity.name == "main" => {}
                Symbol::Function(function) => decls.functions[function].exported = true,
                Symbol::Global(global) => decls.globals[global].is_external = true,
            }
        }
    }
}

/// Tells the passes what the library does in this program, and lets the machine do what it can.
pub(super) fn settle_library(program: &mut Program) {
    narrow_library(program);
    for decl in program.decls.functions.values_mut() {
        decl.effects = decl.provider.description().map_or(decl.effects, Effects::of);
    }
    for body in program.bodies.values_mut().flatten() {
        for block in body.blocks().keys() {
            let insts = body.insts_mut(block);
            if insts.iter().any(|inst| builtin_of(inst, &program.decls).is_some()) {
                let expand = |inst| expand_builtin(inst, &program.decls);
                *insts = std::mem::take(insts).into_iter().flat_map(expand).collect();
            }
        }
    }
}

/// What can take the place of a call. An operation sets no `errno`.
fn builtin_of(inst: &Inst, decls: &Declarations) -> Option<Builtin> {
    let callee = &inst.as_call()?.callee;
    let builtin = decls.description_of(callee)?.builtin?;
    (matches!(builtin, Builtin::Call(_)) || decls.effects_of(callee) == Effects::None)
        .then_some(builtin)
}

fn expand_builtin(mut inst: Inst, decls: &Declarations) -> impl Iterator<Item = Inst> + use<> {
    let (builtin, mut result) = (builtin_of(&inst, decls), None);
    if let InstKind::Call(call) = &mut inst.kind {
        match (builtin, call.dest) {
            (Some(Builtin::Operation(op)), Some(dest)) => {
                let ty = decls.signature_of(&call.callee).0[0];
                inst.kind = InstKind::Assign(dest, Rvalue::Unary(op, ty, call.args[0]));
            }
            (Some(Builtin::Call(intrinsic)), dest) => {
                (call.callee, call.dest) = (Callee::Intrinsic(intrinsic), None);
                result = dest.map(|dest| Inst::assign(dest, Rvalue::Copy(call.args[0]), inst.stmt));
            }
            _ => {}
        }
    }
    [inst].into_iter().chain(result)
}
