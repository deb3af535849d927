//! The two things that a pass is applied to: one function, or the whole program.

use std::sync::Arc;

use super::report::Snapshot;
use crate::ir::text::{Printer, Style, print};
use crate::ir::{Body, Declarations, FuncId, Program, VerifyError, verify, verify_body};
use crate::pass::{Context, Pass, Rewrites, Scope};

pub(super) trait Subject {
    /// Runs a pass, which must be of the matching scope.
    fn run(&mut self, pass: &Pass, rewrites: &mut Rewrites);
    fn verify(&self) -> Result<(), VerifyError>;
    fn text(&self) -> String;
    fn snapshot(&self) -> Snapshot;
    fn function(&self) -> Option<(FuncId, Arc<str>)>;
    fn bodies(&self) -> impl Iterator<Item = &Body>;
}

pub(super) struct Function<'a> {
    pub(super) decls: &'a Declarations,
    pub(super) id: FuncId,
    pub(super) body: &'a mut Body,
}

impl Subject for Function<'_> {
    fn run(&mut self, pass: &Pass, rewrites: &mut Rewrites) {
        if let Scope::Function(run) = &pass.scope {
            run(self.body, &mut Context { decls: self.decls, function: self.id, rewrites });
        }
    }

    fn verify(&self) -> Result<(), VerifyError> {
        verify_body(self.decls, self.id, self.body)
    }

    fn text(&self) -> String {
        Printer::new(self.decls, Style::Brief).body(self.id, self.body).to_string()
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot::Body(Box::new(self.body.clone()))
    }

    fn function(&self) -> Option<(FuncId, Arc<str>)> {
        Some((self.id, Arc::clone(&self.decls.functions[self.id].name)))
    }

    fn bodies(&self) -> impl Iterator<Item = &Body> {
        std::iter::once(&*self.body)
    }
}

impl Subject for Program {
    fn run(&mut self, pass: &Pass, rewrites: &mut Rewrites) {
        if let Scope::Program(run) = &pass.scope {
            run(self, rewrites);
        }
    }

    fn verify(&self) -> Result<(), VerifyError> {
        verify(self)
    }

    fn text(&self) -> String {
        print(self, Style::Brief)
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot::Program(Box::new(self.clone()))
    }

    fn function(&self) -> Option<(FuncId, Arc<str>)> {
        None
    }

    fn bodies(&self) -> impl Iterator<Item = &Body> {
        self.defined().map(|(_, body)| body)
    }
}
