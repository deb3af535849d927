//! What holds of every slice of every program.

use std::collections::HashSet;
use std::process::{Command, Stdio};

use weir_compiler::Compiler;
use weir_compiler::slice::{Criterion, Error, Slice, Slicer, Statement};
use weir_testsuite::run;
use weir_vm::Builder;

const FUEL: u64 = 50_000_000;

pub(super) fn slicer(name: &str, text: &str) -> Slicer {
    Slicer::new(&Compiler::new().source(name, text)).unwrap_or_else(|error| panic!("{error}"))
}

pub(super) fn lines(slice: &Slice<'_>) -> Vec<u32> {
    let mut lines: Vec<_> = slice.statements().iter().map(|statement| statement.line).collect();
    lines.dedup();
    lines
}

fn members(slice: &Slice<'_>) -> HashSet<Statement> {
    slice.statements().into_iter().collect()
}

/// Checks the kinds of slice against each other, and says whether the criterion ran.
pub(super) fn check_kinds_agree(slicer: &Slicer, line: u32) -> bool {
    let criterion = Criterion::line(line);
    for criterion in [criterion.clone(), criterion.clone().function_only(true)] {
        let [graph, weiser] = [slicer.backward(&criterion), slicer.weiser(&criterion)];
        assert_eq!(members(&graph.unwrap()), members(&weiser.unwrap()), "Weiser at {line}");
    }
    let dynamic = match slicer.dynamic(&criterion, Builder::new().fuel(FUEL)) {
        Err(Error::NotReached(_)) => return false,
        slice => members(&slice.unwrap()),
    };
    let execution = slicer.execution(Builder::new().fuel(FUEL));
    for (name, larger) in [("static", slicer.backward(&criterion)), ("execution", execution)] {
        let larger = members(&larger.unwrap());
        let strays: Vec<_> = dynamic.difference(&larger).collect();
        assert!(strays.is_empty(), "the {name} slice at {line} lacks {strays:#?}");
    }
    let cause = dynamic.iter().map(|statement| statement.line).min().expect("the criterion is in");
    let effects = lines(&slicer.forward(&Criterion::line(cause)).unwrap());
    assert!(effects.contains(&line), "the forward slice at {cause} lacks {line}");
    true
}

/// C in which the first `printf` of a line writes to standard error. A line is added on top.
fn with_witness(text: &str, line: u32) -> String {
    let mut lines: Vec<_> = text.lines().map(String::from).collect();
    lines.insert(0, "int dprintf(int, const char *, ...);".into());
    lines[line as usize] = lines[line as usize].replacen("printf(", "dprintf(2, ", 1);
    lines.join("\n") + "\n"
}

fn witnessed_by_weir(text: &str) -> Vec<u8> {
    let compiled = Compiler::new().source("test.c", text).compile();
    let compiled = compiled.unwrap_or_else(|error| panic!("{error}\n{text}"));
    run(&compiled.module, Builder::new().fuel(FUEL)).stderr
}

fn witnessed_by_gcc(text: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let (source, binary) = (folder.path().join("slice.c"), folder.path().join("slice"));
    std::fs::write(&source, text).unwrap();
    let mut gcc = Command::new("gcc");
    gcc.args(["-w", "-fwrapv", "-o"]);
    let built = gcc.arg(&binary).arg(&source).arg("-lm").output().expect("gcc is installed");
    assert!(built.status.success(), "{}\n{text}", String::from_utf8_lossy(&built.stderr));
    Command::new(binary).stdin(Stdio::null()).output().unwrap().stderr
}

/// Checks that the programs of the static and the execution slice print at a line what the original
/// does. Gives the static slice's share of the statements, and that of its program.
pub(super) fn check_programs(text: &str, line: u32, asks_gcc: bool) -> [f64; 2] {
    let (text, line) = (with_witness(text, line), line + 1);
    let (slicer, expected) = (slicer("test.c", &text), witnessed_by_weir(&text));
    let slice = slicer.backward(&Criterion::line(line)).unwrap();
    let [(_, program)] = &slice.program()[..] else { panic!("there is one file") };
    assert!(witnessed_by_weir(program) == expected, "under weir, at {line}:\n{program}");
    assert!(!asks_gcc || witnessed_by_gcc(program) == expected, "under gcc, at {line}:\n{program}");

    let builder = || Builder::new().fuel(FUEL);
    let dynamic = slicer.dynamic(&Criterion::line(line), builder()).ok();
    for slice in dynamic.into_iter().chain([slicer.execution(builder()).unwrap()]) {
        let program = &slice.program()[0].1;
        assert!(witnessed_by_weir(program) == expected, "for one run, at {line}:\n{program}");
    }
    let sizes = [slice.statements().len(), self::slicer("test.c", program).statement_count()];
    sizes.map(|size| size as f64 / slicer.statement_count() as f64)
}
