//! Program graphs: one [model](Graph), the kinds that fill it, and the formats that show it.

mod dot;
mod json;
pub(crate) mod kinds;
pub(super) mod layout;
mod model;
mod panels;
mod svg;

pub(crate) use model::{
    Colour, EdgeKind, Graph, Node, NodeId, NodeKind, Orientation, Shape, Stroke,
};
