//! Source damaged at random is compiled or refused, and never makes the compiler panic.

use std::{env, fs};

use proptest::prelude::{Rng, RngExt};
use proptest::test_runner::{RngAlgorithm, TestRng};
use weir_compiler::{Compiler, Error};
use weir_testsuite::{check_each, files_under};

/// Text that opens, closes or joins things, separated by `|`.
const DISRUPTIVE: &str = "(|)|{|}|[|]|[[|;|,|:|?|*|=|...|#|##|\\|\\\n|\n|\"|'|/*|//|é|\\u|0x|\
    \n#if |\n#else\n|\n#endif\n|\n#define |\n#undef |\n#include |\n#line |defined |__VA_ARGS__|\
    __VA_OPT__|_Pragma|__has_include|__LINE__|typedef |struct |enum |void |case |sizeof |\
    __attribute__";

/// Deletes, copies or inserts a few pieces of text.
fn damage(text: &str, random: &mut impl Rng) -> String {
    let mut pieces: Vec<_> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    let disruptive: Vec<_> = DISRUPTIVE.split('|').collect();
    for _ in 0..random.random_range(1..4) {
        let [at, from] = [(); 2].map(|()| random.random_range(0..=pieces.len()));
        let length = random.random_range(1..6);
        let run = |start: usize| start..pieces.len().min(start + length);
        let (removed, inserted) = match random.random_range(0..3) {
            0 => (run(at), Vec::new()),
            1 => (at..at, pieces[run(from)].to_vec()),
            _ => (at..at, vec![disruptive[from % disruptive.len()]]),
        };
        pieces.splice(removed, inserted);
    }
    pieces.concat()
}

/// `WEIR_ROUNDS` sets the number of damaged copies of each file, for a longer campaign.
#[test]
fn damaged_source_is_compiled_or_refused() {
    let rounds = env::var("WEIR_ROUNDS").map_or(10, |rounds| rounds.parse().unwrap());
    let files = ["testsuite/programs", "testsuite/errors"].map(|it| files_under(it, "c")).concat();
    check_each(&files, |file| {
        let text = fs::read_to_string(file).unwrap();
        let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32]);
        for _ in 0..rounds {
            let damaged = damage(&text, &mut random);
            let compile = || match Compiler::new().source(file, &damaged).compile() {
                Ok(compiled) => assert!(!compiled.module.to_bytes().is_empty()),
                Err(Error::Rejected(reports)) => {
                    let text: String = reports.iter().map(|it| it.render(false)).collect();
                    assert!(text.contains("error: "), "refused without a reason");
                }
                Err(error) => panic!("{error}"),
            };
            assert!(std::panic::catch_unwind(compile).is_ok(), "on this source:\n{damaged}");
        }
    });
}
