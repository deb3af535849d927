//! `malloc` and its relatives.

use super::Table;
use crate::library::errno::{Errno, Failure, Fallible};
use crate::library::function::functions;
use crate::library::host::{Host, Trapping};
use crate::memory::Event;
use crate::scalar::Access;

pub(super) const FUNCTIONS: Table = functions! {
    malloc(host, size: u64) -> Fallible<u64> { gives: Block } = host.allocate(size);
    free(host, block: Freed) -> Trapping<()> = free(host, block);
    calloc(host, count: u64, size: u64) -> Fallible<u64> { gives: Block } =
        allocate_zeroed(host, count.saturating_mul(size));
    realloc(host, block: Freed, size: u64) -> Fallible<u64> { gives: FirstOrBlock } =
        reallocate(host, block, size);
    reallocarray(host, block: Freed, count: u64, size: u64) -> Fallible<u64>
        { gives: FirstOrBlock } = reallocate(host, block, count.saturating_mul(size));
    aligned_alloc | memalign(host, align: u64, size: u64) -> Fallible<u64> { gives: Block } =
        allocate_aligned(host, align, size);
    posix_memalign(host, result: NewBlock, align: u64, size: u64) -> Trapping<i32> =
        posix_memalign(host, result, align, size);
    malloc_usable_size(host, block: u64) -> Trapping<u64> { states: &[Machine] } =
        if block == 0 { Ok(0) } else { host.state.heap.size_of(block) };
};

#[inline]
pub(super) fn free(host: &mut Host, block: u64) -> Trapping<()> {
    if block == 0 { Ok(()) } else { host.state.heap.free(&host.memory, block) }
}

fn allocate_zeroed(host: &mut Host, size: u64) -> Fallible<u64> {
    // What the heap gains is zero already, and costs no memory as long as it is left alone.
    let old_end = host.memory.end();
    let address = host.allocate(size)?;
    host.memory.fill(address, 0, size.min(old_end.saturating_sub(address)))?;
    host.memory.note(Event::Write { address, size });
    Ok(address)
}

pub(super) fn reallocate(host: &mut Host, block: u64, size: u64) -> Fallible<u64> {
    if block == 0 {
        return host.allocate(size);
    }
    if size == 0 {
        free(host, block)?;
        return Ok(0);
    }
    let old_size = host.state.heap.size_of(block)?;
    if host.state.heap.resize(&mut host.memory, block, old_size, size) {
        return Ok(block);
    }
    let moved = match host.allocate(size) {
        // Programs count on being able to shrink a block.
        Err(Failure::Errno(_)) if size <= old_size => return Ok(block),
        moved => moved?,
    };
    host.copy(moved, block, size.min(old_size))?;
    free(host, block)?;
    Ok(moved)
}

fn allocate_aligned(host: &mut Host, align: u64, size: u64) -> Fallible<u64> {
    let align = align.checked_next_power_of_two().ok_or(Errno::EINVAL)?;
    Ok(host.state.heap.allocate(&mut host.memory, size, align).ok_or(Errno::ENOMEM)?)
}

fn posix_memalign(host: &mut Host, result: u64, align: u64, size: u64) -> Trapping<i32> {
    if !align.is_power_of_two() || align < Access::I64.size().into() {
        return Ok(Errno::EINVAL.0);
    }
    match allocate_aligned(host, align, size) {
        Ok(block) => host.memory.store(Access::I64, result, block).map(|()| 0),
        Err(Failure::Errno(errno)) => Ok(errno.0),
        Err(Failure::Stop(stop)) => Err(stop),
    }
}
