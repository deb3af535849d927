//! What the branches above have shown of how two integers compare, such as `i < n` or `p != 0`.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::collections::SharedMap;
use crate::ir::{BinOp, Body, Comparison, InstKind, Operand, TerminatorKind, Var};

/// An assignment forgets each pair that its variable is in, so one is in no more than this many.
const MAX_PAIRS: usize = 16;

/// By pair of operands, the outcomes that are ruled out.
pub(super) type Excluded = SharedMap<u8>;

/// The pairs of operands that a function compares more than once.
pub(super) struct Orders {
    pairs: HashMap<(Operand, Operand), u32>,
    of_var: SecondaryMap<Var, SmallVec<[u32; 2]>>,
}

/// Two integers are equal, or else less or greater as signed and, apart from that, as unsigned. Each
/// of those five outcomes has a bit. This gives those in which a test holds.
fn outcomes(op: BinOp) -> u8 {
    const EQUAL: u8 = 0b1_0000;
    match op {
        BinOp::Lt => 0b0011,
        BinOp::Gt => 0b1100,
        BinOp::LtU => 0b0101,
        BinOp::GtU => 0b1010,
        BinOp::Ne => 0b1111,
        BinOp::Le => EQUAL | outcomes(BinOp::Lt),
        BinOp::Ge => EQUAL | outcomes(BinOp::Gt),
        BinOp::LeU => EQUAL | outcomes(BinOp::LtU),
        BinOp::GeU => EQUAL | outcomes(BinOp::GtU),
        _ => EQUAL,
    }
}

fn in_order(test: Comparison) -> Comparison {
    if test.lhs <= test.rhs { test } else { test.swapped() }
}

impl Orders {
    pub(super) fn of(body: &Body) -> Self {
        let computed = body.insts().filter_map(|(_, inst)| match inst.kind {
            InstKind::Assign(_, value) => Comparison::from_rvalue(value),
            _ => None,
        });
        let tested = body.blocks().values().filter_map(|block| match block.terminator.kind {
            TerminatorKind::Branch(test, ..) => Some(test),
            _ => None,
        });
        let mut orders = Self { pairs: HashMap::new(), of_var: SecondaryMap::new() };
        let mut counts = HashMap::<_, u32>::new();
        for Comparison { lhs, rhs, .. } in
            tested.chain(computed).filter(|it| it.ty.is_int()).map(in_order)
        {
            let (count, vars) =
                (counts.entry((lhs, rhs)).or_default(), [lhs, rhs].map(Operand::as_var));
            *count += 1;
            if *count == 2 && vars.iter().flatten().all(|&it| orders.of_var[it].len() < MAX_PAIRS) {
                let pair = orders.pairs.len() as u32;
                orders.pairs.insert((lhs, rhs), pair);
                vars.into_iter().flatten().for_each(|var| orders.of_var[var].push(pair));
            }
        }
        orders
    }

    /// The pair that a test is about, and the outcomes in which it holds.
    fn find(&self, test: Comparison) -> Option<(usize, u8)> {
        let Comparison { op, lhs, rhs, .. } = in_order(test);
        Some((*self.pairs.get(&(lhs, rhs))? as usize, outcomes(op)))
    }

    pub(super) fn may_hold(&self, state: &Excluded, test: Comparison) -> bool {
        self.find(test).is_none_or(|(pair, outcomes)| outcomes & !state.get(pair) != 0)
    }

    pub(super) fn assume(&self, state: &mut Excluded, test: Comparison) {
        if let Some((pair, outcomes)) = self.find(test) {
            state.set(pair, state.get(pair) | !outcomes);
        }
    }

    #[inline]
    pub(super) fn forget(&self, state: &mut Excluded, var: Var) {
        self.of_var[var].iter().for_each(|&pair| _ = state.set(pair as usize, 0));
    }
}
