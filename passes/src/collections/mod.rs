//! Containers keyed by ids that keep analyses near-linear on huge functions.

mod compact;
mod gather;
mod groups;
mod id_set;
mod set_family;
mod shared_map;
mod union_find;

pub(crate) use compact::compact;
pub(crate) use gather::gather;
// Shared with `weir-compiler`, and no part of the stable interface.
#[doc(hidden)]
pub use groups::Groups;
pub use id_set::IdSet;
pub(crate) use set_family::SetFamily;
pub(crate) use shared_map::SharedMap;
pub(crate) use union_find::UnionFind;

pub(crate) fn sort_distinct<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
}
