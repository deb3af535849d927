//! Where objects lie: globals in memory, and slots in a frame.

use crate::bytecode::Module;
use crate::memory::NULL_GUARD;

/// Where all of a module's objects lie.
#[derive(Debug)]
pub(crate) struct Placement {
    /// The offsets are addresses, and the guest's stack ends where the size does.
    pub globals: Layout,
    /// The slots of each function.
    pub frames: Vec<Layout>,
}

impl Placement {
    /// Leaves `gap` bytes after each object.
    pub(crate) fn new(module: &Module, gap: u64) -> Self {
        let globals = module.globals.iter().map(|global| (global.size, global.align));
        let frames = module.functions.iter().map(|function| {
            let slots = function.code.iter().flat_map(|code| &code.slots);
            Layout::new(0, slots.map(|slot| (slot.size, slot.align)), gap)
        });
        Self { globals: Layout::new(NULL_GUARD, globals, gap), frames: frames.collect() }
    }
}

/// The places of several objects, measured from a common base.
#[derive(Debug, Default)]
pub(crate) struct Layout {
    pub offsets: Vec<u64>,
    pub size: u64,
    /// What the base must be a multiple of.
    pub align: u64,
}

impl Layout {
    /// Places objects, given as size and alignment, in order from `start`, leaving `gap` bytes
    /// after each.
    fn new(start: u64, objects: impl Iterator<Item = (u32, u32)>, gap: u64) -> Self {
        let mut layout = Self { offsets: Vec::new(), size: start, align: 1 };
        for (size, align) in objects {
            let offset = layout.size.next_multiple_of(align.into());
            layout.offsets.push(offset);
            // Even an empty object has an address of its own.
            layout.size = offset + u64::from(size.max(1)) + gap;
            layout.align = layout.align.max(align.into());
        }
        layout
    }
}
