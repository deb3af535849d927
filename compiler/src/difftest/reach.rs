//! Finds out whether what a pass rewrote is reached by the program's run.
//!
//! A pass reports each rewrite at an instruction, and the code that it makes for it carries that
//! instruction's statement. The rewrite *ran* if all of that code executed, so a shortcut behind a
//! guard that never holds has not. A rewrite that made no code ran if the instruction executed
//! before the pass. Where a pass reports no rewrite at all, or removes whole functions, its change
//! ran if the function that it changed, or the program, did.

use std::sync::{Arc, Mutex};

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hashbrown::{HashMap, HashSet};
use weir_passes::ir::{Body, Edits, FuncId, Location, Program, Stmt, TerminatorKind};
use weir_passes::pass::Pass;
use weir_passes::pipeline::{Pipeline, Remark, Report};
use weir_passes::rules::RuleHandle;
use weir_vm::Stop;

use super::build;
use super::probe::{self, Place, Probes, body_of, number_instructions};
use super::trial::Trial;

/// What the passes and rules did to one program, under the pipelines so far.
#[derive(Default)]
pub(super) struct Reach {
    pub passes_ran: HashSet<String>,
    pub rules_fired: Vec<RuleHandle>,
    pub rules_ran: Vec<RuleHandle>,
}

/// Who made a rewrite: one of the pass's rules, by index, if it has any.
type Author = Option<usize>;

/// A rewrite has run once all of these places have.
type Witness = (Author, Vec<Place>);

impl Reach {
    /// Goes through a pipeline again, pass by pass, while one that fired has yet to be seen to run.
    pub(super) fn add(&mut self, trial: &Trial<'_>, pipeline: &Pipeline, report: &Report) {
        let has_fired = |pass: &Pass| {
            report.passes.iter().any(|stats| stats.name == pass.name() && stats.firings > 0)
        };
        let mut open = pipeline.passes();
        open.retain(|pass| has_fired(pass) && self.is_open(pass));
        if open.is_empty() {
            return;
        }
        let mut program = trial.program.clone();
        // A pipeline that breaks down is reported by the run that is compared.
        _ = pipeline.for_each_stage(&mut |pass| {
            let has_changed = match open.iter().any(|other| other.name() == pass.name()) {
                true => self.apply_watched(trial, pass, &mut program),
                false => build::apply(pass, &mut program, false).map(|it| build::has_fired(&it)),
            };
            open.retain(|pass| self.is_open(pass));
            has_changed.ok().filter(|_| !open.is_empty()).ok_or(())
        });
    }

    fn is_open(&self, pass: &Pass) -> bool {
        !self.passes_ran.contains(pass.name())
            || pass.rules().iter().any(|rule| !self.rules_ran.contains(rule))
    }

    fn apply_watched(
        &mut self,
        trial: &Trial<'_>,
        pass: &Pass,
        program: &mut Program,
    ) -> Result<bool, String> {
        let (places, before) = (number_instructions(program), program.clone());
        let report = build::apply(pass, program, true)?;
        if !build::has_fired(&report) {
            return Ok(false);
        }
        let author = |remark: &Remark| pass.rules().iter().position(|rule| rule.made(remark));
        let rewrites: Vec<_> = report.remarks.iter().map(|it| (author(it), it.stmt)).collect();
        for rule in rewrites.iter().filter_map(|rewrite| rewrite.0) {
            include(&mut self.rules_fired, &pass.rules()[rule]);
        }
        let stage = Stage { before: &before, after: program, places };
        for author in stage.authors_reached(trial, &rewrites) {
            self.passes_ran.insert(pass.name().into());
            author.into_iter().for_each(|rule| include(&mut self.rules_ran, &pass.rules()[rule]));
        }
        Ok(true)
    }
}

fn include(rules: &mut Vec<RuleHandle>, rule: &RuleHandle) {
    if !rules.contains(rule) {
        rules.push(rule.clone());
    }
}

/// One application of a pass to a program with [numbered](number_instructions) instructions.
struct Stage<'a> {
    before: &'a Program,
    after: &'a Program,
    places: PrimaryMap<Stmt, Place>,
}

