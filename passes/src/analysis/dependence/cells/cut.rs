//! Cuts memory into the cells that dependences run through.
//!
//! Only what is written needs a cell. The exact writes to an object cut it into disjoint ranges,
//! and each write with a stride has a cell of its own, which may overlap others. A read depends on
//! every cell that it overlaps.

use std::ops::Range;

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use hashbrown::HashMap;

use crate::analysis::memory::points_to::area::{Area, ObjectId, Offsets, UNBOUNDED};

/// An object that would have more cells than this has one.
const MAX_CELLS: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell(u32);
entity_impl!(Cell, "cell");

pub(super) struct Cells {
    pub areas: PrimaryMap<Cell, Area>,
    of_object: HashMap<ObjectId, Range<usize>>,
}

impl Cells {
    pub(super) fn new(mut written: Vec<Area>) -> Self {
        written.sort_unstable();
        written.dedup();
        let mut cells = Self { areas: PrimaryMap::new(), of_object: HashMap::new() };
        for areas in written.chunk_by(|a, b| a.object == b.object) {
            let (first, object) = (cells.areas.len(), areas[0].object);
            if areas.len() > MAX_CELLS {
                cells.areas.push(Area::whole(object));
            } else {
                cells.areas.extend(pieces(areas));
            }
            cells.of_object.insert(object, first..cells.areas.len());
        }
        cells
    }

    pub(super) fn of(&self, object: ObjectId) -> impl Iterator<Item = Cell> + use<> {
        self.of_object.get(&object).cloned().unwrap_or_default().map(Cell::new)
    }

    pub(super) fn read_by(&self, area: Area) -> impl Iterator<Item = Cell> {
        self.of(area.object).filter(move |&cell| self.areas[cell].overlaps(area))
    }

    /// The cells that a write defines, and whether it covers each. `size` is that of the object.
    pub(super) fn written_by(&self, area: Area, size: u32) -> impl Iterator<Item = (Cell, bool)> {
        let covers_all = area.is_exact() && area.offsets.start <= 0 && area.end() >= size.into();
        let is_alone = self.of(area.object).count() == 1;
        self.read_by(area).filter_map(move |cell| {
            let own = self.areas[cell];
            let covers = covers_all || area.is_exact() && own.is_exact();
            (covers || is_alone || own == area).then_some((cell, covers))
        })
    }
}

/// The cells for the writes to one object.
fn pieces(written: &[Area]) -> Vec<Area> {
    let (exact, mut pieces): (Vec<Area>, Vec<Area>) = written.iter().partition(|it| it.is_exact());
    let mut bounds: Vec<_> = exact.iter().flat_map(|it| [it.offsets.start, it.end()]).collect();
    bounds.sort_unstable();
    bounds.dedup();
    let ranges = bounds.array_windows().filter(|[start, _]| *start < i32::MAX.into());
    let ranges = ranges.map(|&[start, end]| Area {
        object: written[0].object,
        offsets: Offsets::exactly(start),
        size: u32::try_from(end - start).unwrap_or(UNBOUNDED),
    });
    pieces.extend(ranges.filter(|&range| exact.iter().any(|area| area.overlaps(range))));
    pieces
}
