//! Emission of stack bytecode from the IR.
//!
//! Each block is regrouped into expression trees, so that a value used once stays on the operand
//! stack, where the fast engine's loader can see it and fuse it with its user.

mod assembler;
mod function;
mod locals;
mod switch;
#[cfg(test)]
mod tests;
mod trees;

use cranelift_entity::EntityRef;
use hashbrown::HashMap;
use rayon::prelude::*;
use weir_passes::ir::{self, Callee, Program, Signature};
use weir_vm::bytecode::{self, Module};

/// Fewer functions than this are not worth starting threads for.
const PARALLEL_FUNCTIONS: usize = 200;

/// The index of each signature that an indirect call uses.
type SignatureIndex<'a> = HashMap<&'a Signature, u32>;

/// Translates a verified program. Functions, globals and statements keep their numbers.
pub(crate) fn emit(program: &Program) -> Module {
    let decls = &program.decls;
    let mut module = Module::default();
    let signatures = index_signatures(program, &mut module.signatures);
    let emit_function = |index| {
        let id = ir::FuncId::new(index);
        let decl = &decls.functions[id];
        let mut function = bytecode::Function::default();
        function.name = decl.name.to_string();
        function.signature = decl.signature.clone();
        function.exported = decl.exported;
        function.code =
            program.bodies[id].as_ref().map(|body| function::emit(body, decls, &signatures));
        function
    };
    let indices = 0..decls.functions.len();
    module.functions = if indices.len() < PARALLEL_FUNCTIONS {
        indices.map(emit_function).collect()
    } else {
        indices.into_par_iter().map(emit_function).collect()
    };
    module.globals = decls.globals.values().map(global).collect();
    module.entry = decls.entry.map(ir::FuncId::as_u32);
    module.files = decls.files.values().map(ToString::to_string).collect();
    module.locations = decls.statements.values().map(location).collect();
    module
}

fn index_signatures<'a>(program: &'a Program, list: &mut Vec<Signature>) -> SignatureIndex<'a> {
    let mut index = SignatureIndex::new();
    for (_, call) in program.defined().flat_map(|(_, body)| body.calls()) {
        if let Callee::Indirect(_, signature) = &call.callee {
            index.entry(signature).or_insert_with(|| {
                list.push(signature.clone());
                list.len() as u32 - 1
            });
        }
    }
    index
}

fn global(data: &ir::GlobalData) -> bytecode::Global {
    let mut global = bytecode::Global::default();
    global.name = data.name.to_string();
    global.size = data.size;
    global.align = data.align;
    let nonzero = data.data.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    global.data = data.data[..nonzero].to_vec();
    global.relocations = data.relocations.iter().map(relocation).collect();
    global
}

fn relocation(relocation: &ir::Relocation) -> bytecode::Relocation {
    let symbol = match relocation.symbol {
        ir::Symbol::Global(global) => bytecode::Symbol::Global(global.as_u32()),
        ir::Symbol::Function(function) => bytecode::Symbol::Function(function.as_u32()),
    };
    bytecode::Relocation { offset: relocation.offset, symbol, addend: relocation.addend }
}

fn location(statement: &ir::Statement) -> bytecode::Location {
    let mut location = bytecode::Location::default();
    location.file = statement.file.as_u32();
    location.line = statement.line;
    location.column = statement.column;
    location.inlined =
        statement.inlined.as_ref().map(|from| (from.function.to_string(), from.call.as_u32()));
    location
}
