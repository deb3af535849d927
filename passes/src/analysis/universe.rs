//! Which facts an analysis keeps in its states.

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::ir::{Body, Var, VarData};

/// The variables that an analysis tracks from block to block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Universe {
    /// All of them, as in a textbook's table.
    All,
    /// Those with a source name, and the temporaries among the [crossing](Self::Crossing) ones.
    Named,
    /// Those that some block reads before it writes them. No value of any other, which is to say of
    /// most temporaries, crosses an edge.
    Crossing,
}

impl Universe {
    /// Whether each variable belongs.
    pub fn members(self, body: &Body) -> SecondaryMap<Var, bool> {
        let is_given = |var: &VarData| match self {
            Self::All => true,
            Self::Named => var.name.is_some(),
            Self::Crossing => false,
        };
        let mut members = SecondaryMap::with_capacity(body.locals.vars.len());
        body.locals.vars.iter().for_each(|(var, data)| members[var] = is_given(data));
        let mut written_in = vec![None; body.locals.vars.len()];
        for (block, data) in body.blocks() {
            let mut read = |var: Var, written_in: &[_]| {
                members[var] |= written_in[var.index()] != Some(block);
            };
            for inst in &data.insts {
                inst.for_each_use(|var| read(var, &written_in));
                inst.def().into_iter().for_each(|dest| written_in[dest.index()] = Some(block));
            }
            data.terminator.for_each_use(|var| read(var, &written_in));
        }
        members
    }
}
