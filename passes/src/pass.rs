//! What a pass is, and what it is given.
//!
//! ```
//! use weir_passes::ir::{BinOp, InstKind, Rvalue};
//! use weir_passes::pass::Pass;
//! use weir_passes::pipeline::Pipeline;
//!
//! let double = Pass::function("double", "turns x * 2 into x + x", |body, cx| {
//!     for block in body.blocks().keys() {
//!         for inst in body.insts_mut(block) {
//!             if let InstKind::Assign(_, value) = &mut inst.kind
//!                 && let Rvalue::Binary(BinOp::Mul, ty, x, factor) = *value
//!                 && factor.as_int() == Some(2)
//!             {
//!                 *value = Rvalue::Binary(BinOp::Add, ty, x, x);
//!                 cx.rewrote(inst.stmt, "doubled by adding");
//!             }
//!         }
//!     }
//! });
//! assert_eq!(Pipeline::new().then(double).to_string(), "double");
//! ```

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::sync::Arc;

use crate::ir::{Body, Declarations, FuncId, Program, Stmt};
use crate::rules::RuleHandle;

type FunctionPass = dyn Fn(&mut Body, &mut Context<'_>) + Send + Sync;
type ProgramPass = dyn Fn(&mut Program, &mut Rewrites) + Send + Sync;

/// A named transformation. It must be deterministic, and report every change that it makes.
#[derive(Clone)]
pub struct Pass {
    name: Cow<'static, str>,
    description: Cow<'static, str>,
    pub(crate) scope: Scope,
    rules: Arc<[RuleHandle]>,
}

#[derive(Clone)]
pub(crate) enum Scope {
    Function(Arc<FunctionPass>),
    Program(Arc<ProgramPass>),
}

impl Pass {
    /// A pass that changes one body at a time, perhaps on several threads at once. It never sees a
    /// body that [returns twice](Body::returns_twice).
    pub fn function(
        name: impl Into<Cow<'static, str>>,
        description: impl Into<Cow<'static, str>>,
        run: impl Fn(&mut Body, &mut Context<'_>) + Send + Sync + 'static,
    ) -> Self {
        let scope = Scope::Function(Arc::new(run));
        Self { name: name.into(), description: description.into(), scope, rules: Arc::default() }
    }

    /// A pass over the whole program. It must itself leave alone the bodies that
    /// [return twice](Body::returns_twice).
    pub fn program(
        name: impl Into<Cow<'static, str>>,
        description: impl Into<Cow<'static, str>>,
        run: impl Fn(&mut Program, &mut Rewrites) + Send + Sync + 'static,
    ) -> Self {
        let scope = Scope::Program(Arc::new(run));
        Self { name: name.into(), description: description.into(), scope, rules: Arc::default() }
    }

    /// The name by which flags choose it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it does, in one line.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The rules that it may apply, if it comes from a rule file. It is no part of the stable API.
    #[doc(hidden)]
    pub fn rules(&self) -> &[RuleHandle] {
        &self.rules
    }

    pub(crate) fn with_rules(self, rules: Arc<[RuleHandle]>) -> Self {
        Self { rules, ..self }
    }

    /// Whether both are clones of one function pass. A custom pass may share its name with another.
    pub(crate) fn is_same(&self, other: &Pass) -> bool {
        match (&self.scope, &other.scope) {
            (Scope::Function(a), Scope::Function(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl fmt::Debug for Pass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// What a function pass knows besides its body, and where it reports.
#[non_exhaustive]
pub struct Context<'a> {
    /// The program's functions, globals and statements.
    pub decls: &'a Declarations,
    /// The function whose body it is.
    pub function: FuncId,
    /// The changes so far.
    pub rewrites: &'a mut Rewrites,
}

impl Context<'_> {
    /// Short for [`Rewrites::rewrote`].
    #[inline]
    pub fn rewrote(&mut self, stmt: Stmt, remark: impl Display) {
        self.rewrites.rewrote(stmt, remark);
    }
}

/// The changes that one application of a pass has made.
#[derive(Debug, Default)]
pub struct Rewrites {
    pub(crate) changed: bool,
    /// Whether other passes now know more, though the code is as it was.
    pub(crate) learned: bool,
    pub(crate) count: usize,
    /// Why the pass could not go on.
    pub(crate) failure: Option<String>,
    /// Present if remarks are wanted.
    pub(crate) remarks: Option<Vec<(Stmt, String)>>,
}

impl Rewrites {
    /// Reports one rewrite of a statement. The remark is formatted only if someone will read it, so
    /// pass `format_args!` rather than `format!`.
    #[inline]
    pub fn rewrote(&mut self, stmt: Stmt, remark: impl Display) {
        self.changed = true;
        self.count += 1;
        if let Some(remarks) = &mut self.remarks {
            remarks.push((stmt, remark.to_string()));
        }
    }

    /// Reports a change that belongs to no statement, such as a new order of the blocks.
    pub fn mark_changed(&mut self) {
        self.changed = true;
    }

    /// Reports that the pass cannot go on. The pipeline then ends with this message.
    pub fn fail(&mut self, message: impl Display) {
        self.failure.get_or_insert_with(|| message.to_string());
    }

    pub(crate) fn mark_learned(&mut self) {
        self.learned = true;
    }

    /// Whether anything has been reported.
    pub fn changed(&self) -> bool {
        self.changed
    }
}
