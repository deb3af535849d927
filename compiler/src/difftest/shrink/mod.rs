//! Shrinks a miscompiled program.
//!
//! The search knows only tokens and brackets, and leaves it to the compiler to refuse what is no
//! longer a program. So it works on any C, on the textbook language, and on three-address code.

mod edits;
mod search;
mod tokens;
mod tree;

use std::time::Instant;

use super::bisect;
use super::native::Native;
use super::subject::Case;
use super::summary::{Miscompile, Shrunk};
use super::tester::Tester;
use super::trial::{Contender, Discord, Symptom, SymptomKind, Trial};
use tokens::Dialect;

/// What it takes to show a difference again.
#[derive(Debug)]
pub(crate) struct Evidence {
    pub case: Case,
    contender: Contender,
    kind: SymptomKind,
    instructions: u64,
    warnings: Vec<String>,
}

impl Evidence {
    pub(super) fn new(trial: &Trial<'_>, contender: Contender, kind: SymptomKind) -> Self {
        let warnings = trial.warnings.iter().map(|it| it.message().to_owned()).collect();
        let (case, instructions) = (trial.case.clone(), trial.instructions);
        Self { case, contender, kind, instructions, warnings }
    }

    pub(crate) fn is_native(&self) -> bool {
        matches!(self.contender, Contender::Native(_))
    }
}

pub(super) fn shrink(tester: &Tester, miscompile: &Miscompile) -> Option<Shrunk> {
    let (evidence, start) = (&miscompile.evidence, Instant::now());
    let original = &evidence.case;
    let with_source = |source: &str| Case { source: source.into(), ..original.clone() };
    let judge = Judge::new(tester, miscompile);
    let source = search::smallest(
        &original.source,
        Dialect::of(&original.path),
        |source| judge.examine(&with_source(source)).is_some(),
        || start.elapsed() < tester.shrink_time,
    );
    let case = with_source(&source);
    let (trial, symptom) = judge.examine(&case)?;
    let culprit = bisect::culprit_with_diff(&trial, &evidence.contender);
    Some(Shrunk { source, difference: symptom.description, culprit, path: None, command: None })
}

/// Decides whether a smaller program still shows the same miscompile.
struct Judge<'a> {
    tester: &'a Tester,
    miscompile: &'a Miscompile,
    /// Many edits make a loop endless, so a candidate gets little more fuel than the original took.
    fuel: u64,
    /// The native compiler, if it had no suspicions of the original and so must get none.
    critic: Option<&'a Native>,
}

impl<'a> Judge<'a> {
    fn new(tester: &'a Tester, miscompile: &'a Miscompile) -> Self {
        let Evidence { case, instructions, contender, .. } = &miscompile.evidence;
        let mut fuel = instructions.saturating_mul(2).saturating_add(20_000);
        // Library calls use fuel beyond the instructions.
        while fuel < tester.fuel && Trial::start(tester, case, fuel).is_err() {
            fuel = fuel.saturating_mul(4);
        }
        let critic = match contender {
            Contender::Native(native) if !native.suspects(case) => Some(native),
            _ => None,
        };
        Self { tester, miscompile, fuel: fuel.min(tester.fuel), critic }
    }

    /// The checks are in the order of their cost.
    fn examine<'c>(&self, case: &'c Case) -> Option<(Trial<'c>, Symptom)> {
        let Evidence { contender, kind, warnings, .. } = &self.miscompile.evidence;
        let trial = Trial::start(self.tester, case, self.fuel).ok()?;
        // A new warning, as of an implicit declaration, marks a step out of sensible C.
        if !trial.warnings.iter().all(|new| warnings.iter().any(|old| old == new.message())) {
            return None;
        }
        let Err(Discord::Differs(symptom)) = trial.judge(contender) else { return None };
        let is_same = symptom.kind == *kind
            && !self.critic.is_some_and(|native| native.suspects(case))
            && trial.excuse(contender, &symptom).is_none()
            && bisect::culprit(&trial, contender).name() == self.miscompile.culprit.name();
        is_same.then_some((trial, symptom))
    }
}
