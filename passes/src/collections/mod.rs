//! Containers keyed by ids that keep analyses near-linear on huge functions.

mod groups;
mod id_set;
mod shared_map;

pub use groups::Groups;
pub use id_set::IdSet;
pub use shared_map::SharedMap;
