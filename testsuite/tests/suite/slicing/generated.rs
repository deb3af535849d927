//! The laws of slices on random programs.

use std::ops::Range;
use std::thread;

use weir_compiler::difftest::generate;

use super::laws::{check_kinds_agree, check_programs, slicer};

const CHECKSUM_STEP: &str = "sum = sum * 31 + ";

/// The shares of the slice and of its program, unless the criterion never runs.
fn check(seed: u64) -> Option<[f64; 2]> {
    println!("seed {seed}");
    let (text, line) = print_one_value(&generate::program(seed), seed);
    let shares = check_programs(&text, line, true);
    check_kinds_agree(&slicer("test.c", &text), line).then_some(shares)
}

/// The mean shares, over the programs whose criterion runs, and the number of those.
fn check_all(seeds: Range<u64>) -> ([f64; 2], usize) {
    let shares: Vec<_> = thread::scope(|scope| {
        let half = |parity| seeds.clone().skip(parity).step_by(2).filter_map(check);
        let halves = [0, 1].map(half).map(|half| scope.spawn(|| half.collect::<Vec<_>>()));
        halves.into_iter().flat_map(|half| half.join().unwrap()).collect()
    });
    let mean = |index: usize| shares.iter().map(|it| it[index]).sum::<f64>() / shares.len() as f64;
    ([0, 1].map(mean), shares.len())
}

/// Prints one of the values that would go into the checksum, and gives the line of that.
fn print_one_value(text: &str, seed: u64) -> (String, u32) {
    let mut lines: Vec<_> = text.lines().map(String::from).collect();
    let is_step = |&index: &usize| lines[index].trim_start().starts_with(CHECKSUM_STEP);
    let steps: Vec<_> = (0..lines.len()).filter(is_step).collect();
    let index = steps[(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 33) as usize % steps.len()];
    let value = lines[index].trim().trim_start_matches(CHECKSUM_STEP).trim_end_matches(';');
    lines[index] = format!("printf(\"%lu\\n\", (unsigned long)({value}));");
    (lines.join("\n"), index as u32 + 1)
}

#[test]
fn a_few_random_programs_obey_the_laws() {
    let ([share, _], count) = check_all(0..10);
    assert!(share < 0.6 && count > 5, "{count} slices keep {share} of a program");
}

#[test]
#[ignore = "takes minutes"]
fn a_thousand_random_programs_obey_the_laws() {
    let (shares, count) = check_all(0..1000);
    let [slice, program] = shares.map(|share| 100.0 * share);
    println!("{count} criteria ran: slices keep {slice:.1}%, and their programs {program:.1}%");
}
