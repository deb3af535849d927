//! The type checker: turns the syntax tree of one translation unit into a typed tree.
//!
//! It accepts what gcc accepts, warns where gcc warns by default and of likely mistakes, and
//! carries on after an error. Whatever was wrong takes the type [`Type::ERROR`], which no later
//! check complains of.

mod assembly;
mod assignment;
mod attribute;
mod build;
mod builtin;
mod call;
mod complex;
mod constant;
mod conversion;
mod cursor;
mod data;
mod declaration;
mod declarator;
mod enumeration;
mod expression;
mod folding;
mod function;
mod initializer;
mod jump;
mod linkage;
mod literal;
mod operator;
mod pair_constant;
mod prototypes;
mod query;
mod record;
mod scope;
mod statement;
mod variadic;
mod warnings;

use cranelift_entity::SecondaryMap;
use hashbrown::{HashMap, HashSet};

use self::scope::Binding;
use super::syntax::{Features, Name, Scoped, ast};
use super::typed::{Expr, LocalId, SymbolId, Type, Unit};
use crate::c::arena::Arena;
use crate::c::budget::Diagnostics;
use crate::source::{Diagnostic, Span};

/// What the preprocessor may ask about.
pub(super) const FEATURES: Features =
    Features { has_builtin: builtin::has_builtin, has_attribute: attribute::has_attribute };

/// Checks a unit. The result is fit to lower only if no error was added to `diagnostics`.
pub(super) fn check<'a>(
    unit: ast::Unit<'a>,
    arena: &'a Arena,
    diagnostics: &mut Diagnostics,
) -> Unit<'a> {
    let mut checker = Checker::new(arena, unit.plain_char.into());
    checker.skipped_names.extend(unit.skipped_names);
    for item in unit.items {
        match item {
            ast::Item::Declaration(declaration) => checker.declaration(declaration),
            ast::Item::Function(function) => checker.function_definition(function),
            ast::Item::StaticAssert(assertion) => checker.static_assert(assertion),
        }
    }
    checker.report_missing_returns();
    checker.finish_symbols();
    diagnostics.append(checker.diagnostics);
    checker.unit
}

struct Checker<'a> {
    arena: &'a Arena,
    plain_char: Type<'a>,
    unit: Unit<'a>,
    diagnostics: Diagnostics,

    /// The names that a syntax error may have kept from being declared.
    skipped_names: HashSet<Name<'a>>,
    /// The ordinary identifiers in scope.
    names: Scoped<Binding<'a>>,
    /// The tags of structs, unions and enumerations in scope.
    tags: Scoped<Type<'a>>,
    /// The functions and objects with linkage, whether or not a declaration of them is in scope.
    linked: HashMap<&'a str, SymbolId>,
    history: SecondaryMap<SymbolId, linkage::History<'a>>,
    /// For each struct or union, the field that is or contains each member.
    members: HashMap<usize, HashMap<Name<'a>, usize>>,
    /// The struct in a `va_list`, once it has been needed.
    va_list_state: Option<Type<'a>>,

    /// The string literals, by their bytes and the size of their elements.
    strings: HashMap<(&'a [u8], u32), SymbolId>,
    /// The compound literals at file scope.
    static_literals: HashSet<SymbolId>,
    /// The `const` scalar locals that have constant initializers.
    constant_locals: HashMap<LocalId, constant::ConstantLocal>,

    function: Option<function::Enclosing<'a>>,
    /// The functions that seemed to lack a `return`, before all the others were known.
    unfinished: Vec<warnings::Unfinished<'a>>,
    /// The parameters that were declared as arrays.
    array_parameters: HashSet<LocalId>,
    flow: jump::Flow<'a>,
    /// Computations of the sizes of variable-length arrays, not yet placed in the tree.
    pending_sizes: Vec<Expr<'a>>,
    expression_depth: u32,
}

impl<'a> Checker<'a> {
    fn new(arena: &'a Arena, plain_char: Type<'a>) -> Self {
        Self {
            arena,
            plain_char,
            unit: Unit::default(),
            diagnostics: Diagnostics::new(&arena.budget),
            skipped_names: HashSet::new(),
            names: Scoped::default(),
            tags: Scoped::default(),
            linked: HashMap::new(),
            history: SecondaryMap::new(),
            members: HashMap::new(),
            va_list_state: None,
            strings: HashMap::new(),
            static_literals: HashSet::new(),
            constant_locals: HashMap::new(),
            function: None,
            unfinished: Vec::new(),
            array_parameters: HashSet::new(),
            flow: jump::Flow::default(),
            pending_sizes: Vec::new(),
            expression_depth: 0,
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(span, message));
    }

    fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(span, message));
    }

    /// Reports something that clashes with what stands at `previous`.
    fn conflict(&mut self, span: Span, message: impl Into<String>, previous: Span) {
        self.diagnostics
            .push(Diagnostic::error(span, message).with_label(previous, "first seen here"));
    }

    /// Reports that a name is missing, unless a syntax error may be the cause.
    fn missing(&mut self, name: Name<'a>, span: Span, message: String) {
        if !self.skipped_names.contains(&name) {
            self.error(span, message);
        }
    }

    /// Reports a wrong expression, and gives its stand-in.
    fn invalid(&mut self, span: Span, message: impl Into<String>) -> Expr<'a> {
        self.error(span, message);
        Expr::error(span)
    }

    /// Reports a wrong type, and gives its stand-in.
    fn invalid_type(&mut self, span: Span, message: impl Into<String>) -> Type<'a> {
        self.invalid(span, message).ty
    }
}
