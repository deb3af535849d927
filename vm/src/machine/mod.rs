//! The state of a running program that does not depend on the engine, and the operations on it that
//! the engines share.

mod imports;
mod intrinsics;
mod jumps;
mod layout;
mod stack;

use std::fmt;

pub(crate) use imports::HostFunction;
use imports::Imports;
pub(crate) use intrinsics::BYTES_PER_FUEL;
pub(crate) use jumps::Landing;
use jumps::Landings;
pub(crate) use layout::{Layout, Placement};
pub(crate) use stack::Stack;

use crate::bytecode::{Code, Module, Symbol};
use crate::environment::Environment;
use crate::error::Error;
use crate::library;
use crate::memory::{Anchor, FUNCTION_BASE, Memory, NULL_GUARD};
use crate::meter::Meter;
use crate::scalar::Signature;
use crate::trap::{Stop, TrapKind};

const DEFAULT_MAX_MEMORY: u64 = 4 << 30;
const MAX_GUEST_STACK: u64 = 32 << 20;
const MAX_CALL_STACK: u64 = 128 << 20;
/// Under a small memory limit, each of the two stacks takes one part in this many.
const STACK_SHARE: u64 = 8;
/// The alignment of the heap, and of what `stack_alloc` gives.
const BLOCK_ALIGN: u64 = 16;
/// How many locals a call may clear without paying fuel for them.
const FREE_LOCALS: usize = 1024;

/// What a machine is made from, apart from the module.
#[derive(Default)]
pub(crate) struct Setup {
    pub environment: Environment,
    pub host_functions: Vec<HostFunction>,
    pub max_memory: Option<u64>,
    pub fuel: Option<u64>,
    /// Unused bytes after each global and stack object, which catch a stray address.
    pub gap: u64,
    /// Whether memory logs its events from the start.
    pub logged: bool,
}

/// A loaded program, without its code and its active calls, which are the engine's.
pub(crate) struct Machine {
    pub memory: Memory,
    pub stack: Stack,
    pub meter: Meter,
    pub library: library::State,
    pub placement: Placement,
    /// That of the memory which the machine was made with.
    anchor: Anchor,
    imports: Imports,
    landings: Landings,
    call_stack_size: usize,
    gap: u64,
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine").finish_non_exhaustive()
    }
}

impl Machine {
    /// Loads a verified module.
    pub(crate) fn new(module: &Module, setup: Setup) -> Result<Self, Error> {
        let imports = Imports::resolve(module, setup.host_functions)?;
        let limit = setup.max_memory.unwrap_or(DEFAULT_MAX_MEMORY);
        let call_stack_size = MAX_CALL_STACK.min(limit / STACK_SHARE);
        let guest_stack_size = MAX_GUEST_STACK.min(limit / STACK_SHARE);

        let placement = Placement::new(module, setup.gap);
        let globals = &placement.globals;
        let heap_start = (globals.size + guest_stack_size + 1).next_multiple_of(BLOCK_ALIGN);
        let needed = heap_start - NULL_GUARD + call_stack_size;
        let heap_size = limit.checked_sub(needed).ok_or(Error::MemoryLimit { needed, limit })?;
        let mut memory = Memory::new(heap_start, heap_start.saturating_add(heap_size))
            .map_err(Error::Reservation)?;
        memory.prefer_huge_pages(NULL_GUARD..globals.size);
        memory.prefer_huge_pages(heap_start..u64::MAX);
        initialize_globals(module, &globals.offsets, &mut memory)
            .expect("verified data lies within its global");
        memory.set_logged(setup.logged);

        let landings = Landings::new(memory.ledger());
        Ok(Self {
            library: library::State::new(setup.environment, &mut memory)
                .map_err(Error::Environment)?,
            anchor: memory.anchor(),
            memory,
            stack: Stack::new(globals.size, heap_start),
            meter: Meter::new(setup.fuel),
            placement,
            imports,
            landings,
            call_stack_size: call_stack_size as usize,
            gap: setup.gap,
        })
    }

    #[inline]
    pub(crate) fn global_address(&self, global: u32) -> u64 {
        self.placement.globals.offsets[global as usize]
    }

    /// Where a function's slots lie in its part of the guest's stack.
    #[inline]
    pub(crate) fn frame(&self, function: u32) -> &Layout {
        &self.placement.frames[function as usize]
    }

    #[cfg_attr(not(native_engine), allow(dead_code))]
    pub(crate) fn has_gaps(&self) -> bool {
        self.gap > 0
    }

    /// Must pass before code runs, whenever the embedder has had the memory in hand.
    pub(crate) fn check_memory_is_own(&self) -> Result<(), Stop> {
        let message = "the host has replaced the instance's memory with another's";
        let is_own = self.anchor.holds(&self.memory);
        if is_own { Ok(()) } else { Err(Stop::trap_with(TrapKind::Host, message)) }
    }

    /// Forgets all active calls, however they ended.
    pub(crate) fn end_all_calls(&mut self) {
        self.stack.clear();
        self.forget_jumps(0);
    }

    /// The bytes of the globals, and the most that the stack and the ledger have held.
    pub(crate) fn peak_memory(&self) -> u64 {
        self.stack.limit() - NULL_GUARD + self.stack.peak() + self.memory.ledger().peak()
    }

    /// The bytes that an engine may use for locals, operands and return addresses.
    pub(crate) fn call_stack_size(&self) -> usize {
        self.call_stack_size
    }
}

/// The fuel that a call pays for clearing the locals. A few are free, since the instructions of the
/// call and the return cover them.
pub(crate) fn fuel_for_locals(code: &Code) -> u64 {
    code.locals.len().saturating_sub(FREE_LOCALS) as u64
}

/// The function that an indirect call with this signature enters through `pointer`.
pub(crate) fn indirect_callee(
    module: &Module,
    pointer: u64,
    call: &Signature,
) -> Result<u32, Stop> {
    let index = u32::try_from(pointer.wrapping_sub(FUNCTION_BASE)).ok();
    let callee = index.and_then(|index| module.functions.get(index as usize));
    let problem = match index.zip(callee) {
        Some((index, callee)) if callee.signature.accepts(call) => return Ok(index),
        Some((_, callee)) => {
            format!("`{}` is {}, but is called as {call}", callee.name, callee.signature)
        }
        None if pointer == 0 => "the function pointer is null".into(),
        None => format!("{pointer:#x} is not the address of a function"),
    };
    Err(Stop::trap_with(TrapKind::BadIndirectCall, format!("bad indirect call: {problem}")))
}

fn initialize_globals(module: &Module, addresses: &[u64], memory: &mut Memory) -> Result<(), Stop> {
    for (global, &address) in module.globals.iter().zip(addresses) {
        memory.write(address, &global.data)?;
        for relocation in &global.relocations {
            let target = match relocation.symbol {
                Symbol::Global(global) => addresses[global as usize],
                Symbol::Function(function) => FUNCTION_BASE + u64::from(function),
            };
            let pointer = target.wrapping_add_signed(relocation.addend);
            memory.write(address + u64::from(relocation.offset), &pointer.to_le_bytes())?;
        }
    }
    Ok(())
}
