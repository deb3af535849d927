//! Programs that are built from the rules under test.

use std::cell::RefCell;

use hashbrown::HashMap;
use weir_passes::ir::text::{Printer, Style};
use weir_passes::ir::{Inst, Signature};
use weir_passes::rules::{RuleHandle, aimed_program};

use crate::Compiler;

/// Three-address code in which some of the rules apply, if any can be found.
pub(super) fn program(rules: &[RuleHandle], seed: u64) -> Option<String> {
    let known = RefCell::new(HashMap::<String, _>::new());
    aimed_program(rules, seed, &|name| {
        known.borrow_mut().entry_ref(name).or_insert_with(|| library_function(name)).clone()
    })
}

/// A function of the library that is written in C, if it only computes, as `abs` does.
fn library_function(name: &str) -> Option<(Signature, String)> {
    let source = format!("int {name}();\nint main(void) {{ return (long){name}; }}");
    let program = Compiler::new().source("library.c", source).lower().ok()?.program;
    let decls = &program.decls;
    let (id, body) = program.defined().find(|&(id, _)| *decls.functions[id].name == *name)?;
    let text = Printer::new(decls, Style::Brief).body(id, body).to_string();
    let only_computes = body.insts().map(|it| it.1).all(Inst::is_arithmetic);
    only_computes.then(|| (decls.functions[id].signature.clone(), text))
}
