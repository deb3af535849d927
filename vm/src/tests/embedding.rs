//! The API that embedders see.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::*;
use crate::scalar::Value;
use crate::trace::{Activation, Callee, Event, HostCall, Observer, Step};
use crate::{Error, Instance, Stop, TrapKind};
use Op::{Binary, Call, Get, GlobalAddress, Load, Return, Store};

fn pointer_to_int() -> Signature {
    Signature::new([Ty::I64], Some(Ty::I32))
}

#[test]
fn an_instance_can_move_between_threads() {
    let mut instance: Instance = Builder::new().instantiate(sample()).unwrap();
    assert_eq!(
        std::thread::spawn(move || instance.run().unwrap()).join().unwrap(),
        Outcome::Exited(47)
    );
}

#[test]
fn the_entry_gets_its_arguments_and_host_functions_see_memory() {
    #[rustfmt::skip]
    let ops = [
        Get(1), Load(Access::I64, 8), Call(1), Get(2), Load(Access::I64, 0), Call(1),
        Binary(BinOp::Add, Ty::I32),
        Get(0), Binary(BinOp::Mul, Ty::I32), Return,
    ];
    let module = module([
        function("main", &[Ty::I32, Ty::I64, Ty::I64], &ops),
        import("length", &[Ty::I64]),
    ]);
    let outcomes = outcomes(&module, |builder| {
        let builder = builder.args(["name", "abc"]).env("K", "replaced").env("K", "v1");
        builder.host_function("length", pointer_to_int(), |memory, args| {
            Ok(Some((memory.c_string(args[0].bits())?.len() as i32).into()))
        })
    });
    assert_eq!(outcomes, [(3 + 4) * 2; WAYS].map(Outcome::Exited));
}

#[test]
fn a_host_function_can_exit_and_must_keep_to_its_signature() {
    let module =
        module([function("main", &[], &[long(0), Call(1), Return]), import("host", &[Ty::I64])]);
    let with = |result: Result<Option<Value>, Stop>| {
        outcomes(&module, |builder| {
            let result = result.clone();
            builder.host_function("host", pointer_to_int(), move |_, _| result.clone())
        })
    };
    assert_eq!(with(Err(Stop::exit(9))), [9; WAYS].map(Outcome::Exited));
    assert_eq!(
        with(Ok(Some(1.0.into()))).map(|outcome| trap(outcome).kind()),
        [TrapKind::Host; WAYS]
    );
}

#[test]
fn a_panic_in_a_host_function_ends_the_guests_calls() {
    let set = [GlobalAddress(0, 0), Op::Intrinsic(Intrinsic::SetJump), Op::Drop];
    let jump = [GlobalAddress(0, 0), int(1), Op::Intrinsic(Intrinsic::LongJump), int(0), Return];
    let mut module = module([
        function("first", &[], &[Call(1), Return]),
        function("inner", &[], &[&set[..], &[long(0), Call(3), Return]].concat()),
        function("second", &[], &jump),
        import("host", &[Ty::I64]),
    ]);
    // The guest's stack has room for only one such call.
    code(&mut module, 1).slots.push(slot(20 << 20));
    for builder in builders() {
        let builder = builder.host_function("host", pointer_to_int(), |_, _| panic!("a bug"));
        let mut instance = builder.instantiate(module.clone()).unwrap();
        for _ in 0..2 {
            let panic = catch_unwind(AssertUnwindSafe(|| instance.call("first", &[]))).unwrap_err();
            assert_eq!(panic.downcast_ref(), Some(&"a bug"));
        }
        let Err(Error::Ended(outcome)) = instance.call("second", &[]) else { panic!("it jumped") };
        assert_eq!(trap(outcome).kind(), TrapKind::BadLongJump);
    }
}

#[test]
fn an_instance_runs_only_on_its_own_memory() {
    let main = [long(0), Call(1), Op::Drop, GlobalAddress(0, 0), Load(Access::I32, 0), Return];
    let module = module([function("main", &[], &main), import("host", &[Ty::I64])]);
    let other = || {
        let builder = Builder::new().max_memory(1 << 20);
        let builder = builder.host_function("host", pointer_to_int(), |_, _| Ok(Some(0.into())));
        builder.instantiate(module.clone()).unwrap()
    };
    for builder in builders() {
        let mut victim = Some(other());
        let swapping = builder.host_function("host", pointer_to_int(), move |memory, _| {
            let mut victim = victim.take().unwrap();
            std::mem::swap(memory, victim.memory_mut());
            assert_eq!(trap(victim.run().unwrap()).kind(), TrapKind::Host);
            Ok(Some(0.into()))
        });
        let outcome = swapping.instantiate(module.clone()).unwrap().run().unwrap();
        assert_eq!(trap(outcome).kind(), TrapKind::Host);
    }
}

#[test]
fn a_missing_or_mismatched_import_fails_the_load() {
    let module = module([function("main", &[], &[int(0), Return]), import("host", &[])]);
    let error = |builder: Builder| builder.instantiate(module.clone()).unwrap_err().to_string();
    assert_eq!(
        error(Builder::new()),
        "the program imports `host`, which the host does not provide"
    );
    assert_eq!(
        error(Builder::new().host_function("host", pointer_to_int(), |_, _| Ok(None))),
        "the program imports `host` as () -> i32, but the host provides (i64) -> i32"
    );
}

