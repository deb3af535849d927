//! Finds the code that constant conditions rule out.
//!
//! gcc drops such code at every level, so programs name functions there that nothing defines, as in
//! `if (sizeof(long) * 8 == 32) narrow_version();`.

use std::mem;

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_passes::ir::{
    Block, BlockData, Body, InstKind, Operand, Rvalue, TerminatorKind, Value, Var,
};

/// The blocks that control can reach, given that a test of constants goes one way.
pub(super) fn reachable_blocks(body: &Body) -> SecondaryMap<Block, bool> {
    let mut is_reachable = SecondaryMap::<Block, bool>::new();
    let mut pending = vec![body.entry()];
    while let Some(block) = pending.pop() {
        if !mem::replace(&mut is_reachable[block], true) {
            match decided_successor(&body[block]) {
                Some(successor) => pending.push(successor),
                None => pending.extend(body[block].terminator.kind.targets()),
            }
        }
    }
    is_reachable
}

/// Where a block goes, if it computes its own test from constants alone.
fn decided_successor(block: &BlockData) -> Option<Block> {
    let mut constants = Constants::default();
    for inst in &block.insts {
        let value = match inst.kind {
            InstKind::Assign(_, value) => constants.evaluate(value),
            _ => None,
        };
        constants.0.extend(inst.def().map(|dest| (dest, value)));
    }
    match &block.terminator.kind {
        TerminatorKind::Branch(test, then, otherwise) => {
            let holds = constants.evaluate(test.to_rvalue())?.bits() != 0;
            Some(if holds { *then } else { *otherwise })
        }
        TerminatorKind::Switch(operand, cases, default) => {
            let value = constants.get(*operand)?.as_int()?;
            Some(cases.iter().find(|case| case.0 == value).map_or(*default, |case| case.1))
        }
        _ => None,
    }
}

/// The value last given to each variable, if it is a constant.
#[derive(Default)]
struct Constants(HashMap<Var, Option<Value>>);

impl Constants {
    fn get(&self, operand: Operand) -> Option<Value> {
        operand.as_const().or_else(|| *self.0.get(&operand.as_var()?)?)
    }

    fn evaluate(&self, value: Rvalue) -> Option<Value> {
        match value {
            Rvalue::Copy(a) => self.get(a),
            Rvalue::Unary(op, _, a) => op.eval(self.get(a)?),
            Rvalue::Binary(op, _, a, b) => op.eval(self.get(a)?, self.get(b)?),
            _ => None,
        }
    }
}
