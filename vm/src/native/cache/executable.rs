//! Machine code in memory. Its pages are written first, and only then made executable and read-only.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use memmap2::{Mmap, MmapMut};

use crate::native::compile::{ALIGN, Batch, CallSite, PAGE_SIZE, Table};

/// A batch of code, in pages of its own.
pub(super) struct Executable {
    pages: Mmap,
    /// Where in the pages the code begins.
    start: usize,
    function: u32,
    calls: Box<[CallSite]>,
    /// Kept for as long as the code that reads it.
    _table: Arc<Table>,
}

impl Executable {
    pub(super) fn new(batch: &Batch) -> io::Result<Self> {
        // If all code began where a page does, it would crowd the same few lines of the cache.
        static TOTAL: AtomicUsize = AtomicUsize::new(0);
        let size = batch.bytes.len().next_multiple_of(ALIGN);
        let slack = size.next_multiple_of(PAGE_SIZE) - size;
        let start = TOTAL.fetch_add(size, Relaxed) % (slack + ALIGN);
        let mut pages = MmapMut::map_anon(start + size)?;
        pages[start..][..batch.bytes.len()].copy_from_slice(&batch.bytes);
        let pages = pages.make_exec()?;
        make_visible(&pages)?;
        Ok(Self {
            pages,
            start,
            function: batch.point.function,
            calls: batch.calls[..].into(),
            _table: batch.table.clone(),
        })
    }

    pub(super) fn address(&self) -> usize {
        self.pages.as_ptr().expose_provenance() + self.start
    }

    /// The function and instruction of the call that returns to `address`.
    pub(super) fn call_at(&self, address: usize) -> Option<(u32, u32)> {
        let offset = u32::try_from(address - self.address()).ok()?;
        let index = self.calls.binary_search_by_key(&offset, |call| call.return_offset).ok()?;
        Some((self.function, self.calls[index].pc))
    }
}

/// Says why the system gives no executable memory, if it does not.
pub(in crate::native) fn check_executable_memory() -> Result<(), String> {
    let mapped = MmapMut::map_anon(1).and_then(MmapMut::make_exec);
    let visible = mapped.and_then(|pages| make_visible(&pages));
    visible.map_err(|error| format!("the system refuses executable memory: {error}"))
}

/// x86-64 fetches instructions as they were last written.
#[cfg(target_arch = "x86_64")]
fn make_visible(_: &[u8]) -> io::Result<()> {
    Ok(())
}

/// Brings the instruction caches up to date, and has every thread discard what it has fetched.
#[cfg(target_arch = "aarch64")]
fn make_visible(code: &[u8]) -> io::Result<()> {
    unsafe extern "C" {
        fn __clear_cache(start: *const u8, end: *const u8);
    }
    let range = code.as_ptr_range();
    // SAFETY: the range is mapped, and its contents stay as they are.
    unsafe { __clear_cache(range.start, range.end) };
    #[cfg(target_os = "linux")]
    {
        use rustix::thread::{MembarrierCommand, membarrier};
        membarrier(MembarrierCommand::RegisterPrivateExpeditedSyncCore)?;
        membarrier(MembarrierCommand::PrivateExpeditedSyncCore)?;
    }
    Ok(())
}
