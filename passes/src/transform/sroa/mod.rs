//! Scalar replacement of aggregates, and of scalars whose address goes nowhere.
//!
//! ```text
//! i32[$p] = a; i32[$p + 4] = b    =>    x = a; y = b
//! copy_memory(q, $p, 8)                 i32[q] = x; i32[q + 4] = y
//! ```
//!
//! Sound because the slot's address serves only to name the place of loads, stores, and copies and
//! fills of known size, and because these cut it into [fields](layout) that do not overlap. So each
//! field can live in a variable, and nothing else can see it.

pub(super) mod layout;

use hashbrown::HashMap;

use crate::ir::{Access, Address, Body, Edits, Inst, InstKind, Location, Operand, Rvalue, Var};
use crate::pass::Context;
use layout::{Bulk, Field, Layouts, Source};

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    if body.locals.slots.is_empty() {
        return;
    }
    let layouts = Layouts::of(body);
    if layouts.slots().next().is_none() {
        return;
    }
    let mut edits = Edits::default();
    for bulk in &layouts.bulks {
        expand(body, bulk, &layouts, &mut edits);
    }
    edits.apply(body);
    let mut vars = HashMap::new();
    for (slot, fields) in layouts.slots() {
        for field in fields {
            let name = body.locals.slots[slot].name.clone();
            let var = body.locals.add_var(field.access.ty(), name);
            vars.insert(Address { base: Operand::Slot(slot, 0), offset: field.offset }, var);
        }
    }
    promote(body, &vars, cx);
    body.remove_unused_locals();
    cx.rewrites.mark_changed();
}

/// Turns a copy or fill that touches a replaced slot into loads, and then stores, of its fields.
fn expand(body: &mut Body, bulk: &Bulk, layouts: &Layouts, edits: &mut Edits) {
    let Some(fields) = layouts.fields_moved_by(bulk) else { return };
    let stmt = body.stmt(bulk.at);
    let place =
        |start: Address, field: &Field| Address { offset: start.offset + field.offset, ..start };
    let mut value_of = |field: &Field| match bulk.from {
        Source::Memory(from) => {
            let load = Rvalue::Load(field.access, place(from, field));
            edits.compute(body, bulk.at, load, stmt).into()
        }
        Source::Byte(byte) => Operand::repeated_byte(field.access, byte),
    };
    let values: Vec<_> = fields.iter().map(&mut value_of).collect();
    for (field, value) in fields.iter().zip(values) {
        let kind = InstKind::Store(field.access, place(bulk.to, field), value);
        edits.insert_before(bulk.at, Inst { kind, stmt });
    }
    (0..bulk.length).for_each(|n| edits.remove(Location { index: bulk.at.index + n, ..bulk.at }));
}

/// Turns the loads and stores of fields into copies of their variables.
fn promote(body: &mut Body, vars: &HashMap<Address, Var>, cx: &mut Context<'_>) {
    for block in body.blocks().keys() {
        for index in 0..body[block].insts.len() {
            let at = Location { block, index };
            let var_at = |address: Address| vars.get(&address.canonical()).copied();
            let ty = |var: Var| body.locals.vars[var].ty;
            let (dest, value) = match body[block].insts[index].kind {
                InstKind::Assign(dest, Rvalue::Load(access, from))
                    if let Some(var) = var_at(from) =>
                {
                    (dest, Rvalue::reloaded(access, ty(var), var.into()))
                }
                InstKind::Store(access, to, value) if let Some(var) = var_at(to) => {
                    (var, Rvalue::reloaded(Access::of(ty(var)), access.ty(), value))
                }
                _ => continue,
            };
            body.replace(at, InstKind::Assign(dest, value));
            cx.rewrote(body.stmt(at), "kept part of a local object in a variable");
        }
    }
}
