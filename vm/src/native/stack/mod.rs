//! The stack that machine code runs on, and the ways onto it and off it.
//!
//! The host [enters](enter) machine code at some depth of this stack. That code returns, or is
//! suspended in the [`gateway`]. The host may then enter more machine code further down, [`resume`]
//! the suspended code, or forget it.
//!
//! ```text
//! guard page | reserve | ... free ... | running code | suspended code | suspended code |
//!                      ^ limit
//! ```

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(target_arch = "x86_64")]
mod x86_64;

use std::ptr::NonNull;
use std::{io, iter};

use memmap2::MmapMut;
use rustix::mm::{MprotectFlags, mprotect};

use crate::memory::reserve;
#[cfg(target_arch = "aarch64")]
pub(super) use aarch64::{enter, gateway, resume};
#[cfg(target_arch = "x86_64")]
pub(super) use x86_64::{enter, gateway, resume};

/// No function's frame is larger, with all that a call from it adds.
pub(super) const MAX_FRAME: usize = 64 << 10;
/// A multiple of every page size.
const GUARD: usize = 64 << 10;
/// Below the limit there is room for a function that finds itself there or calls nothing, for a
/// stub, and for a signal handler of the embedder's.
const RESERVE: usize = 2 * MAX_FRAME + (128 << 10);
/// What the gateway saves below its frame record, rounded up.
const SAVED_BYTES: usize = 256;

pub(super) struct Stack {
    bytes: MmapMut,
}

/// Machine code that waits in the gateway, named by the gateway's frame record.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Suspended(NonNull<FrameRecord>);

/// What a frame pointer points to, on both architectures.
#[repr(C)]
struct FrameRecord {
    /// `None` in the code that the host entered.
    caller: Option<NonNull<FrameRecord>>,
    return_address: usize,
}

/// How machine code came back to the host, in two registers.
#[repr(C)]
pub(super) struct Comeback {
    /// What it returned, unless it is suspended.
    pub result: u64,
    pub suspended: Option<Suspended>,
}

impl Stack {
    /// Reserves room for `size` bytes of frames.
    pub(super) fn new(size: usize) -> io::Result<Self> {
        let size = GUARD + RESERVE + 2 * MAX_FRAME + size.next_multiple_of(GUARD);
        let mut bytes = reserve(size as u64)?;
        // SAFETY: the pages are this mapping's, and no reference to them is ever used.
        unsafe { mprotect(bytes.as_mut_ptr().cast(), GUARD, MprotectFlags::empty()) }?;
        Ok(Self { bytes })
    }

    pub(super) fn limit(&self) -> usize {
        self.bytes.as_ptr().addr() + GUARD + RESERVE
    }

    /// Where to enter machine code below the innermost that is suspended, if there is room.
    pub(super) fn top(&self, innermost: Option<Suspended>) -> Option<usize> {
        let top = match innermost {
            Some(Suspended(record)) => record.addr().get() - SAVED_BYTES,
            None => self.bytes.as_ptr_range().end.expose_provenance(),
        };
        (top >= self.limit() + 2 * MAX_FRAME).then_some(top)
    }
}

impl Suspended {
    /// The return addresses of its calls, innermost first. It must still be on the stack.
    pub(super) unsafe fn return_addresses(self) -> impl Iterator<Item = usize> {
        // SAFETY: all machine code keeps frame pointers, and `enter` ends their chain.
        let read = |record: NonNull<FrameRecord>| unsafe { record.read() };
        iter::successors(Some(read(self.0)), move |record| record.caller.map(read))
            .map(|record| record.return_address)
    }
}