impl Stage<'_> {
    fn authors_reached(&self, trial: &Trial<'_>, rewrites: &[(Author, Stmt)]) -> HashSet<Author> {
        if self.after.decls.functions.len() < self.before.decls.functions.len() {
            return [None].into();
        }
        if rewrites.is_empty() {
            return match self.changed_functions() {
                entries if entries.is_empty() => [None].into(),
                entries => reached(trial, self.after, entries),
            };
        }
        let (new_code, mut made, mut deleted) = (self.new_code(), Vec::new(), Vec::new());
        for &(author, stmt) in rewrites.iter().collect::<HashSet<_>>() {
            match new_code.get(&stmt) {
                Some(code) => made.push((author, code.clone())),
                None => deleted.extend(self.places.get(stmt).map(|&place| (author, vec![place]))),
            }
        }
        let authors = reached(trial, self.after, made);
        deleted.retain(|(author, _)| !authors.contains(author));
        &authors | &reached(trial, self.before, deleted)
    }

    fn changed_functions(&self) -> Vec<Witness> {
        let is_changed = |&(id, body): &(_, &Body)| self.before.bodies[id].as_ref() != Some(body);
        let entry = |(id, body): (_, &Body)| (None, vec![(id, body.start_of(body.entry()))]);
        self.after.defined().filter(is_changed).map(entry).collect()
    }

    /// By statement: the instructions and tests that differ from the one that it stood for.
    fn new_code(&self) -> HashMap<Stmt, Vec<Place>> {
        let mut code = HashMap::<_, Vec<_>>::new();
        for (function, body) in self.after.defined() {
            for &block in body.cfg().reverse_postorder() {
                for at in (0..=body[block].insts.len()).map(|index| Location { block, index }) {
                    if self.is_new(body, at) {
                        code.entry(body.stmt(at)).or_default().push((function, at));
                    }
                }
            }
        }
        code
    }

    fn is_new(&self, body: &Body, at: Location) -> bool {
        let Some(&(function, was_at)) = self.places.get(body.stmt(at)) else { return true };
        let old = body_of(self.before, function);
        let test = |body: &Body, at: Location| body[at.block].terminator.kind.map_targets(|_| ());
        match (body.inst(at), old.inst(was_at)) {
            (Some(inst), was) => Some(inst) != was,
            (None, _) if test(body, at) == TerminatorKind::Jump(()) => false,
            (None, was) => was.is_some() || test(body, at) != test(old, was_at),
        }
    }
}

/// What a run has yet to reach.
struct Search {
    /// By probe: its witness, until it is hit.
    probes: Vec<Option<usize>>,
    /// By witness: its author, and how many of its probes have not been hit.
    witnesses: Vec<(Author, usize)>,
    missing: HashSet<Author>,
}

impl Search {
    fn hit(&mut self, probe: usize) {
        let Some(witness) = self.probes[probe].take() else { return };
        let (author, left) = &mut self.witnesses[witness];
        *left -= 1;
        if *left == 0 {
            self.missing.remove(author);
        }
    }
}

/// The authors of the witnesses that a run reaches. It stops once it has found them all.
fn reached(trial: &Trial<'_>, program: &Program, witnesses: Vec<Witness>) -> HashSet<Author> {
    let authors: HashSet<_> = witnesses.iter().map(|witness| witness.0).collect();
    if authors.is_empty() {
        return authors;
    }
    let (program, probes) = with_probes(program, &witnesses);
    let witnesses = witnesses.iter().map(|(author, places)| (*author, places.len())).collect();
    let search = Arc::new(Mutex::new(Search { probes, witnesses, missing: authors.clone() }));
    let shared = Arc::clone(&search);
    let builder = trial.patient().host_function(probe::NAME, probe::signature(), move |_, args| {
        let mut search = shared.lock().expect("a probe does not panic");
        search.hit(args[0].bits() as usize);
        if search.missing.is_empty() { Err(Stop::exit(0)) } else { Ok(None) }
    });
    _ = build::emit(&program).and_then(|module| trial.watch(&module, builder, None));
    &authors - &search.lock().expect("a probe does not panic").missing
}

/// The program with a probe before each place, and the witness of each probe.
fn with_probes(program: &Program, witnesses: &[Witness]) -> (Program, Vec<Option<usize>>) {
    let (mut program, mut owners) = (program.clone(), Vec::new());
    let mut by_function = SecondaryMap::<FuncId, Vec<_>>::new();
    for (witness, (_, places)) in witnesses.iter().enumerate() {
        for &(function, at) in places {
            by_function[function].push((owners.len(), at));
            owners.push(Some(witness));
        }
    }
    let probes = Probes::declare(&mut program);
    for (function, body) in program.bodies.iter_mut() {
        let Some(body) = body else { continue };
        let mut edits = Edits::default();
        for &(number, at) in &by_function[function] {
            edits.insert_before(at, probes.call(number, &[], body.stmt(at)));
        }
        edits.apply(body);
    }
    (program, owners)
}
