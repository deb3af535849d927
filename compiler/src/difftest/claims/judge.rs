//! Decides whether what a run did refutes a claim, and says so in words.

use cranelift_entity::SecondaryMap;
use hashbrown::HashSet;
use weir_passes::analysis::claims::{Assertion, Claim, Mode, Signedness};
use weir_passes::ir::{FuncId, InstKind, Program, Stmt, Value, Var};
use weir_vm::library::lookup;
use weir_vm::trace::{Callee, HostCall};

use super::Tested;
use super::described::Described;
use super::objects::{self, Live, Moment, Objects, line_of};
use super::overlap::Touch;
use crate::difftest::probe::{Place, body_of};

/// A claim, by index, with where and how it has proved false.
pub(super) struct Refutation {
    pub claim: usize,
    pub place: Place,
    pub what: String,
}

pub(super) struct Judge<'a> {
    pub program: &'a Program,
    claims: &'a [Claim<'a>],
    /// The claims about what a call instruction touches or enters.
    of_calls: SecondaryMap<Stmt, Vec<usize>>,
    /// The claims that set accesses apart.
    of_functions: SecondaryMap<FuncId, Vec<usize>>,
    /// The questions that those have answered: of which instruction, and about which access.
    asked: HashSet<(usize, Stmt, Mode, Stmt)>,
    is_tested: Vec<bool>,
    /// The first one.
    pub refutation: Option<Refutation>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(program: &'a Program, claims: &'a [Claim<'a>]) -> Self {
        let (of_calls, of_functions, asked, refutation) = Default::default();
        let is_tested = vec![false; claims.len()];
        let mut judge =
            Self { program, claims, of_calls, of_functions, asked, is_tested, refutation };
        for (number, &Claim { function, at, ref assertion, .. }) in claims.iter().enumerate() {
            match assertion {
                Assertion::Apart(_) => judge.of_functions[function].push(number),
                Assertion::Touches(..) | Assertion::Calls(_) | Assertion::Described(_) => {
                    judge.of_calls[body_of(program, function).stmt(at)].push(number);
                }
                _ => {}
            }
        }
        judge
    }

    /// Each question about two accesses that met counts as a claim.
    pub(super) fn count(&self, tested: &mut Tested) {
        let plain = (0..self.claims.len()).filter(|&number| self.is_tested[number]);
        for number in plain.chain(self.asked.iter().map(|question| question.0)) {
            *tested.entry(self.claims[number].analysis).or_default() += 1;
        }
    }

    /// Judges a claim by what its probe has passed, in the call that began at `call`.
    pub(super) fn values(
        &mut self,
        number: usize,
        [a, b]: [u64; 2],
        objects: &Objects,
        call: Moment,
    ) {
        self.is_tested[number] = true;
        let &Claim { function, ref assertion, .. } = &self.claims[number];
        let var = |var: Var| &body_of(self.program, function).locals.vars[var];
        let what = match *assertion {
            Assertion::Unreachable => "no run gets here, but this one does".into(),
            Assertion::Equals(id, _) if a != b => {
                let [found, claimed] = [a, b].map(|bits| Value::from_bits(var(id).ty, bits));
                // The contract leaves open which NaN an operation gives.
                if [found, claimed].iter().all(|it| it.as_float().is_some_and(f64::is_nan)) {
                    return;
                }
                format!("`{}` is {claimed} here, but it is {found}", var(id))
            }
            Assertion::InRange(id, signedness, ref range) => {
                let found = match Value::from_bits(var(id).ty, a).as_unsigned() {
                    Some(natural) if signedness == Signedness::Unsigned => i128::from(natural),
                    _ => i128::from(a as i64),
                };
                if range.contains(&found) {
                    return;
                }
                let (least, most) = (range.start(), range.end());
                format!("`{}` is from {least} to {most} here, but it is {found}", var(id))
            }
            Assertion::DoesNotWrap(ref index) if a != b => {
                let (counter, found, exact) = (var(index.counter), a as i64, b as i64);
                format!("an index from `{counter}` does not wrap, but it is {found} for {exact}")
            }
            Assertion::PointsInto(address, ref claimed) => {
                let found = objects.at(a.wrapping_add_signed(address.offset.into()));
                if claimed.iter().any(|&object| found.is(object, call, self.program)) {
                    return;
                }
                let name = |&object| objects::describe(object, Some(function), self.program);
                let claimed = claimed.iter().map(name).reduce(|a, b| format!("{a} or {b}"));
                let (claimed, found) =
                    (claimed.unwrap_or("nothing".into()), found.describe(self.program));
                format!("this access is to {claimed}, but it is to {found}")
            }
            _ => return,
        };
        self.refute(number, what);
    }

    /// Notes that control has to get somewhere.
    pub(super) fn promised(&mut self, number: usize) {
        self.is_tested[number] = true;
    }

    /// Notes that it has gone elsewhere.
    pub(super) fn broken(&mut self, number: usize) {
        let what = match self.claims[number].assertion {
            Assertion::Returns => "this call returns, but it does not",
            _ => "the first iteration of the loop gets here, but it does not",
        };
        self.refute(number, what.into());
    }

    /// A call instruction has entered a function.
    pub(super) fn entered(&mut self, call: Stmt, callee: FuncId) {
        for index in 0..self.of_calls[call].len() {
            let number = self.of_calls[call][index];
            self.is_tested[number] = true;
            if let Assertion::Calls(allowed) = &self.claims[number].assertion
                && !allowed.contains(&callee)
            {
                let name = &self.program.decls.functions[callee].name;
                self.refute(number, format!("this call does not enter `{name}`, but it does"));
            }
        }
    }

    /// A call instruction, which began at a moment, has run a function of the host's.
    pub(super) fn called_host(
        &mut self,
        (stmt, began): (Stmt, Moment),
        call: &HostCall<'_>,
        objects: &Objects,
    ) {
        for index in 0..self.of_calls[stmt].len() {
            let number = self.of_calls[stmt][index];
            let Assertion::Described(mut description) = self.claims[number].assertion else {
                continue;
            };
            // That nothing reads `errno` is a claim of its own. The row says whether it is set.
            if let Callee::Import(id) = call.callee
                && let Some(row) = lookup(&self.program.decls.functions[FuncId::from_u32(id)].name)
            {
                description.errno = row.description().errno;
            }
            self.is_tested[number] = true;
            let described = Described { description: &description, call, objects, began };
            if let Some((verb, object)) = described.breach() {
                let object = object.describe(self.program);
                self.refute(number, format!("this call does not {verb} {object}, but it does"));
            }
        }
    }

    /// A call instruction, or something below it, has touched an object that is older than it.
    pub(super) fn touched(&mut self, call: Stmt, mode: Mode, object: &Live) {
        let is_refuted = |&&number: &&usize| match &self.claims[number].assertion {
            Assertion::Touches(about, reach) => {
                *about == mode && !object.is_within(reach, mode, self.program)
            }
            _ => false,
        };
        if let Some(&number) = self.of_calls[call].iter().find(is_refuted) {
            let (verb, object) = (verb(mode), object.describe(self.program));
            self.refute(number, format!("this call does not {verb} {object}, but it does"));
        }
    }

    /// Two instructions of one call have touched the same bytes of an object. If the second is a
    /// load or a store, no analysis may have set the first apart from it.
    pub(super) fn met(&mut self, function: FuncId, actor: Touch, access: Touch, object: &Live) {
        let body = body_of(self.program, function);
        let (Some(inst), Some(other)) = (body.inst(actor.at), body.inst(access.at)) else { return };
        let Some((width, address)) = other.as_access() else { return };
        let shares_base = address.base.as_var().is_some()
            && match &inst.kind {
                InstKind::Call(call) => call.args.contains(&address.base),
                _ => inst.as_access().is_some_and(|own| own.1.base == address.base),
            };
        if (actor.mode, access.mode) == (Mode::Read, Mode::Read)
            || shares_base && actor.base != access.base
        {
            return;
        }
        for &number in &self.of_functions[function] {
            if let Assertion::Apart(are_apart) = &self.claims[number].assertion
                && self.asked.insert((number, inst.stmt, actor.mode, other.stmt))
                && are_apart(inst, actor.mode, width, address)
            {
                let (line, object) =
                    (line_of((function, access.at), self.program), object.describe(self.program));
                let what = format!(
                    "this does not {} what line {line} {}s, but they meet in {object}",
                    verb(actor.mode),
                    verb(access.mode)
                );
                return self.refute_at(number, (function, actor.at), &what);
            }
        }
    }

    fn refute(&mut self, number: usize, what: String) {
        self.refute_at(number, (self.claims[number].function, self.claims[number].at), &what);
    }

    fn refute_at(&mut self, claim: usize, place: Place, what: &str) {
        let what = format!("`{}` claims that {what}", self.claims[claim].analysis);
        self.refutation.get_or_insert(Refutation { claim, place, what });
    }
}

fn verb(mode: Mode) -> &'static str {
    match mode {
        Mode::Read => "read",
        Mode::Write => "write",
    }
}
