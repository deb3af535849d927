//! The small functions that join machine code to the host.

use cranelift_codegen::ir::InstBuilder;

use super::emitter::{Convention, Emitter};
use super::table::{SignatureId, Slot};
use crate::native::context::field;
use crate::native::services;

/// Builds what belongs in a slot.
pub(super) fn build(mut out: Emitter, slot: Slot) {
    match slot {
        Slot::Stub(id) => stub(&mut out, id),
        Slot::Adapter(id) => adapter(&mut out, id),
        Slot::Refuel => refuel(&mut out),
        Slot::Function(_) => unreachable!("a guest's function is not glue"),
    }
}

/// Stands in for any function that machine code cannot call directly, and passes the call to the
/// host. The context says which function is meant.
fn stub(out: &mut Emitter, id: SignatureId) {
    let signature = out.program.table.signature(id);
    let args = out.begin(id.into());
    let args = [out.read_field(field!(callee)), out.spill(&args), out.address(signature)];
    let bits = out.call_service(services::call_pointer, &args);
    let result = signature.result.map(|ty| out.scalar(ty, bits));
    out.return_to_guest(result);
}

/// Calls a function with the arguments in a frame of the fast engine.
fn adapter(out: &mut Emitter, id: SignatureId) {
    let [locals, code] = out.begin(Convention::Entry)[..] else { unreachable!("it takes two") };
    let params = out.program.table.signature(id).params.iter().enumerate();
    let args = Vec::from_iter(params.map(|(index, &ty)| out.read_word(locals, index, ty)));
    let result = out.call_guest(id, code, &args);
    out.return_to_host(result);
}

/// Renews the credit in the context. It keeps every register, so a loop that calls it now and then
/// can keep its values there.
fn refuel(out: &mut Emitter) {
    out.begin(Convention::Unnoticed);
    out.call_service(services::refuel, &[]);
    out.ins().return_(&[]);
}
