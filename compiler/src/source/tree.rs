//! A syntax tree of any language, reduced to what people are shown.

use std::fmt::{self, Display, Formatter};

/// Nodes deeper than this are indented no further, so that the text stays linear in size.
const MAX_INDENT: usize = 100;

/// The depth and text of each node, with every node before its children.
#[derive(Default)]
pub(crate) struct SyntaxTree(pub Vec<(usize, String)>);

impl SyntaxTree {
    /// Lists the trees below `roots`, given each node's text and children. A work list stands in
    /// for recursion, as chains can be long.
    pub(crate) fn unfold<N>(roots: Vec<N>, describe: impl Fn(N) -> (String, Vec<N>)) -> Self {
        let mut pending: Vec<_> = roots.into_iter().rev().map(|root| (root, 0)).collect();
        let mut nodes = Vec::new();
        while let Some((node, depth)) = pending.pop() {
            let (text, children) = describe(node);
            nodes.push((depth, text.trim_end().to_owned()));
            pending.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
        }
        Self(nodes)
    }
}

/// One node a line, indented.
impl Display for SyntaxTree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(depth, text)| {
            writeln!(f, "{:indent$}{text}", "", indent = 2 * depth.min(&MAX_INDENT))
        })
    }
}
