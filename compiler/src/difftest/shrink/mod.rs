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
use super::settings::Settings;
use super::subject::Case;
use super::summary::{Culprit, Shrunk};
use super::trial::{Contender, Disagreement, Symptom, SymptomKind, Trial};
use tokens::Dialect;

/// What it takes to show a difference again.
#[derive(Debug)]
pub(super) struct Evidence {
    case: Case,
    contender: Contender,
    kind: SymptomKind,
    /// The [name](Culprit::name) of the culprit.
    pub culprit: String,
    instructions: u64,
    warnings: Vec<String>,
}

impl Evidence {
    pub(super) fn new(
        trial: &Trial<'_>,
        contender: Contender,
        kind: SymptomKind,
        culprit: &Culprit,
    ) -> Self {
        let warnings = trial.warnings.iter().map(|it| it.message().to_owned()).collect();
        let (case, instructions) = (trial.case.clone(), trial.instructions);
        Self { case, contender, kind, culprit: culprit.name().into(), instructions, warnings }
    }
}

/// `None` if the difference does not come again.
pub(super) fn shrink(settings: &Settings, evidence: &Evidence) -> Option<Shrunk> {
    let (original, start) = (&evidence.case, Instant::now());
    let with_source = |source: &str| Case { source: source.into(), ..original.clone() };
    let judge = Judge::new(settings, evidence);
    let source = search::smallest(
        &original.source,
        Dialect::of(&original.path),
        |source| judge.examine(&with_source(source)).is_some(),
        || start.elapsed() < settings.shrink_time,
    );
    let case = with_source(&source);
    let (trial, symptom) = judge.examine(&case)?;
    Some(Shrunk {
        source,
        stdin: case.stdin.to_vec(),
        culprit: bisect::culprit_with_diff(&trial, &evidence.contender, &symptom),
        difference: symptom.description,
        path: None,
        command: None,
    })
}

/// Decides whether a smaller program still shows the same miscompile.
struct Judge<'a> {
    settings: &'a Settings,
    evidence: &'a Evidence,
    /// Many edits make a loop endless, so a candidate gets little more fuel than the original took.
    fuel: u64,
    /// The native compiler, if it had no suspicions of the original and so must get none.
    critic: Option<&'a Native>,
}

impl<'a> Judge<'a> {
    fn new(settings: &'a Settings, evidence: &'a Evidence) -> Self {
        let Evidence { case, instructions, contender, .. } = evidence;
        let mut fuel = instructions.saturating_mul(2).saturating_add(20_000);
        // Library calls use fuel beyond the instructions.
        while fuel < settings.fuel && Trial::start(settings, case, fuel).is_err() {
            fuel = fuel.saturating_mul(4);
        }
        let critic = match contender {
            Contender::Native(native) if !native.suspects(case) => Some(native),
            _ => None,
        };
        Self { settings, evidence, fuel: fuel.min(settings.fuel), critic }
    }

    /// The checks are in the order of their cost.
    fn examine<'c>(&self, case: &'c Case) -> Option<(Trial<'c>, Symptom)> {
        let Evidence { contender, kind, warnings, .. } = self.evidence;
        let trial = Trial::start(self.settings, case, self.fuel).ok()?;
        // A new warning, as of an implicit declaration, marks a step out of sensible C.
        if !trial.warnings.iter().all(|new| warnings.iter().any(|old| old == new.message())) {
            return None;
        }
        let Err(Disagreement::Differs(symptom)) = trial.judge(contender) else { return None };
        let is_same = symptom.kind == *kind
            && !self.critic.is_some_and(|native| native.suspects(case))
            && trial.excuse(contender, &symptom).is_none()
            && bisect::culprit(&trial, contender, &symptom).name() == self.evidence.culprit;
        is_same.then_some((trial, symptom))
    }
}
