//! The call sites of a program, on which the graphs between functions are built.

use cranelift_entity::SecondaryMap;
use hashbrown::{HashMap, HashSet};
use weir_passes::analysis::memory::{Model, Precision};
use weir_passes::ir::{Call, Callee, FuncId, Location, Provider, Stmt};

use crate::inspect::Subject;
use crate::inspect::spelling::Speller;
use crate::inspect::text::quoted_length;

/// The functions that a graph shows, and their calls.
pub(crate) struct Calls<'a> {
    pub(super) subject: &'a Subject,
    pub(super) memory: Model<'a>,
    /// Those that were asked for, and then those that they reach, nearest first.
    pub(super) functions: Vec<FuncId>,
    pub(super) sites: SecondaryMap<FuncId, Vec<Site>>,
}

#[derive(Clone)]
pub(super) struct Site {
    pub at: Location,
    pub stmt: Stmt,
    pub call: Call,
    pub targets: Vec<FuncId>,
}

impl Site {
    pub(super) fn is_indirect(&self) -> bool {
        matches!(self.call.callee, Callee::Indirect(..))
    }
}

impl<'a> Calls<'a> {
    /// Follows calls from `roots`, through at most `depth` of them.
    pub(crate) fn reached_from(
        subject: &'a Subject,
        roots: &[FuncId],
        depth: Option<usize>,
    ) -> Self {
        let (memory, sites) =
            (Model::new(&subject.program, Precision::Program), SecondaryMap::new());
        let mut calls = Self { subject, memory, functions: roots.to_vec(), sites };
        let mut distances: HashMap<_, _> = roots.iter().map(|&root| (root, 0)).collect();
        let mut next = 0;
        while let Some(&function) = calls.functions.get(next) {
            let distance = distances[&function];
            if depth.is_none_or(|depth| distance < depth) {
                calls.sites[function] = calls.shown_sites(function);
            }
            for &target in calls.sites[function].iter().flat_map(|site| &site.targets) {
                if distances.try_insert(target, distance + 1).is_ok() {
                    calls.functions.push(target);
                }
            }
            next += 1;
        }
        calls
    }

    /// Keeps the functions of this name, and those that lead to them through at most `depth` calls.
    /// Gives `None` if there is no such function.
    pub(crate) fn leading_to(mut self, name: &str, depth: Option<usize>) -> Option<Self> {
        let mut callers = SecondaryMap::<FuncId, Vec<FuncId>>::new();
        for (caller, sites) in self.sites.iter() {
            sites.iter().flat_map(|site| &site.targets).for_each(|&it| callers[it].push(caller));
        }
        self.functions.retain(|&it| self.subject.name(it) == name);
        let (mut seen, mut done) = (HashSet::<_>::from_iter(self.functions.clone()), 0);
        for _ in 0..depth.unwrap_or(usize::MAX) {
            let found = self.functions[done..].iter().flat_map(|&it| &callers[it]).copied();
            let news: Vec<_> = found.filter(|&it| seen.insert(it)).collect();
            done = self.functions.len();
            if news.is_empty() {
                break;
            }
            self.functions.extend(news);
        }
        let followed = HashSet::<_>::from_iter(self.functions[..done].iter().copied());
        for site in self.sites.values_mut().flatten() {
            site.targets.retain(|target| followed.contains(target));
        }
        (!self.functions.is_empty()).then_some(self)
    }

    /// How many edges it takes to show every call.
    pub(crate) fn count(&self) -> usize {
        self.sites.values().flatten().map(|site| site.targets.len()).sum()
    }

