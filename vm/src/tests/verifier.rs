//! Each rule of the verifier rejects what breaks it.

use super::*;
use crate::Error;
use crate::scalar::{Fault, UnOp};
use Op::{
    Binary, Call, CallIndirect, Drop, FunctionAddress, Get, GlobalAddress, Jump, JumpIf, Load,
    Return, Select, SlotAddress, Switch, Unary,
};

fn broken_rule(module: &Module) -> u8 {
    module.verify().expect_err(&module.to_string()).rule()
}

#[test]
fn bad_instructions_are_rejected() {
    let cases: &[(u8, &[Op])] = &[
        (1, &[Get(0), Return]),
        (1, &[GlobalAddress(1, 0), Return]),
        (1, &[SlotAddress(0, 0), Return]),
        (1, &[FunctionAddress(1), Return]),
        (1, &[Call(1), Return]),
        (1, &[long(0), CallIndirect(0), Return]),
        (1, &[int(0), Switch(0)]),
        (1, &[int(0), Return, Op::Set(7), Return]),
        (3, &[Return]),
        (3, &[Drop, Return]),
        (3, &[long(0), Return]),
        (3, &[int(0), Load(Access::I32, 0), Return]),
        (3, &[int(0), long(0), Binary(BinOp::Add, Ty::I32), Return]),
        (3, &[int(0), Unary(UnOp::Sqrt, Ty::I32), Return]),
        (3, &[int(0), long(0), int(0), Select, Return]),
        (3, &[long(0), JumpIf(0), Jump(0)]),
        (4, &[int(0), int(0), Return]),
        (4, &[int(0), Jump(0)]),
        (4, &[int(0), Op::Trap(Fault::Abort)]),
        (4, &[int(0), Return, Jump(1)]),
        (4, &[int(0), long(0), Op::Intrinsic(Intrinsic::SetJump), Drop, Return]),
        (5, &[]),
        (5, &[int(0), JumpIf(0)]),
        (5, &[Jump(1)]),
    ];
    for &(rule, ops) in cases {
        assert_eq!(broken_rule(&program(ops)), rule, "{ops:?}");
    }
}

#[test]
fn bad_declarations_are_rejected() {
    type Damage = fn(&mut Module);
    let cases: &[(u8, Damage)] = &[
        (1, |module| module.entry = Some(2)),
        (1, |module| module.globals[0].relocations[0].symbol = Symbol::Global(1)),
        (1, |module| module.globals[0].relocations[0].symbol = Symbol::Function(2)),
        (2, |module| code(module, 1).locals[0] = Ty::F32),
        (3, |module| code(module, 0).ops[4] = Op::Const(0.0.into())),
        (4, |module| code(module, 0).tables[0].targets[0] = 1),
        (5, |module| code(module, 0).tables[0].default = 18),
        (6, |module| module.globals[0].size = 1 << 31),
        (6, |module| module.globals[0].align = 0),
        (6, |module| code(module, 0).slots[0].align = 24),
        (7, |module| module.globals[0].data = vec![0; 65]),
        (7, |module| module.globals[0].relocations[0].offset = 57),
        (7, |module| module.globals[0].relocations[0].offset = u32::MAX),
        (8, |module| code(module, 0).lines.reverse()),
        (8, |module| code(module, 0).lines[1].0 = 18),
        (8, |module| code(module, 0).lines[1].1 = 2),
        (8, |module| module.files.clear()),
        (8, |module| module.locations[1].inlined = Some(("itself".into(), 1))),
        (9, |module| module.functions[0].code = None),
        (9, |module| module.functions[0] = function("main", &[Ty::I64], &[Jump(0)])),
        (10, |module| code(module, 0).locals = vec![Ty::I32; (1 << 24) + 1]),
    ];
    assert_eq!(sample().verify(), Ok(()));
    for (index, &(rule, damage)) in cases.iter().enumerate() {
        let mut module = sample();
        damage(&mut module);
        assert_eq!(module.verify().map_err(|error| error.rule()), Err(rule), "case {index}");
    }
}

#[test]
fn nothing_loads_unverified_and_the_error_names_the_place() {
    let Err(Error::Invalid(error)) = Builder::new().instantiate(program(&[long(0), Return])) else {
        panic!()
    };
    assert_eq!(
        error.to_string(),
        "invalid bytecode: function `main`: instruction 1 (`return`): it needs an i32, \
         but finds an i64 (rule V3)"
    );
}
