//! Real software compiles unmodified, and gives gcc's results.

use weir_compiler::Compiler;
use weir_passes::pipeline::Level;
use weir_testsuite::software::{BZIP2, LUA, SQLITE, Software, TEST_SCALE, ZLIB};
use weir_testsuite::{ENGINES, Expectation, run};

fn compiler_for(software: &Software) -> Compiler {
    let compiler = Compiler::new().include_dir(software.include_dir());
    let defines = software.defines.iter().filter_map(|define| define.split_once('='));
    let compiler = defines.fold(compiler, |compiler, (name, value)| compiler.define(name, value));
    software.files().into_iter().fold(compiler, Compiler::file)
}

fn check(software: &Software) {
    let expectation =
        Expectation { arguments: vec![TEST_SCALE], ..Expectation::beside(&software.driver()) };
    for level in [Level::O0, Level::O2] {
        let compiled = compiler_for(software).level(level).compile();
        let module = compiled.unwrap_or_else(|error| panic!("{error}")).module;
        for engine in ENGINES {
            let outcome = run(&module, expectation.builder(engine));
            expectation.assert_met(&outcome, &level.to_string(), engine);
        }
    }
}

#[test]
fn lua() {
    check(&LUA);
}

#[test]
fn zlib() {
    check(&ZLIB);
}

#[test]
fn bzip2() {
    check(&BZIP2);
}

#[test]
#[ignore = "takes minutes unless built with --release"]
fn sqlite() {
    check(&SQLITE);
}
