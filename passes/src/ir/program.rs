//! A whole program: its functions and its globals.

use std::sync::Arc;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use weir_vm::library::description::{Description, Ending};
use weir_vm::scalar::{Intrinsic, Signature, Ty};

use super::body::Body;
use super::effects::{Effects, Footprint};
use super::ids::{FileId, FuncId, GlobalId, Stmt};
use super::inst::{Callee, Inst, InstKind};
use super::operand::Operand;
use super::statement::Statement;

/// A linked program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Program {
    /// What every function may read while bodies are changed in parallel.
    pub decls: Declarations,
    /// The bodies. A function without one is imported from the host.
    pub bodies: SecondaryMap<FuncId, Option<Body>>,
}

/// All of a program but its bodies.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Declarations {
    /// The functions, defined or imported.
    pub functions: PrimaryMap<FuncId, FunctionDecl>,
    /// The objects with static storage.
    pub globals: PrimaryMap<GlobalId, GlobalData>,
    /// The function that running the program calls. It takes up to three of `argc`, `argv`, `envp`.
    pub entry: Option<FuncId>,
    /// The names of the source files.
    pub files: PrimaryMap<FileId, Arc<str>>,
    /// The source statements.
    pub statements: PrimaryMap<Stmt, Statement>,
    /// Whether the program has parts that were not given. The text form leaves this out.
    #[doc(hidden)]
    pub is_partial: bool,
}

impl Program {
    /// The functions that have a body.
    pub fn defined(&self) -> impl Iterator<Item = (FuncId, &Body)> {
        self.bodies.iter().filter_map(|(id, body)| Some((id, body.as_ref()?)))
    }
}

impl Declarations {
    /// The most that a call can do.
    pub fn effects_of(&self, callee: &Callee) -> Effects {
        match callee {
            Callee::Direct(function) => self.functions[*function].effects,
            Callee::Indirect(..) | Callee::Intrinsic(_) => Effects::Any,
        }
    }

    /// All that a call does, if it is of an intrinsic or names a function of the library.
    #[doc(hidden)]
    #[inline]
    pub fn description_of(&self, callee: &Callee) -> Option<&Description> {
        match *callee {
            Callee::Direct(function) => self.functions[function].provider.description(),
            Callee::Intrinsic(intrinsic) => Some(Description::of_intrinsic(intrinsic)),
            Callee::Indirect(..) => None,
        }
    }

    /// Whether an instruction is a call that never returns, such as one of `exit`.
    pub(crate) fn is_final(&self, inst: &Inst) -> bool {
        let Some(call) = inst.as_call() else { return false };
        matches!(call.callee, Callee::Direct(function) if self.functions[function].never_returns)
            || self.description_of(&call.callee).is_some_and(|it| it.ending != Ending::Returns)
    }

    /// Whether an instruction matters even where its result is not used.
    #[inline]
    pub fn has_effect(&self, inst: &Inst) -> bool {
        match &inst.kind {
            InstKind::Assign(_, value) => value.can_trap(),
            InstKind::Store(..) => true,
            InstKind::Call(call) => {
                call.callee != Callee::Intrinsic(Intrinsic::StackSave)
                    && !self.effects_of(&call.callee).always_returns()
            }
        }
    }

    /// Makes a call through the address of a function direct, if it can. Says whether it did.
    pub(crate) fn make_direct(&self, callee: &mut Callee) -> bool {
        let Callee::Indirect(Operand::Function(function), ref signature) = *callee else {
            return false;
        };
        let matches = self.functions[function].signature == *signature;
        if matches {
            *callee = Callee::Direct(function);
        }
        matches
    }

    /// The types that a call passes and gets back.
    pub fn signature_of<'a>(&'a self, callee: &'a Callee) -> (&'a [Ty], Option<Ty>) {
        let signature = match callee {
            Callee::Direct(function) => &self.functions[*function].signature,
            Callee::Indirect(_, signature) => signature,
            Callee::Intrinsic(intrinsic) => return (intrinsic.params(), intrinsic.result()),
        };
        (&signature.params, signature.result)
    }
}

/// A function's interface.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FunctionDecl {
    /// Its name in the source. Only exported functions and imports have unique names.
    pub name: Arc<str>,
    /// What it takes and gives.
    pub signature: Signature,
    /// Whether the host may call it by name, so that it must stay, with its signature.
    pub exported: bool,
    /// What an import promises; `mod-ref` works this out for a defined function.
    pub effects: Effects,
    /// The most that it writes, if `mod-ref` has found out. The text form leaves this out.
    pub writes: Option<Footprint>,
    #[doc(hidden)]
    pub provider: Provider,
    /// Whether `mod-ref` has found that no call returns. The text form leaves this out.
    pub(crate) never_returns: bool,
}

/// Where a function's code comes from.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub enum Provider {
    /// The program defines it, or imports it from whoever embeds it.
    User,
    Library(Description),
    /// A part of the program that was not given.
    Unseen,
}

impl Provider {
    pub fn description(&self) -> Option<&Description> {
        if let Self::Library(description) = self { Some(description) } else { None }
    }
}

impl FunctionDecl {
    /// A function that is not exported and promises nothing.
    pub fn new(name: impl Into<Arc<str>>, signature: Signature) -> Self {
        let (effects, provider, never_returns) = (Effects::Any, Provider::User, false);
        Self {
            name: name.into(),
            signature,
            exported: false,
            effects,
            writes: None,
            provider,
            never_returns,
        }
    }

    /// The import of the library's function of this name.
    #[doc(hidden)]
    pub fn of_library(name: &str) -> Option<Self> {
        let function = weir_vm::library::lookup(name)?;
        let (description, decl) = (function.description(), Self::new(name, function.signature()));
        Some(Self {
            effects: Effects::of(&description),
            provider: Provider::Library(description),
            ..decl
        })
    }
}

/// An object with static storage.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GlobalData {
    /// Its name in the source, which need not be unique.
    pub name: Arc<str>,
    /// The size in bytes.
    pub size: u32,
    /// The alignment in bytes, a power of two.
    pub align: u32,
    /// Whether no valid program writes it: a string literal or a `const` object.
    pub constant: bool,
    /// False once `mod-ref` has found that no function passes its address on. The text form leaves
    /// this out.
    pub may_escape: bool,
    /// Whether the parts of the program that were not given can name it.
    #[doc(hidden)]
    pub is_external: bool,
    /// The first bytes; the rest are zero.
    pub data: Vec<u8>,
    /// The addresses written over the data at load, by ascending offset.
    pub relocations: Vec<Relocation>,
    /// The source file that defines it, if a front end says. The text form leaves it out.
    pub file: Option<Arc<str>>,
}

impl GlobalData {
    /// A writable object full of zeros.
    pub fn new(name: impl Into<Arc<str>>, size: u32, align: u32) -> Self {
        let (data, relocations) = Default::default();
        Self {
            name: name.into(),
            size,
            align,
            constant: false,
            may_escape: true,
            is_external: false,
            file: None,
            data,
            relocations,
        }
    }
}

/// Eight bytes of a global that hold an address.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relocation {
    /// Where in the global the address goes.
    pub offset: u32,
    /// Whose address it is.
    pub symbol: Symbol,
    /// What is added to the address.
    pub addend: i64,
}

/// Something with an address that is fixed at load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A global.
    Global(GlobalId),
    /// A function.
    Function(FuncId),
}
