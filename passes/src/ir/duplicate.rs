//! Copies of blocks, for the passes that duplicate code.

use hashbrown::HashMap;

use super::body::Body;
use super::ids::Block;
use super::inst::{BlockData, Operand};

impl Body {
    /// A copy of a block. Variables for which `is_crossing` does not hold get fresh ones, so that
    /// temporaries stay assigned once. Variables beyond its end are newer temporaries.
    pub(crate) fn duplicate(&mut self, block: Block, is_crossing: &[bool]) -> BlockData {
        let mut copy = self[block].clone();
        let mut fresh = HashMap::new();
        let rename = |operand: &mut Operand, fresh: &HashMap<_, _>| {
            if let Operand::Var(var) = operand {
                *var = fresh.get(var).copied().unwrap_or(*var);
            }
        };
        for inst in &mut copy.insts {
            inst.for_each_operand_mut(|operand| rename(operand, &fresh));
            if let Some(dest) = inst.def_mut()
                && is_crossing.get(dest.as_u32() as usize) != Some(&true)
            {
                *dest = *fresh.entry(*dest).or_insert_with(|| self.locals.add_like(*dest));
            }
        }
        copy.terminator.for_each_operand_mut(|operand| rename(operand, &fresh));
        copy
    }
}
