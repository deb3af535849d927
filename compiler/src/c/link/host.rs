//! Functions that the host supplies, and those of them that the machine can do by itself.

use weir_passes::ir::{Effects, FuncId, FunctionDecl, GlobalData, Intrinsic, Symbol, Ty, UnOp};
use weir_vm::library::{
    self,
    description::{Description, ErrnoUse},
};

use super::Linker;
use super::table::Entity;

/// How calls to a function are made.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Role {
    #[default]
    Plain,
    Variadic,
    /// An intrinsic does its work, and it returns its first argument.
    Intrinsic(Intrinsic),
    /// It is this operation on its one argument.
    Operation(UnOp, Ty),
}

/// Whether a program that uses this function can tell what `errno` holds.
pub(super) fn reveals_errno(name: &str) -> bool {
    matches!(name, "__errno_location" | "perror")
}

impl Linker<'_> {
    /// The import that a reference stands for, if the embedder or the library has such a function.
    pub(super) fn import(&mut self, reference: Entity) -> Option<FuncId> {
        let Symbol::Function(declared) = reference.symbol else { return None };
        let declared = &self.objects[reference.object].functions[declared];
        let name = &declared.identity.name;
        if let Some(&import) = self.imports.get(name) {
            return Some(import);
        }
        let is_elsewhere = self.may_be_elsewhere(reference) && library::lookup(name).is_none();
        let assumed = is_elsewhere.then_some(&declared.signature);
        let (decl, role) = match self.options.host_function(name).or(assumed) {
            Some(signature) => {
                let takes_extras =
                    declared.is_variadic && signature.params == declared.signature.params;
                let role = if takes_extras { Role::Variadic } else { Role::Plain };
                (FunctionDecl::new(name.clone(), signature.clone()), role)
            }
            None => {
                let function = library::lookup(name)?;
                let mut decl = FunctionDecl::new(name.clone(), function.signature());
                decl.effects = self.effects(function.description());
                let role =
                    if function.is_variadic() { Role::Variadic } else { role(name, decl.effects) };
                (decl, role)
            }
        };
        let import = self.program.decls.functions.push(decl);
        self.roles[import] = role;
        self.imports.insert(name.clone(), import);
        Some(import)
    }

    /// In a partial program, a stand-in of no size for a global that is defined elsewhere.
    pub(super) fn assume_global(&mut self, reference: Entity) -> Option<Symbol> {
        let is_elsewhere = self.may_be_elsewhere(reference);
        let name = &self.objects[reference.object].identity(reference.symbol).name;
        let globals = &mut self.program.decls.globals;
        let add = || globals.push(GlobalData::new(name.clone(), 0, 1));
        let assumed = is_elsewhere.then(|| self.assumed.entry(name.clone()))?;
        Some(Symbol::Global(*assumed.or_insert_with(add)))
    }

    /// A weak symbol that nothing defines is null, in a partial program too.
    fn may_be_elsewhere(&self, reference: Entity) -> bool {
        self.options.is_partial
            && !self.objects[reference.object].identity(reference.symbol).is_weak
    }

    fn effects(&self, description: Description) -> Effects {
        let errno = if self.observes_errno { description.errno } else { ErrnoUse::Ignores };
        Effects::of(&Description { errno, ..description })
    }
}

fn role(name: &str, effects: Effects) -> Role {
    match name {
        "memcpy" | "memmove" => Role::Intrinsic(Intrinsic::CopyMemory),
        "memset" => Role::Intrinsic(Intrinsic::FillMemory),
        "fabs" | "fabsl" => Role::Operation(UnOp::Abs, Ty::F64),
        "fabsf" => Role::Operation(UnOp::Abs, Ty::F32),
        "sqrt" | "sqrtl" if effects == Effects::None => Role::Operation(UnOp::Sqrt, Ty::F64),
        "sqrtf" if effects == Effects::None => Role::Operation(UnOp::Sqrt, Ty::F32),
        _ => Role::Plain,
    }
}
