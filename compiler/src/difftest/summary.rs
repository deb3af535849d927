//! What a campaign found. These types are also its JSON.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;
use weir_passes::analysis::claims::Claimant;
use weir_passes::pipeline::Report;

use super::claims::Tested;
use super::plan::Plan;
use super::reach::Reach;

/// The results of a campaign. Apart from times, they are the same on any number of threads.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// How many programs came to each end.
    #[serde(flatten)]
    pub counts: Counts,
    /// How many distinct builds were compared with an unoptimized run.
    pub runs: usize,
    /// The further runs on the native engine, or with a switch to it.
    pub machine_code_runs: usize,
    /// The time until the last program was tested, without the shrinking.
    pub seconds: f64,
    /// The pace of that.
    pub programs_per_second: f64,
    /// Each pass under test, by name.
    pub passes: Vec<PassActivity>,
    /// Each rule of those passes, by file and name.
    pub rules: Vec<RuleActivity>,
    /// Each analysis whose claims were checked.
    pub claims: Vec<ClaimActivity>,
    /// Each program that did not simply agree, in the order of the programs.
    pub findings: Vec<Finding>,
}

/// Numbers of programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// All of them.
    pub programs: usize,
    /// Those whose every run agreed.
    pub agreed: usize,
    /// See [`Verdict::Miscompiled`].
    pub miscompiled: usize,
    /// See [`Verdict::Faulty`].
    pub faulty: usize,
    /// See [`Verdict::Inconclusive`].
    pub inconclusive: usize,
    /// See [`Verdict::Rejected`].
    pub rejected: usize,
}

/// How much of a test a pass got.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PassActivity {
    /// The pass.
    pub name: String,
    /// How many programs it changed, under any pipeline.
    pub programs: usize,
    /// How many of its applications changed something.
    pub firings: usize,
    /// In how many programs one of its rewrites ran: all the code that it made, or else the place
    /// of the code that it removed.
    pub ran: usize,
}

/// How much of a test a rule got.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RuleActivity {
    /// The rule's file.
    pub file: String,
    /// The rule.
    pub name: String,
    /// How many programs it changed, under any pipeline.
    pub programs: usize,
    /// In how many programs one of its rewrites ran. If in none, it is untested.
    pub ran: usize,
}

/// How much of a test an analysis got.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ClaimActivity {
    /// The analysis.
    pub analysis: String,
    /// How many of its claims a run put to the test.
    pub tested: usize,
}

/// A program that did not simply agree.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Its path, or `random-SEED.c`.
    pub program: String,
    /// What became of it.
    #[serde(flatten)]
    pub verdict: Verdict,
}

/// What became of a program.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "verdict", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// A run differs or refutes a claim, and the program is not to blame.
    Miscompiled(Box<Miscompile>),
    /// A run differs, but the program is outside the contract.
    #[non_exhaustive]
    Faulty {
        /// The name of the pipeline or native compiler whose run differs.
        pipeline: String,
        /// How it differs.
        difference: String,
        /// What the program does wrong, and where.
        fault: String,
    },
    /// No run differs, but one reached a limit or could not be made.
    #[non_exhaustive]
    Inconclusive {
        /// Which, and why.
        reason: String,
    },
    /// It could not be read, compiled or started.
    #[non_exhaustive]
    Rejected {
        /// Why not.
        reason: String,
    },
}

/// A difference that is weir's fault.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Miscompile {
    /// The name of the pipeline or native compiler whose run differs.
    pub pipeline: String,
    /// How it differs.
    pub difference: String,
    /// Where that comes from.
    pub culprit: Culprit,
    /// A small program with the same culprit, if this one was shrunk.
    pub shrunk: Option<Shrunk>,
}

/// The part of weir that a difference comes from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "stage", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Culprit {
    /// The program is right before this application of a pass, and wrong after it.
    #[non_exhaustive]
    Pass {
        /// The pass.
        pass: String,
        /// The number of the application, as a bisect limit counts them.
        application: usize,
        /// The function that it changed, unless it took the whole program or broke down.
        function: Option<String>,
        /// A unified diff of the IR, unless it broke down.
        diff: Option<String>,
    },
    /// The IR is right, and its bytecode is wrong.
    Emitter,
    /// The bytecode is right on the reference engine, and wrong on the fast one.
    Engine,
    /// weir agrees with itself but not with the native compiler, which may also be the one to err.
    FrontEnd,
    /// The difference did not come again, as when a pass is not deterministic.
    Unknown,
    /// A run refutes what an analysis claims, whether or not a pass has relied on that.
    #[non_exhaustive]
    Analysis {
        /// The analysis.
        analysis: String,
        /// The function that the claim is about.
        function: String,
        /// The file of the statement that it is about.
        file: String,
        /// The line of that statement.
        line: u32,
        /// The pass that left the IR that the analysis saw, unless it saw the IR before any.
        after: Option<String>,
    },
    /// The bytecode is right on the fast engine, and wrong on the native one.
    NativeEngine,
    /// It is right on both, and wrong when machine code takes over in mid-run.
    EngineSwitch,
}

impl Culprit {
    /// The name of the pass or analysis, or a few words for another stage.
    pub fn name(&self) -> &str {
        match self {
            Self::Pass { pass, .. } => pass,
            Self::Analysis { analysis, .. } => analysis,
            Self::Emitter => "the emitter",
            Self::Engine => "the fast engine",
            Self::NativeEngine => "the native engine",
            Self::EngineSwitch => "the switch between engines",
            Self::FrontEnd => "the front end, the library or the native compiler",
            Self::Unknown => "unknown, since the difference did not come again",
        }
    }
}

