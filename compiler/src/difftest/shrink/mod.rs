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
use super::subject::{Case, Unit};
use super::summary::{Culprit, LinkedFile, Shrunk};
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
    let (mut case, start) = (evidence.case.clone(), Instant::now());
    let judge = Judge::new(settings, evidence);
    // What goes from one file may leave another with more to spare.
    let (count, mut settled) = (case.units.len(), 0);
    for index in (0..count).cycle() {
        let Unit { path, source: old } = case.units[index].clone();
        let accepts = |source: &str| {
            case.units[index].source = source.into();
            judge.examine(&case).is_some()
        };
        let has_time = || start.elapsed() < settings.shrink_time;
        let source = search::smallest(&old, Dialect::of(&path), accepts, has_time);
        settled = if source == old { settled + 1 } else { 1 };
        case.units[index].source = source;
        if settled == count || !has_time() {
            break;
        }
    }
    let (trial, symptom) = judge.examine(&case)?;
    let linked = case.units[1..].iter().filter(|unit| !unit.source.trim().is_empty());
    Some(Shrunk {
        source: case.units[0].source.clone(),
        linked: linked.map(|unit| LinkedFile::new(&unit.path, &unit.source)).collect(),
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
