//! From verified bytecode to machine code, for one point at a time.
//!
//! - [`function`] translates what can be reached from the point into Cranelift's IR.
//! - [`glue`] makes the small functions that join machine code to the host.
//! - Calls go through a [`table`], so that code never changes once it is executable.
//! - A [`budget`] bounds the time and the memory that any module can take here.

mod budget;
mod emitter;
mod function;
mod glue;
mod table;

use std::sync::{Arc, LazyLock};

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context, ir};

use super::cache::Entry;
use super::stack::MAX_FRAME;
use crate::bytecode::Module;
use crate::fast::Point;
use crate::machine::Placement;
use crate::tiering::CodeOptions;
use budget::Budget;
use emitter::Emitter;
use table::Slot;
pub(super) use table::Table;

/// What each function's address is a multiple of.
pub(super) const ALIGN: usize = 64;
/// The least size of a page.
pub(super) const PAGE_SIZE: usize = 4096;
/// What a call adds to its caller's frame, at most: arguments, and the callee's frame record.
const CALL_BYTES: usize = 2 * budget::MAX_PARAMS * size_of::<u64>();

/// The code for one point, and the glue that it is the first to need. It can lie at any address.
pub(super) struct Batch {
    pub point: Point,
    /// The point's own code comes first.
    pub bytes: Vec<u8>,
    /// The calls that it makes, ascending.
    pub calls: Vec<CallSite>,
    /// Where each piece of glue begins.
    glue: Vec<(Slot, usize)>,
    /// The code holds addresses within this.
    pub table: Arc<Table>,
}

#[derive(Clone, Copy)]
pub(super) struct CallSite {
    pub return_offset: u32,
    pub pc: u32,
}

/// What all of a module's code is made from.
struct Program {
    module: Arc<Module>,
    options: CodeOptions,
    placement: Placement,
    table: Arc<Table>,
}

pub(super) struct Compiler {
    program: Program,
    budget: Budget,
    /// Cranelift's buffers.
    scratch: Option<Box<Context>>,
}

impl Compiler {
    /// A compiler for a verified module.
    pub(super) fn new(module: Arc<Module>, options: CodeOptions) -> Self {
        let (placement, table) = (Placement::new(&module, 0), Arc::new(Table::new(&module)));
        let budget = Budget::new(&module, options.max_memory);
        Self { program: Program { module, options, placement, table }, budget, scratch: None }
    }

    /// Gives back the memory that only compiling needs.
    pub(super) fn at_rest(self) -> Self {
        Self { scratch: None, ..self }
    }

    /// Compiles a point, unless that is beyond the budget.
    pub(super) fn compile(&mut self, point: Point) -> Option<Batch> {
        let (program, isa) = (&self.program, target().ok()?);
        let context = &mut **self.scratch.get_or_insert_with(|| Box::new(Context::new()));
        context.clear();
        let needs = self.budget.allow(&program.module, point.function, |allowance| {
            function::translate(Emitter::new(program, isa, &mut context.func), point, allowance)
        })?;
        let code = generate(context, isa)?;
        let (mut bytes, calls) = (code.code_buffer().to_vec(), call_sites(code));

        let mut glue = Vec::new();
        for slot in needs.into_iter().filter(|&slot| program.table.get(slot) == 0) {
            context.clear();
            glue::build(Emitter::new(program, isa, &mut context.func), slot);
            bytes.resize(bytes.len().next_multiple_of(ALIGN), 0);
            glue.push((slot, bytes.len()));
            bytes.extend(generate(context, isa)?.code_buffer());
        }
        self.budget.keep(bytes.len().next_multiple_of(PAGE_SIZE) + size_of_val(&calls[..]))?;
        Some(Batch { point, bytes, calls, glue, table: program.table.clone() })
    }

    /// Enters a batch in the table, now that it is executable at `address`.
    pub(super) fn link(&self, batch: &Batch, address: usize) -> Entry {
        let (table, function) = (&self.program.table, batch.point.function);
        batch.glue.iter().for_each(|&(slot, offset)| table.set(slot, address + offset));
        if batch.point.pc().is_some() {
            return Entry { start: address, code: 0 };
        }
        table.set(Slot::Function(function), address);
        Entry { start: table.get(Slot::Adapter(table.signature_of(function))), code: address }
    }
}

/// Cranelift for this processor, or why there is none.
pub(super) fn target() -> Result<&'static dyn TargetIsa, String> {
    static TARGET: LazyLock<Result<OwnedTargetIsa, String>> = LazyLock::new(|| {
        let mut flags = settings::builder();
        let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
        for (name, value) in [
            ("opt_level", "speed"),
            ("enable_verifier", verifies),
            ("preserve_frame_pointers", "true"),
            ("enable_pinned_reg", "true"),
            ("unwind_info", "false"),
        ] {
            flags.set(name, value).expect("Cranelift has this setting");
        }
        let mut isa = cranelift_native::builder()?;
        // A backtrace reads return addresses. Only AArch64 has this setting.
        _ = isa.set("sign_return_address", "false");
        isa.finish(settings::Flags::new(flags)).map_err(|error| error.to_string())
    });
    TARGET.as_deref().map_err(|problem| format!("Cranelift lacks this processor: {problem}"))
}

/// Has Cranelift compile the function in `context`. Its code must need no linking, and its frame
/// must fit the reserve of the stack.
fn generate<'a>(context: &'a mut Context, isa: &dyn TargetIsa) -> Option<&'a CompiledCode> {
    let code = match context.compile(isa, &mut ControlPlane::default()) {
        Ok(code) => code,
        Err(error) if cfg!(debug_assertions) => panic!("{error:?}"),
        Err(_) => return None,
    };
    let frame = code.buffer.frame_layout()?.frame_to_fp_offset as usize;
    let fits = frame + CALL_BYTES <= MAX_FRAME && code.buffer.alignment as usize <= ALIGN;
    (fits && code.buffer.relocs().is_empty()).then_some(code)
}

/// The calls that have a source location, which is the bytecode instruction behind them.
fn call_sites(code: &CompiledCode) -> Vec<CallSite> {
    let ranges = code.buffer.get_srclocs_sorted();
    let locate = |return_offset| {
        let range = ranges.get(ranges.partition_point(|range| range.end < return_offset))?;
        let is_known = range.start < return_offset && range.loc != ir::SourceLoc::default();
        is_known.then(|| CallSite { return_offset, pc: range.loc.bits() })
    };
    code.buffer.call_sites().filter_map(|call| locate(call.ret_addr)).collect()
}
