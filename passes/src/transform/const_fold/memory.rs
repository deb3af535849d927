//! Simpler addresses, stores and calls.

use super::known::Known;
use crate::analysis::evaluate;
use crate::ir::{
    Access, Address, BinOp, Body, Callee, Declarations, Edits, Inst, InstKind, Intrinsic, Location,
    Operand, Rvalue,
};

/// Moves a constant from the base into the offset.
pub(super) fn simplify_address(known: &Known<'_>, address: Address) -> Option<Address> {
    let (base, extra) = match known.binary(address.base) {
        Some((BinOp::Add, base, extra)) => (base, extra.as_int()?.try_into().ok()?),
        _ => address.base.split_offset(),
    };
    Some(Address { base, offset: address.offset.checked_add(extra)? }).filter(|&new| new != address)
}

/// A narrow store has no need of the mask or extension that made its value narrow.
pub(super) fn simplify_store(
    known: &Known<'_>,
    access: Access,
    address: Address,
    value: Operand,
) -> Option<InstKind> {
    let simpler = |&address: &Address| simplify_address(known, address);
    let new_address =
        std::iter::successors(simpler(&address), simpler).take(super::STEP_LIMIT).last();
    let new_value = known.same_bits(value, u64::MAX >> (64 - 8 * access.size()));
    (new_address.is_some() || new_value.is_some()).then(|| {
        InstKind::Store(access, new_address.unwrap_or(address), new_value.unwrap_or(value))
    })
}

/// Makes a call to a known function direct, one on constants its result, and a copy or fill of one
/// scalar a store.
pub(super) fn fold_call(
    decls: &Declarations,
    body: &mut Body,
    at: Location,
    edits: &mut Edits,
) -> Option<&'static str> {
    let Inst { kind: InstKind::Call(call), stmt } = &mut body.insts_mut(at.block)[at.index] else {
        return None;
    };
    if decls.make_direct(&mut call.callee) {
        return Some("made an indirect call direct");
    }
    if let Some(dest) = call.dest
        && let Some(result) = evaluate::call(call, decls)
    {
        body.replace(at, InstKind::Assign(dest, Rvalue::Copy(result.into())));
        return Some("computed the result of a call on constants");
    }
    match (&call.callee, &call.args[..]) {
        (Callee::Intrinsic(Intrinsic::CopyMemory), &[to, from, size]) => {
            let (access, stmt) = (scalar_of_size(size)?, *stmt);
            let value = edits.compute(body, at, Rvalue::Load(access, Address::at(from)), stmt);
            body.replace(at, InstKind::Store(access, Address::at(to), value.into()));
            Some("turned a small copy into a load and a store")
        }
        (Callee::Intrinsic(Intrinsic::FillMemory), &[to, byte, size]) => {
            let access = scalar_of_size(size)?;
            let value = Operand::repeated_byte(access, byte.as_int()? as u8);
            body.replace(at, InstKind::Store(access, Address::at(to), value));
            Some("turned a small fill into a store")
        }
        _ => None,
    }
}

fn scalar_of_size(size: Operand) -> Option<Access> {
    let accesses = [Access::U8, Access::U16, Access::I32, Access::I64];
    accesses.into_iter().find(|access| size.as_int() == Some(access.size().into()))
}
