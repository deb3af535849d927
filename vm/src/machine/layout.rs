//! Where objects lie: globals in memory, and slots in a frame.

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
    pub(super) fn new(start: u64, objects: impl Iterator<Item = (u32, u32)>, gap: u64) -> Self {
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
