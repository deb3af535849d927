//! Objects, pointers into them, and the bytes that an access may touch.

use cranelift_entity::entity_impl;
use weir_vm::library::description::State;

use crate::ir::{FuncId, GlobalId, Location, Slot};

/// Something that a pointer can point to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Object {
    /// All the objects that the analysis has given up telling apart.
    Pool,
    /// The memory of whoever calls the program.
    Outside,
    Global(GlobalId),
    Slot(FuncId, Slot),
    /// The blocks that a call allocates in one context, which has this number.
    Heap(FuncId, Location, u32),
    Function(FuncId),
    State(State),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ObjectId(u32);
entity_impl!(ObjectId, "object");

/// The numbers `start + k * stride`, for every integer `k`. A stride of zero leaves one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Offsets {
    pub start: i64,
    pub stride: u32,
}

impl Offsets {
    pub(crate) const ZERO: Self = Self { start: 0, stride: 0 };
    pub(crate) const ANY: Self = Self { start: 0, stride: 1 };

    /// No object is 2 GiB long, so larger numbers tell nothing.
    pub(crate) fn new(start: i64, stride: u64) -> Self {
        match (i32::try_from(start), u32::try_from(stride)) {
            (Ok(_), Ok(0)) => Self { start, stride: 0 },
            (Ok(_), Ok(stride)) => Self { start: start.rem_euclid(stride.into()), stride },
            _ => Self::ANY,
        }
    }

    pub(crate) fn exactly(offset: impl Into<i64>) -> Self {
        Self::new(offset.into(), 0)
    }

    /// Every sum of a number from each.
    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        if other == Self::ZERO || self == Self::ANY {
            return self;
        }
        Self::new(self.start + other.start, gcd(self.stride.into(), other.stride.into()))
    }

    /// The fewest that include both. Strides only shrink, so iteration ends.
    #[inline]
    pub(crate) fn join(self, other: Self) -> Self {
        if self == other || self == Self::ANY {
            return self;
        }
        let stride = gcd(self.stride.into(), other.stride.into());
        Self::new(self.start, gcd(stride, self.start.abs_diff(other.start)))
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Pointer {
    pub object: ObjectId,
    pub offsets: Offsets,
}

/// The size of an access that may go on to the end of its object.
pub(crate) const UNBOUNDED: u32 = u32::MAX;

/// `size` bytes at each of some offsets of an object.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Area {
    pub object: ObjectId,
    pub offsets: Offsets,
    pub size: u32,
}

impl Area {
    pub(crate) fn new(Pointer { object, offsets }: Pointer, size: u32) -> Self {
        if (1..=size).contains(&offsets.stride) {
            return Self::whole(object);
        }
        Self { object, offsets, size }
    }

    pub(crate) fn whole(object: ObjectId) -> Self {
        Self { object, offsets: Offsets::ANY, size: 1 }
    }

    pub(crate) fn is_exact(self) -> bool {
        self.offsets.stride == 0
    }

    /// The end of an exact area.
    pub(crate) fn end(self) -> i64 {
        self.offsets.start + i64::from(self.size)
    }

    /// Whether two areas of one object may share a byte.
    pub(crate) fn overlaps(self, other: Self) -> bool {
        match gcd(self.offsets.stride.into(), other.offsets.stride.into()) as i64 {
            0 => self.offsets.start < other.end() && other.offsets.start < self.end(),
            period => {
                let ahead = (other.offsets.start - self.offsets.start).rem_euclid(period);
                ahead < self.size.into() || period - ahead < other.size.into()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn areas_overlap_exactly_if_they_share_a_byte() {
        let shapes = (0..7).flat_map(|start| [0, 4, 6].map(|stride| Offsets::new(start, stride)));
        let areas: Vec<_> = shapes
            .flat_map(|offsets| [1, 3].map(|size| Area { object: ObjectId(0), offsets, size }))
            .collect();
        let has = |area: Area, byte: i64| {
            let starts = (-9..9).map(|k| area.offsets.start + k * i64::from(area.offsets.stride));
            starts.into_iter().any(|start| (start..start + i64::from(area.size)).contains(&byte))
        };
        for (&a, &b) in areas.iter().flat_map(|a| areas.iter().map(move |b| (a, b))) {
            assert_eq!(a.overlaps(b), (0..24).any(|byte| has(a, byte) && has(b, byte)));
        }
    }
}
