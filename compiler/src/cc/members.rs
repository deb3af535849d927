//! Chooses the units of a link: every object, and the members of libraries that are needed.
//!
//! An archive is searched where it stands on the command line, for the names that are undefined at
//! that point. A shared library or a group also serves what comes later. Where another linker would
//! then report an undefined name, all the archives are searched once more.

use hashbrown::HashSet;

use super::container::Unit;
use super::invocation::{InputKind, Invocation, LinkMode, Product};
use super::libraries::{self, Contents, Kind};
use crate::Error;
use crate::c::separate::is_in_library;

struct Library {
    /// Those not yet taken.
    members: Vec<Unit>,
    stays_open: bool,
}

#[derive(Default)]
struct Choice {
    units: Vec<Unit>,
    defined: HashSet<String>,
    undefined: HashSet<String>,
}

/// `compiled` has the unit of each of the invocation's sources.
pub(crate) fn choose_units(
    invocation: &Invocation,
    compiled: Vec<Unit>,
) -> Result<Vec<Unit>, Error> {
    let mut choice = Choice::default();
    choice.undefined.extend(invocation.wanted.iter().cloned());
    choice.undefined.extend((invocation.product == Product::Executable).then(|| "main".into()));
    let (mut compiled, mut libraries) = (compiled.into_iter(), Vec::new());
    for input in &invocation.inputs {
        let contents = match &input.kind {
            InputKind::Linked(path) => libraries::open(path)?,
            InputKind::Library(name) => {
                libraries::find(name, &invocation.library_dirs, input.mode)?
            }
            _ => Contents { kind: Kind::Object, units: Vec::from_iter(compiled.next()) },
        };
        let mut library = choice.add(contents, input.mode, invocation.product);
        choice.search_all(&mut libraries, |it, _| it.stays_open);
        while choice.search(&mut library, |_, _| true) {
            choice.search_all(&mut libraries, |it, _| it.stays_open);
        }
        libraries.push(library);
    }
    choice.search_all(&mut libraries, |it, name| it.stays_open || !is_in_library(name));
    Ok(choice.units)
}

impl Choice {
    /// Takes the units that are linked whether or not they are needed, and gives the others.
    fn add(
        &mut self,
        Contents { kind, units }: Contents,
        mode: LinkMode,
        product: Product,
    ) -> Library {
        let is_taken = |unit: &Unit| match kind {
            Kind::Object => true,
            Kind::Archive => mode.is_whole,
            // A shared library carries those that it was linked with.
            Kind::Shared => unit.runs_unasked || product == Product::Shared,
        };
        let (taken, members): (Vec<_>, _) = units.into_iter().partition(is_taken);
        taken.into_iter().for_each(|unit| self.take(unit));
        Library { members, stays_open: kind == Kind::Shared || mode.is_grouped }
    }

    fn take(&mut self, unit: Unit) {
        if unit.is_shared && self.units.iter().any(|other| other.is_same(&unit)) {
            return;
        }
        for name in &unit.defines {
            self.undefined.remove(name);
            self.defined.insert(name.clone());
        }
        self.undefined.extend(unit.needs.iter().filter(|&it| !self.defined.contains(it)).cloned());
        self.units.push(unit);
    }

    /// Takes members until none defines an undefined name that the library `may_supply`, and says
    /// whether it took any.
    fn search(&mut self, library: &mut Library, may_supply: fn(&Library, &str) -> bool) -> bool {
        let count = library.members.len();
        // The search goes round, and ends when it has passed over all that are left.
        let (mut next, mut passed) = (0, 0);
        while passed < library.members.len() {
            next %= library.members.len();
            let is_wanted =
                |name: &String| self.undefined.contains(name) && may_supply(library, name);
            if library.members[next].defines.iter().any(is_wanted) {
                self.take(library.members.remove(next));
                passed = 0;
            } else {
                (next, passed) = (next + 1, passed + 1);
            }
        }
        library.members.len() < count
    }

    fn search_all(&mut self, libraries: &mut [Library], may_supply: fn(&Library, &str) -> bool) {
        while libraries.iter_mut().any(|library| self.search(library, may_supply)) {}
    }
}
