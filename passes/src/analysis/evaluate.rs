//! Computing at compile time. Numbers follow the machine's own arithmetic; the address of a slot,
//! global or function is a constant too, though its number is not known.

use weir_vm::library::{self, Known};

use crate::ir::{
    Access, Address, BinOp, Block, Call, Callee, Declarations, Effects, Operand, Rvalue, Symbol,
    TerminatorKind, Ty, Value,
};

/// The constant that an rvalue gives, if its operands are constant enough and it does not trap.
#[inline]
pub(crate) fn rvalue(value: Rvalue, decls: &Declarations) -> Option<Operand> {
    match value {
        Rvalue::Copy(a) => a.as_var().is_none().then_some(a),
        Rvalue::Unary(op, _, a) => op.eval(a.as_const()?).map(Operand::Const),
        Rvalue::Binary(op, _, a, b) => binary(op, a, b),
        Rvalue::Select(condition, a, b) => {
            Some(if condition.as_int()? != 0 { a } else { b }).filter(|c| c.as_var().is_none())
        }
        Rvalue::Load(access, address) => load(access, address, decls),
    }
}

/// The constant that an operation on two constants gives.
#[inline]
pub(crate) fn binary(op: BinOp, a: Operand, b: Operand) -> Option<Operand> {
    match (a, b) {
        (Operand::Var(_), _) | (_, Operand::Var(_)) => None,
        (Operand::Const(a), Operand::Const(b)) => op.eval(a, b).map(Operand::Const),
        (Operand::Const(number), _) => address_and_number(op.swapped()?, b, number.as_int()?),
        (_, Operand::Const(number)) => address_and_number(op, a, number.as_int()?),
        _ => two_addresses(op, a, b),
    }
}

fn address_and_number(op: BinOp, address: Operand, number: i64) -> Option<Operand> {
    match op {
        BinOp::Add => address.offset_by(number),
        BinOp::Sub => address.offset_by(number.checked_neg()?),
        BinOp::Eq | BinOp::Ne if number == 0 && address.split_offset().1 >= 0 => {
            Some(Operand::int(Ty::I32, (op == BinOp::Ne).into()))
        }
        _ => None,
    }
}

/// Within one object, addresses differ and compare as their offsets do.
fn two_addresses(op: BinOp, a: Operand, b: Operand) -> Option<Operand> {
    let ((object, a), (other, b)) = (a.split_offset(), b.split_offset());
    if object != other || !(op == BinOp::Sub || op.is_comparison() && a >= 0 && b >= 0) {
        return None;
    }
    op.eval(i64::from(a).into(), i64::from(b).into()).map(Operand::Const)
}

fn load(access: Access, address: Address, decls: &Declarations) -> Option<Operand> {
    let Operand::Global(global, offset) = address.base else { return None };
    let global = &decls.globals[global];
    let start = u32::try_from(offset.checked_add(address.offset)?).ok()?;
    let end = start + access.size();
    if !global.constant || end > global.size {
        return None;
    }
    let first = global.relocations.partition_point(|relocation| relocation.offset + 8 <= start);
    match global.relocations.get(first).filter(|relocation| relocation.offset < end) {
        None => {
            let byte = |at: u32| u64::from(global.data.get(at as usize).copied().unwrap_or(0));
            let bits = (start..end).rfold(0, |bits, at| bits << 8 | byte(at));
            Some(Value::from_bits(access.ty(), access.extend(bits)).into())
        }
        Some(found) if found.offset == start && access == Access::I64 => match found.symbol {
            Symbol::Global(target) => Operand::Global(target, 0).offset_by(found.addend),
            Symbol::Function(target) => (found.addend == 0).then_some(Operand::Function(target)),
        },
        Some(_) => None,
    }
}

/// The result of a call to the library that has no effect, and only numbers and constant text for
/// arguments.
pub(crate) fn call(call: &Call, decls: &Declarations) -> Option<Value> {
    let Callee::Direct(id) = call.callee else { return None };
    if decls.description_of(&call.callee).is_none()
        || decls.effects_of(&call.callee) == Effects::Any
    {
        return None;
    }
    let known = |arg: &Operand| match *arg {
        Operand::Global(global, offset) => {
            let global = &decls.globals[global];
            let is_text = global.constant && global.relocations.is_empty();
            global
                .data
                .get(usize::try_from(offset).ok()?..)
                .filter(|_| is_text)
                .map(|data| Known::Bytes(data, global.size as usize - global.data.len()))
        }
        _ => arg.as_const().map(Known::Number),
    };
    let args: Vec<_> = call.args.iter().map(known).collect::<Option<_>>()?;
    let decl = &decls.functions[id];
    let result = library::lookup(&decl.name)?.evaluate(&args)?;
    (decl.signature.result == Some(result.ty())).then_some(result)
}

/// Where a branch or switch goes, if `value_of` makes its operands constant.
#[inline]
pub(crate) fn target(
    kind: &TerminatorKind,
    value_of: impl Fn(Operand) -> Operand,
) -> Option<Block> {
    match kind {
        TerminatorKind::Branch(test, then, otherwise) => {
            let holds = binary(test.op, value_of(test.lhs), value_of(test.rhs))?.as_int()? != 0;
            Some(if holds { *then } else { *otherwise })
        }
        TerminatorKind::Switch(value, cases, default) => {
            let found = cases.binary_search_by_key(&value_of(*value).as_int()?, |case| case.0);
            Some(found.map_or(*default, |index| cases[index].1))
        }
        _ => None,
    }
}
