//! A lowered translation unit, as the linker reads it. Its ids mean something only within it.

use std::sync::Arc;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use weir_passes::ir::{Body, FuncId, GlobalData, GlobalId, Signature, StatementKind, Stmt, Symbol};

use crate::source::Span;

/// The arguments that match `...` are called extras. Each lies in a cell of this size, or if it is
/// a struct, in as many as it needs.
pub(super) const CELL_SIZE: u32 = 8;

#[derive(Default)]
pub(super) struct Object {
    pub functions: PrimaryMap<FuncId, Function>,
    pub globals: PrimaryMap<GlobalId, Global>,
    pub exports: Vec<Export>,
    pub statements: PrimaryMap<Stmt, (StatementKind, Span)>,
    /// Where the text of a declarator starts, which need not be where messages place it.
    pub text_starts: SecondaryMap<Stmt, Option<u32>>,
    /// The functions to run before `main`, with their priorities.
    pub constructors: Vec<(u32, FuncId)>,
    /// The functions to run at exit, with their priorities.
    pub destructors: Vec<(u32, FuncId)>,
}

/// A function that the unit defines or uses. Calls to it need not match its signature yet.
pub(super) struct Function {
    pub identity: Identity,
    pub signature: Signature,
    /// Whether the last parameter, and the last argument of each call, is the address of extras.
    pub is_variadic: bool,
    pub body: Option<Body>,
}

/// An object that the unit defines or uses.
pub(super) struct Global {
    pub identity: Identity,
    pub data: Option<GlobalData>,
}

/// Which function or object is meant.
pub(super) struct Identity {
    pub name: Arc<str>,
    /// Whether the name is resolved among all units.
    pub is_external: bool,
    /// Whether its address is null if nothing defines it.
    pub is_weak: bool,
    /// Its definition, or else its first declaration.
    pub span: Span,
}

/// A definition that other units can use.
pub(super) struct Export {
    pub name: Arc<str>,
    pub symbol: Symbol,
    pub strength: Strength,
    pub span: Span,
}

/// Of several definitions of one name, the strongest is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    /// An inline definition, used when no unit has the external one.
    Inline,
    Weak,
    /// A tentative definition. The largest is chosen.
    Common,
    Strong,
}

impl Object {
    pub(super) fn identity(&self, symbol: Symbol) -> &Identity {
        match symbol {
            Symbol::Function(function) => &self.functions[function].identity,
            Symbol::Global(global) => &self.globals[global].identity,
        }
    }

    /// The external functions and objects that it uses and does not define.
    pub(super) fn imports(&self) -> impl Iterator<Item = &Identity> {
        let functions = self.functions.values().filter(|it| it.body.is_none());
        let globals = self.globals.values().filter(|it| it.data.is_none());
        let all = functions.map(|it| &it.identity).chain(globals.map(|it| &it.identity));
        all.filter(|identity| identity.is_external)
    }
}
