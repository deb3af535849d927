//! Real software compiles unmodified, and gives gcc's results.

use weir_compiler::Compiled;
use weir_passes::pipeline::Level;
use weir_testsuite::software::{
    BZIP2, EXPAT, LUA, SQLITE, Software, TEST_SCALE, TOMCRYPT, TOMSFASTMATH, WEBP, WREN, ZLIB,
};
use weir_testsuite::{ENGINES, Expectation, run};

fn check(software: &Software) {
    let expectation =
        Expectation { arguments: vec![TEST_SCALE], ..Expectation::beside(&software.driver()) };
    for level in [Level::O0, Level::O2] {
        let compiled = software.compiler().level(level).compile();
        let Compiled { module, warnings, .. } = compiled.unwrap_or_else(|error| panic!("{error}"));
        assert!(warnings.is_empty(), "{}", warnings[0]);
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

#[test]
#[ignore = "slow unless built with --release"]
fn wren() {
    check(&WREN);
}

#[test]
#[ignore = "slow unless built with --release"]
fn webp() {
    check(&WEBP);
}

#[test]
#[ignore = "slow unless built with --release"]
fn expat() {
    check(&EXPAT);
}

#[test]
#[ignore = "slow unless built with --release"]
fn tomcrypt() {
    check(&TOMCRYPT);
}

#[test]
#[ignore = "slow unless built with --release"]
fn tomsfastmath() {
    check(&TOMSFASTMATH);
}
