//! Finds what the source calls the functions, parameters and objects of a [`Subject`], and back.

use std::sync::Arc;

use weir_passes::analysis::memory::Root;
use weir_passes::ir::{
    Body, Declarations, FuncId, GlobalId, InstKind, Operand, StatementKind, Stmt,
};

use super::subject::{Subject, outermost_call};
use super::text::suggestion;
use crate::driver::Language;

/// A name that no function of the program has.
#[derive(Debug, thiserror::Error)]
#[error("the program defines no function `{name}`{hint}")]
pub(crate) struct UnknownFunction {
    name: String,
    hint: String,
}

impl Subject {
    /// Whether it is in C or the textbook language.
    pub(crate) fn has_source(&self) -> bool {
        self.language != Language::Tac
    }

    pub(crate) fn assignment_sign(&self) -> &'static str {
        if self.is_textbook() { ":=" } else { "=" }
    }

    /// The head of a defined function.
    pub(crate) fn head(&self, function: FuncId) -> Stmt {
        head_of(&self.program.decls, self.start(function))
    }

    /// The name of the user's file that defines a global.
    pub(crate) fn home(&self, global: GlobalId) -> Option<&Arc<str>> {
        self.program.decls.globals[global].file.as_ref().filter(|it| !self.built_in.contains(*it))
    }

    /// Whether a global is a variable of the user's.
    pub(crate) fn is_variable(&self, global: GlobalId) -> bool {
        let data = &self.program.decls.globals[global];
        !data.constant && !data.file.as_ref().is_some_and(|file| self.built_in.contains(file))
    }

    /// The name of the slot or global that starts at an address.
    pub(crate) fn name_at<'a>(&'a self, body: &'a Body, address: Operand) -> Option<&'a str> {
        match address {
            Operand::Slot(slot, 0) => body.locals.slots[slot].name.as_deref(),
            Operand::Global(global, 0) => Some(&self.program.decls.globals[global].name),
            _ => None,
        }
    }

    /// The name and size of the user's variable that starts at an address.
    pub(crate) fn object<'a>(&'a self, body: &'a Body, address: Operand) -> Option<(&'a str, u32)> {
        let size = match address {
            Operand::Slot(slot, _) => body.locals.slots[slot].size,
            Operand::Global(id, _) if self.is_variable(id) => self.program.decls.globals[id].size,
            _ => return None,
        };
        Some((self.name_at(body, address)?, size))
    }

    /// What tables and graphs call a root. Constants and the library's variables have no name there.
    pub(crate) fn name_of(&self, body: &Body, root: Root) -> Option<String> {
        Some(match root {
            Root::Parameter(index) => {
                format!("*{}", parameter_name(body, index as usize).unwrap_or("?"))
            }
            Root::Block(_) | Root::Unknown => "*?".into(),
            _ => self.object(body, root.address()?)?.0.into(),
        })
    }

    /// The string literal at an address, in quotes.
    pub(crate) fn string(&self, address: Operand) -> Option<String> {
        let Operand::Global(global, 0) = address else { return None };
        let data = &self.program.decls.globals[global];
        let bytes = data.data.strip_suffix(&[0]).unwrap_or(&data.data);
        (data.constant && &*data.name == "string").then(|| format!("\"{}\"", bytes.escape_ascii()))
    }

    /// The functions of this name, or else all of the user's, in source order.
    pub(crate) fn functions(&self, name: Option<&str>) -> Result<Vec<FuncId>, UnknownFunction> {
        let is_wanted =
            |&id: &FuncId| name.map_or_else(|| self.is_users(id), |name| self.name(id) == name);
        let mut found: Vec<_> = self.program.defined().map(|it| it.0).filter(is_wanted).collect();
        found.sort_by_key(|&id| self.start(id));
        match name {
            Some(name) if found.is_empty() => Err(self.unknown(name)),
            _ => Ok(found),
        }
    }

    /// The functions of any of these names, or with no name all of the user's, in source order.
    pub(crate) fn functions_among(&self, names: &[String]) -> Result<Vec<FuncId>, UnknownFunction> {
        let mut found = if names.is_empty() { self.functions(None)? } else { Vec::new() };
        for name in names {
            found.extend(self.functions(Some(name))?);
        }
        found.sort_by_key(|&id| (self.start(id), id));
        found.dedup();
        Ok(found)
    }

    pub(crate) fn unknown(&self, name: &str) -> UnknownFunction {
        let names: Vec<_> = self.program.defined().map(|(id, _)| self.name(id)).collect();
        UnknownFunction { name: name.into(), hint: suggestion(name, &names) }
    }
}

/// The head of the function that has a statement's code. It is numbered just before the others.
pub(super) fn head_of(decls: &Declarations, stmt: Stmt) -> Stmt {
    let mut earlier = (0..=outermost_call(decls, stmt).as_u32()).rev().map(Stmt::from_u32);
    earlier
        .find(|&it| decls.statements[it].kind == StatementKind::Head)
        .unwrap_or(Stmt::from_u32(0))
}

/// The name of a parameter, which is that of its slot if its address is taken.
pub(super) fn parameter_name(body: &Body, index: usize) -> Option<&str> {
    let param = *body.locals.params.get(index)?;
    body.locals.vars[param].name.as_deref().or_else(|| {
        body[body.entry()].insts.iter().find_map(|inst| match inst.kind {
            InstKind::Store(_, to, value) if value == param.into() => match to.base {
                Operand::Slot(slot, 0) => body.locals.slots[slot].name.as_deref(),
                _ => None,
            },
            _ => None,
        })
    })
}
