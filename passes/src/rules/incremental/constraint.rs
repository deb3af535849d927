//! Sets of bindings, as binary decision diagrams over the bits of the metavariables' codes.

use std::ops::Range;
use std::rc::Rc;

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable};
use hashbrown::HashMap;

/// Most entries of most matrices are constant, so those cost neither memory nor a call.
#[derive(Clone, Debug)]
pub(super) enum Constraint {
    Constant(bool),
    Diagram(Rc<Bdd>),
}

use Constraint::{Constant, Diagram};

/// Consecutive variables of a diagram that spell a number, from its highest bit down.
pub(super) type Field = Range<usize>;

impl From<Bdd> for Constraint {
    fn from(bdd: Bdd) -> Self {
        bdd.as_bool().map_or_else(|| Diagram(Rc::new(bdd)), Constant)
    }
}

impl Constraint {
    /// The constraint that a field, in diagrams of so many variables, holds one of these
    /// ascending numbers.
    pub(super) fn among(variables: usize, field: Field, numbers: &[u32]) -> Self {
        let mut nodes = Nodes::new(variables);
        let root = nodes.add_set(field, numbers);
        nodes.finish(root)
    }

    pub(super) fn is(&self, value: bool) -> bool {
        matches!(*self, Constant(constant) if constant == value)
    }

    /// Whether they have the same nodes. Equal constraints may differ in that.
    pub(super) fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Diagram(a), Diagram(b)) => a == b,
            (Constant(a), Constant(b)) => a == b,
            _ => false,
        }
    }

    /// The number of nodes.
    pub(super) fn size(&self) -> usize {
        if let Diagram(bdd) = self { bdd.size() } else { 0 }
    }

    pub(super) fn not(&self) -> Self {
        match self {
            Constant(value) => Constant(!value),
            Diagram(bdd) => bdd.not().into(),
        }
    }

    pub(super) fn and(&self, other: &Self) -> Self {
        self.combine(other, true, Bdd::and)
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        self.combine(other, false, Bdd::or)
    }

    /// Applies an operation for which the constant `unit` is the identity.
    fn combine(&self, other: &Self, unit: bool, operation: fn(&Bdd, &Bdd) -> Bdd) -> Self {
        match (self, other) {
            (Constant(value), rest) | (rest, Constant(value)) => {
                if *value == unit {
                    rest.clone()
                } else {
                    Constant(!unit)
                }
            }
            (Diagram(a), Diagram(b)) if Rc::ptr_eq(a, b) => self.clone(),
            (Diagram(a), Diagram(b)) => operation(a, b).into(),
        }
    }

    /// What is left when the first variables have these values. The cost is only that of copying
    /// what is left.
    pub(super) fn given(&self, prefix: &[bool]) -> Self {
        let Diagram(bdd) = self else { return self.clone() };
        let mut node = bdd.root_pointer();
        while !node.is_terminal()
            && let Some(&bit) = prefix.get(bdd.var_of(node).to_index())
        {
            node = branch(bdd, node, bit);
        }
        if let Some(value) = node.as_bool() {
            return Constant(value);
        }
        if node == bdd.root_pointer() {
            return self.clone();
        }
        let mut nodes = Nodes::new(bdd.num_vars().into());
        let root = nodes.add_copy(bdd, node, &mut HashMap::new());
        nodes.finish(root)
    }

    /// All values of some variables that satisfy it. It must depend on no others.
    pub(super) fn solutions(&self, variables: Field) -> Vec<Vec<bool>> {
        let Diagram(bdd) = self else {
            debug_assert!(
                self.is(false) || variables.is_empty(),
                "each sought metavariable is bound"
            );
            return Vec::from_iter(self.is(true).then(Vec::new));
        };
        let (mut solutions, mut stack) = (Vec::new(), vec![(bdd.root_pointer(), 0, false)]);
        let mut values = vec![false; variables.len() + 1];
        while let Some((node, depth, value)) = stack.pop() {
            values[depth] = value;
            if depth == variables.len() {
                solutions.push(values[1..].to_vec());
                continue;
            }
            let is_tested = bdd.var_of(node).to_index() == variables.start + depth;
            let next =
                |bit| (if is_tested { branch(bdd, node, bit) } else { node }, depth + 1, bit);
            stack.extend([false, true].map(next).into_iter().filter(|next| !next.0.is_zero()));
        }
        solutions
    }
}

impl PartialEq for Constraint {
    fn eq(&self, other: &Self) -> bool {
        self.is_identical(other)
            || matches!((self, other), (Diagram(a), Diagram(b)) if a.iff(b).is_true())
    }
}

/// The disjunction. Stops at the first that makes it true.
pub(super) fn any(constraints: impl Iterator<Item = Constraint>) -> Constraint {
    let mut any = Constraint::Constant(false);
    for constraint in constraints {
        any = any.or(&constraint);
        if any.is(true) {
            break;
        }
    }
    any
}

/// The lowest `width` bits of a number, from the highest down.
pub(super) fn bits(number: u32, width: usize) -> impl Iterator<Item = bool> {
    (0..width).rev().map(move |place| number >> place & 1 == 1)
}

fn branch(bdd: &Bdd, node: BddPointer, bit: bool) -> BddPointer {
    if bit { bdd.high_link_of(node) } else { bdd.low_link_of(node) }
}

/// A diagram that is being built, children first.
struct Nodes(Vec<BddNode>);

impl Nodes {
    fn new(variables: usize) -> Self {
        let mut nodes = Vec::with_capacity(2 + variables);
        nodes.extend([BddNode::mk_zero(variables as u16), BddNode::mk_one(variables as u16)]);
        Self(nodes)
    }

    fn add(&mut self, variable: BddVariable, low: BddPointer, high: BddPointer) -> BddPointer {
        if low == high {
            return low;
        }
        self.0.push(BddNode::mk_node(variable, low, high));
        BddPointer::from_index(self.0.len() - 1)
    }

    /// The numbers agree in the bits above the field.
    fn add_set(&mut self, field: Field, numbers: &[u32]) -> BddPointer {
        if numbers.is_empty() || field.is_empty() {
            return BddPointer::from_bool(!numbers.is_empty());
        }
        let rest = field.start + 1..field.end;
        let (low, high) = numbers.split_at(numbers.partition_point(|n| n >> rest.len() & 1 == 0));
        let (low, high) = (self.add_set(rest.clone(), low), self.add_set(rest, high));
        self.add(BddVariable::from_index(field.start), low, high)
    }

    fn add_copy(
        &mut self,
        bdd: &Bdd,
        node: BddPointer,
        copies: &mut HashMap<BddPointer, BddPointer>,
    ) -> BddPointer {
        if node.is_terminal() {
            return node;
        }
        if let Some(&copy) = copies.get(&node) {
            return copy;
        }
        let [low, high] =
            [false, true].map(|bit| self.add_copy(bdd, branch(bdd, node, bit), copies));
        let copy = self.add(bdd.var_of(node), low, high);
        copies.insert(node, copy);
        copy
    }

    fn finish(self, root: BddPointer) -> Constraint {
        match root.as_bool() {
            Some(value) => Constant(value),
            None => Bdd::from_nodes(&self.0).expect("children come before their parents").into(),
        }
    }
}