#[test]
fn exported_functions_share_state_even_past_a_trap() {
    #[rustfmt::skip]
    let ops = [
        GlobalAddress(0, 0), GlobalAddress(0, 0), Load(Access::I32, 0), int(60), Get(0),
        Binary(BinOp::Div, Ty::I32),
        Binary(BinOp::Add, Ty::I32), Store(Access::I32, 0), GlobalAddress(0, 0),
        Load(Access::I32, 0), Return,
    ];
    let hidden = Function { exported: false, ..function("hidden", &[], &[int(0), Return]) };
    let mut library = Module { entry: None, ..module([function("add", &[Ty::I32], &ops), hidden]) };
    // Two frames would not fit, so this also shows that a trap gives the stack back.
    code(&mut library, 0).slots.push(slot(10 << 20));
    for builder in builders().into_iter().chain([Builder::new().check_memory(true)]) {
        let mut instance = builder.instantiate(library.clone()).unwrap();
        assert_eq!(instance.call("add", &[2.into()]).unwrap(), Some(30.into()));
        assert!(matches!(
            instance.call("add", &[0.into()]),
            Err(Error::Ended(Outcome::Trapped(_)))
        ));
        assert_eq!(instance.call("add", &[3.into()]).unwrap(), Some(50.into()));
        assert!(matches!(instance.call("add", &[3.0.into()]), Err(Error::ArgumentMismatch { .. })));
        assert!(matches!(instance.call("hidden", &[]), Err(Error::UnknownExport(_))));
        assert!(matches!(instance.run(), Err(Error::NoEntry)));
    }
}

#[test]
fn refuelling_lets_calls_go_on() {
    for builder in builders() {
        let mut instance = builder.fuel(3).instantiate(program(&[int(1), Return])).unwrap();
        assert_eq!(instance.run().unwrap(), Outcome::Exited(1));
        assert_eq!(trap(instance.run().unwrap()).kind(), TrapKind::OutOfFuel);
        instance.refuel(2);
        assert_eq!(instance.run().unwrap(), Outcome::Exited(1));
    }
}

#[test]
fn a_profile_counts_by_function_and_line() {
    let (outcome, profile) = Builder::new().instantiate(sample()).unwrap().profile().unwrap();
    assert_eq!((outcome, profile.total), (Outcome::Exited(47), 61));
    let functions: Vec<_> =
        profile.functions.iter().map(|it| (it.name.as_str(), it.instructions, it.calls)).collect();
    assert_eq!(functions, [("main", 54, 1), ("add", 7, 1)]);
    let lines: Vec<_> = profile.lines.iter().map(|it| (it.line, it.instructions)).collect();
    assert_eq!(lines, [(1, 49), (7, 5)]);
}

#[derive(Default)]
struct Recorder(Vec<String>);

impl Observer for Recorder {
    fn step(&mut self, step: &Step<'_>) -> Result<(), Stop> {
        self.0.extend(
            step.accessed().map(|bytes| format!("{} touches {}", step.op, bytes.end - bytes.start)),
        );
        Ok(())
    }

    fn enter(&mut self, call: &Activation<'_>) {
        self.0.push(format!("enter {} with {:?}", call.function, call.args));
    }

    fn leave(&mut self, depth: usize) {
        self.0.push(format!("leave to {depth}"));
    }

    fn host_call(&mut self, call: &HostCall<'_>) -> Result<(), Stop> {
        let (Callee::Intrinsic(intrinsic), [Event::Copy { size, .. }]) = (call.callee, call.events)
        else {
            panic!()
        };
        self.0.push(format!("{intrinsic} copies {size}"));
        Ok(())
    }
}

#[test]
fn an_observer_sees_calls_and_memory() {
    let mut recorder = Recorder::default();
    Builder::new().instantiate(sample()).unwrap().trace(&mut recorder).unwrap();
    let expected = [
        "enter 0 with []",
        "copy_memory copies 16",
        "load i64 8 touches 8",
        "enter 1 with [5]",
        "load u8 -1 touches 1",
        "leave to 1",
        "leave to 0",
    ];
    assert_eq!(recorder.0, expected);
}

#[test]
fn the_embedder_hears_of_each_refused_path() {
    let probe = |offset| [GlobalAddress(0, offset), int(0), Call(1), Op::Drop];
    let main = [&probe(0)[..], &probe(2), &probe(12), &[int(0), Return]].concat();
    let mut module = module([function("main", &[], &main), import("access", &[Ty::I64, Ty::I32])]);
    module.globals[0].data = b"a\0/dev/null\0b".into();
    let (sender, refused) = std::sync::mpsc::channel();
    let builder = Builder::new().on_refused_path(move |path| sender.send(path.to_owned()).unwrap());
    builder.instantiate(module).unwrap().run().unwrap();
    assert_eq!(refused.try_iter().collect::<Vec<_>>(), ["a", "b"].map(std::path::Path::new));
}

/// A stream whose every write fails with the error that a function makes.
struct Failing(fn() -> io::Error);

impl io::Write for Failing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_failing_stream_tells_the_guest_or_ends_the_run() {
    let main = [int(b'x'.into()), Call(1), Op::Drop, long(0), Call(2), Return];
    let imports = [import("putchar", &[Ty::I32]), import("fflush", &[Ty::I64])];
    let module = module([&[function("main", &[], &main)], &imports[..]].concat());
    let outcome = |error| {
        Builder::new().stdout(Failing(error)).instantiate(module.clone()).unwrap().run().unwrap()
    };
    assert_eq!(outcome(|| io::ErrorKind::StorageFull.into()), Outcome::Exited(-1));
    assert_eq!(outcome(|| io::ErrorKind::BrokenPipe.into()), Outcome::OutputClosed);
    assert_eq!(outcome(|| io::Error::other(Stop::exit(9))), Outcome::Exited(9));
}
