//! Renaming and removing variables and slots.

use cranelift_entity::EntityRef;

use crate::collections::compact;
use crate::ir::{Body, Operand, Slot, Var};

impl Body {
    /// Removes the variables and slots that nothing mentions, renumbering the rest. Says whether
    /// there were any.
    pub fn remove_unused_locals(&mut self) -> bool {
        let mut used_vars = vec![false; self.locals.vars.len()];
        let mut used_slots = vec![false; self.locals.slots.len()];
        let defined = self.insts().filter_map(|(_, inst)| inst.def());
        defined.chain(self.locals.params.iter().copied()).for_each(|v| used_vars[v.index()] = true);
        self.for_each_operand(|_, operand| match operand {
            Operand::Var(var) => used_vars[var.index()] = true,
            Operand::Slot(slot, _) => used_slots[slot.index()] = true,
            _ => {}
        });
        let any = used_vars.contains(&false) || used_slots.contains(&false);
        if any {
            let vars = compact(&mut self.locals.vars, |var| used_vars[var.index()]);
            let slots = compact(&mut self.locals.slots, |slot| used_slots[slot.index()]);
            self.rename_locals(|var| vars[var.index()], |slot| slots[slot.index()]);
        }
        any
    }

    /// Replaces every mention of a variable or slot, parameters included.
    pub(crate) fn rename_locals(
        &mut self,
        vars: impl Fn(Var) -> Var,
        slots: impl Fn(Slot) -> Slot,
    ) {
        let rename = |operand: &mut Operand| match operand {
            Operand::Var(var) => *var = vars(*var),
            Operand::Slot(slot, _) => *slot = slots(*slot),
            _ => {}
        };
        self.locals.params.iter_mut().for_each(|param| *param = vars(*param));
        for block in self.blocks().keys() {
            for inst in self.insts_mut(block) {
                inst.for_each_operand_mut(rename);
                inst.def_mut().into_iter().for_each(|dest| *dest = vars(*dest));
            }
            self.edit_operands(self.end_of(block), rename);
        }
    }
}