    /// Of a function that is not the user's, only the calls back through pointers are shown. The
    /// services behind the textbook language are no functions to its users.
    fn shown_sites(&self, function: FuncId) -> Vec<Site> {
        if self.subject.is_textbook() {
            return Vec::new();
        }
        if self.subject.is_users(function) {
            let (mut sites, given) =
                (self.sites_in(function), &self.subject.program.decls.functions);
            sites.iter_mut().for_each(|site| site.targets.retain(|&it| given.is_valid(it)));
            return sites;
        }
        let (mut inside, mut shown, mut next) = (vec![function], Vec::new(), 0);
        while let Some(&helper) = inside.get(next) {
            let is_unseen =
                self.memory.program().decls.functions[helper].provider == Provider::Unseen;
            for mut site in self.sites_in(helper) {
                let helpers: Vec<_> =
                    site.targets.extract_if(.., |it| !self.subject.is_users(*it)).collect();
                for helper in helpers.into_iter().filter(|_| !site.is_indirect()) {
                    inside.extend((!inside.contains(&helper)).then_some(helper));
                }
                site.targets.retain(|it| !shown.iter().any(|old: &Site| old.targets.contains(it)));
                let is_shown = !site.targets.is_empty() && (site.is_indirect() || !is_unseen);
                shown.extend(is_shown.then_some(site));
            }
            next += 1;
        }
        shown
    }

    fn sites_in(&self, function: FuncId) -> Vec<Site> {
        let Some(body) = &self.memory.program().bodies[function] else { return Vec::new() };
        let calls = body.calls().filter(|(_, call)| !matches!(call.callee, Callee::Intrinsic(_)));
        let site = |(at, call): (Location, &Call)| Site {
            at,
            stmt: body.stmt(at),
            call: call.clone(),
            targets: self.memory.targets(function, call),
        };
        calls.map(site).collect()
    }

    /// The user's own among the functions.
    pub(super) fn users(&self) -> impl Iterator<Item = FuncId> {
        self.functions.iter().copied().filter(|&it| self.subject.is_users(it))
    }

    /// The arguments at each site of one of the user's functions: as written where the statement
    /// shows the call, and otherwise, as under a macro, spelled from the code.
    pub(super) fn arguments(&self, function: FuncId) -> Vec<String> {
        let speller = Speller::new(self.subject, self.subject.body(function), None);
        let spelled = |site: &Site| {
            let args = site.call.args.iter().map(|&arg| speller.operand(arg).unwrap_or("…".into()));
            args.collect::<Vec<_>>().join(", ")
        };
        let name = |site: &Site| match site.call.callee {
            Callee::Direct(callee) => Some(self.subject.name(callee).to_owned()),
            Callee::Indirect(pointer, _) => speller.operand(pointer),
            Callee::Intrinsic(_) => None,
        };
        let mut arguments = Vec::new();
        for sites in self.sites[function].chunk_by(|a, b| a.stmt == b.stmt) {
            let (text, names) =
                (self.subject.text(sites[0].stmt), Vec::from_iter(sites.iter().map(name)));
            for (index, site) in sites.iter().enumerate() {
                let is_namesake = |it: &&Option<String>| **it == names[index];
                let lists =
                    names[index].as_ref().map(|it| argument_lists(&text, it)).unwrap_or_default();
                arguments.push(match lists.len() == names.iter().filter(is_namesake).count() {
                    true => lists[names[..index].iter().filter(is_namesake).count()].into(),
                    false => spelled(site),
                });
            }
        }
        arguments
    }
}

/// What stands between the parentheses of each `name(...)` in a text.
fn argument_lists<'t>(text: &'t str, name: &str) -> Vec<&'t str> {
    let list = |(start, _)| {
        let before: &str = &text[..start];
        let rest = text[start + name.len()..].trim_start().strip_prefix('(')?;
        let is_suffix = before.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        Some(rest[..closing_parenthesis(rest).filter(|_| !is_suffix)?].trim())
    };
    text.match_indices(name).filter_map(list).collect()
}

fn closing_parenthesis(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at)? {
            b'"' | b'\'' => at += quoted_length(&text.as_bytes()[at..]) - 1,
            b'(' => depth += 1,
            b')' if depth == 0 => return Some(at),
            b')' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}