/// What the shrinker left of a program.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Shrunk {
    /// Its text, or that of its first file.
    pub source: String,
    /// Its other files, where it was linked from several and something is left of them.
    pub linked: Vec<LinkedFile>,
    /// Its standard input, which is that of the original.
    #[serde(skip)]
    pub stdin: Vec<u8>,
    /// How its run differs.
    pub difference: String,
    /// Where that comes from.
    pub culprit: Culprit,
    /// Where `weir difftest` saved it.
    pub(crate) path: Option<PathBuf>,
    /// The command that tests the saved file.
    pub(crate) command: Option<String>,
}

/// What the shrinker left of a further file of a program.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LinkedFile {
    /// The path of the original.
    pub file: String,
    /// Its text.
    pub source: String,
    /// Where `weir difftest` saved it.
    pub(crate) path: Option<PathBuf>,
}

impl LinkedFile {
    pub(super) fn new(file: &Path, source: &str) -> Self {
        Self { file: file.to_string_lossy().into(), source: source.into(), path: None }
    }
}

impl Summary {
    /// Whether any run differed, or any program could not be tested at all.
    pub fn has_failed(&self) -> bool {
        self.counts.miscompiled + self.counts.faulty + self.counts.rejected > 0
    }

    /// Each miscompile, in order, with the name of its program.
    pub(crate) fn miscompiles_mut(&mut self) -> impl Iterator<Item = (&str, &mut Miscompile)> {
        self.findings.iter_mut().filter_map(|finding| match &mut finding.verdict {
            Verdict::Miscompiled(miscompile) => Some((&*finding.program, &mut **miscompile)),
            _ => None,
        })
    }

    pub(super) fn empty(plan: &Plan, claimants: &[Claimant]) -> Self {
        let (counts, runs, seconds, programs_per_second, findings) = Default::default();
        let (programs, firings, ran) = (0, 0, 0);
        let passes = plan.passes.iter().map(|pass| pass.name().into());
        let passes = passes.map(|name| PassActivity { name, programs, firings, ran }).collect();
        let rules = plan.rules.iter().map(|rule| (rule.file().into(), rule.name().into()));
        let rules = rules.map(|(file, name)| RuleActivity { file, name, programs, ran }).collect();
        let claims = claimants.iter().map(|it| it.name.into());
        let claims = claims.map(|analysis| ClaimActivity { analysis, tested: 0 }).collect();
        Self {
            counts,
            runs,
            machine_code_runs: 0,
            seconds,
            programs_per_second,
            passes,
            rules,
            claims,
            findings,
        }
    }

    pub(super) fn add_claims(&mut self, tested: &Tested) {
        for activity in &mut self.claims {
            activity.tested += tested.get(&*activity.analysis).unwrap_or(&0);
        }
    }

    /// Adds what ran to the summary of a single program.
    pub(super) fn add_reach(&mut self, plan: &Plan, reach: &Reach) {
        for pass in &mut self.passes {
            pass.ran = reach.passes_ran.contains(&pass.name).into();
        }
        for (activity, rule) in self.rules.iter_mut().zip(&plan.rules) {
            activity.programs = reach.rules_fired.contains(rule).into();
            activity.ran = reach.rules_ran.contains(rule).into();
        }
    }

    /// Adds the firings of one pipeline to the summary of a single program.
    pub(super) fn add_firings(&mut self, report: &Report) {
        for stats in report.passes.iter().filter(|stats| stats.firings > 0) {
            if let Some(pass) = self.passes.iter_mut().find(|pass| pass.name == stats.name) {
                pass.programs = 1;
                pass.firings += stats.firings;
            }
        }
    }

    /// Counts one program.
    pub(super) fn count(&mut self, finding: Option<Finding>) {
        let counts = &mut self.counts;
        counts.programs += 1;
        *match finding.as_ref().map(|finding| &finding.verdict) {
            None => &mut counts.agreed,
            Some(Verdict::Miscompiled(_)) => &mut counts.miscompiled,
            Some(Verdict::Faulty { .. }) => &mut counts.faulty,
            Some(Verdict::Inconclusive { .. }) => &mut counts.inconclusive,
            Some(Verdict::Rejected { .. }) => &mut counts.rejected,
        } += 1;
        self.findings.extend(finding);
    }

    pub(super) fn merged(mut self, later: Self) -> Self {
        self.counts.programs += later.counts.agreed;
        self.counts.agreed += later.counts.agreed;
        later.findings.into_iter().for_each(|finding| self.count(Some(finding)));
        self.runs += later.runs;
        self.machine_code_runs += later.machine_code_runs;
        for (total, part) in self.passes.iter_mut().zip(later.passes) {
            total.programs += part.programs;
            total.firings += part.firings;
            total.ran += part.ran;
        }
        for (total, part) in self.claims.iter_mut().zip(later.claims) {
            total.tested += part.tested;
        }
        for (total, part) in self.rules.iter_mut().zip(later.rules) {
            total.programs += part.programs;
            total.ran += part.ran;
        }
        self
    }

    pub(super) fn set_time(&mut self, time: Duration) {
        self.seconds = time.as_secs_f64();
        self.programs_per_second = self.counts.programs as f64 / self.seconds.max(1e-9);
    }
}
