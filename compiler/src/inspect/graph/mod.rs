//! Program graphs: one [model](Graph), the kinds that fill it, and the formats that show it.

mod dot;
mod json;
pub(crate) mod kinds;
pub(super) mod layout;
mod model;
mod picture;
mod svg;

pub(crate) use model::{Colour, EdgeKind, Flow, Graph, Node, NodeId, NodeKind, Shape, Stroke};
