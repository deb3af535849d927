//! Files that a release wrote still run. Never write the samples in `formats/` anew.

use weir_compiler::Compiler;
use weir_testsuite::{ENGINES, Expectation, check_each, files_under, run};

#[test]
fn bytecode_and_three_address_code_of_every_version_run() {
    let files = ["wbc", "tac"].map(|extension| files_under("testsuite/formats", extension));
    assert!(files.iter().all(|samples| !samples.is_empty()));
    check_each(&files.concat(), |file| {
        let compiled = Compiler::new().file(file).compile().unwrap_or_else(|e| panic!("{e}"));
        let expectation = Expectation::beside(file);
        for engine in ENGINES {
            let outcome = run(&compiled.module, expectation.builder(engine));
            expectation.assert_met(&outcome, "-O0", engine);
        }
    });
}
