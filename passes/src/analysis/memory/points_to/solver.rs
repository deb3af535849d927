//! Solves inclusion constraints between sets of pointers, as in Andersen's analysis.
//!
//! A set that grows too large puts its objects in one pool, which then stands for each of them
//! everywhere. That bounds the work on programs in which anything may point to anything.

use std::collections::VecDeque;
use std::mem;

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::area::{Area, Object, ObjectId, Offsets, Pointer};
use crate::ir::FuncId;

/// The most objects that one set tells apart. The limit is halved, down to the second number, each
/// time that the solver has offered this many pointers to sets.
const MAX_TARGETS: usize = 128;
const MIN_TARGETS: usize = 4;
const PATIENCE: u64 = 15_000_000;

/// A set of pointers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Set(u32);
entity_impl!(Set, "set");

/// Some bytes at a distance from a pointer.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    pub offsets: Offsets,
    pub size: u32,
}

/// What follows for each pointer in a set.
#[derive(Clone, Copy)]
pub(crate) enum Rule {
    /// It is in this set too, moved by some offsets.
    Flow(Set, Offsets),
    /// What it points to is in this set.
    Load(Set, Reach),
    /// What is in this set may be where it points.
    Store(Set, Reach),
    /// The call with this number may enter it.
    Call(usize),
}

#[derive(Default)]
struct SetData {
    /// Ascending by object, with one pointer for each.
    pointers: SmallVec<[Pointer; 1]>,
    /// The objects whose pointers the rules have not seen yet.
    news: SmallVec<[ObjectId; 2]>,
    rules: SmallVec<[Rule; 1]>,
}

struct ObjectData {
    object: Object,
    is_pooled: bool,
    stored: Vec<(Area, Set)>,
    loaded: Vec<(Area, Set)>,
}

#[derive(Default)]
pub(crate) struct Solver {
    sets: PrimaryMap<Set, SetData>,
    objects: PrimaryMap<ObjectId, ObjectData>,
    ids: HashMap<Object, ObjectId>,
    /// The sets of what is stored in an area (`true`), and of what is loaded from it.
    contents: HashMap<(Area, bool), Set>,
    copies: HashSet<(Set, Set)>,
    pending: VecDeque<Set>,
    offers: u64,
    pooled_functions: Vec<FuncId>,
    calls_of_pool: Vec<usize>,
    found_calls: Vec<(usize, Option<FuncId>)>,
}

impl Solver {
    pub(crate) fn id(&mut self, object: Object) -> ObjectId {
        let (is_pooled, stored, loaded) = (object == Object::Pool, Vec::new(), Vec::new());
        let data = ObjectData { object, is_pooled, stored, loaded };
        *self.ids.entry(object).or_insert_with(|| self.objects.push(data))
    }

    pub(crate) fn object(&self, id: ObjectId) -> Object {
        self.objects[id].object
    }

    /// Makes consecutive empty sets, and gives the first.
    pub(crate) fn new_sets(&mut self, count: usize) -> Set {
        let first = self.sets.next_key();
        (0..count).for_each(|_| _ = self.sets.push(SetData::default()));
        first
    }

    pub(crate) fn pointing_to(&mut self, object: Object, offsets: Offsets) -> Set {
        let (set, object) = (self.new_sets(1), self.id(object));
        self.insert(set, Pointer { object, offsets });
        set
    }

    pub(crate) fn targets(&self, set: Set) -> SmallVec<[Pointer; 1]> {
        self.sets[set].pointers.clone()
    }

    /// The objects whose addresses are stored in memory.
    pub(crate) fn stored_objects(&self) -> impl Iterator<Item = ObjectId> {
        let stored = self.objects.values().flat_map(|data| &data.stored);
        stored.flat_map(|&(_, set)| &self.sets[set].pointers).map(|pointer| pointer.object)
    }

    pub(crate) fn area(&mut self, pointer: Pointer, reach: Reach) -> Area {
        let Pointer { object, offsets } = self.canonical(pointer);
        match self.object(object) {
            Object::State(_) | Object::Outside => Area::whole(object),
            _ => Area::new(Pointer { object, offsets: offsets.plus(reach.offsets) }, reach.size),
        }
    }

    pub(crate) fn add(&mut self, set: Set, rule: Rule) {
        self.sets[set].rules.push(rule);
        self.targets(set).into_iter().for_each(|pointer| self.apply(rule, pointer));
    }

    pub(crate) fn copy(&mut self, from: Set, to: Set) {
        if from != to && self.copies.insert((from, to)) {
            self.add(from, Rule::Flow(to, Offsets::ZERO));
        }
    }

    /// Applies the rules until nothing changes, and gives the targets that calls have gained.
    /// `None` is a function outside the program.
    pub(crate) fn settle(&mut self) -> Vec<(usize, Option<FuncId>)> {
        while let Some(set) = self.pending.pop_front() {
            let mut news = mem::take(&mut self.sets[set].news);
            news.sort_unstable();
            let mut pointers = self.targets(set);
            pointers.retain(|pointer| news.binary_search(&pointer.object).is_ok());
            for index in 0..self.sets[set].rules.len() {
                let rule = self.sets[set].rules[index];
                pointers.iter().for_each(|&pointer| self.apply(rule, pointer));
            }
        }
        mem::take(&mut self.found_calls)
    }

    fn apply(&mut self, rule: Rule, pointer: Pointer) {
        match rule {
            Rule::Flow(to, distance) => {
                self.insert(to, Pointer { offsets: pointer.offsets.plus(distance), ..pointer });
            }
            Rule::Load(to, reach) => {
                let area = self.area(pointer, reach);
                let loaded = self.contents(area, false);
                self.copy(loaded, to);
            }
            Rule::Store(from, reach) => {
                let area = self.area(pointer, reach);
                let stored = self.contents(area, true);
                self.copy(from, stored);
            }
            Rule::Call(call) => match self.object(pointer.object) {
                Object::Function(function) => self.found_calls.push((call, Some(function))),
                Object::Outside => self.found_calls.push((call, None)),
                Object::Pool => {
                    self.calls_of_pool.push(call);
                    self.found_calls
                        .extend(self.pooled_functions.iter().map(|&it| (call, Some(it))));
                }
                _ => {}
            },
        }
    }

    fn contents(&mut self, area: Area, is_stored: bool) -> Set {
        if let Some(&set) = self.contents.get(&(area, is_stored)) {
            return set;
        }
        let set = self.new_sets(1);
        self.contents.insert((area, is_stored), set);
        let ObjectData { stored, loaded, .. } = &mut self.objects[area.object];
        let (own, others) = if is_stored { (stored, loaded) } else { (loaded, stored) };
        own.push((area, set));
        let met: Vec<_> = others.iter().filter(|it| it.0.overlaps(area)).map(|it| it.1).collect();
        for other in met {
            if is_stored { self.copy(set, other) } else { self.copy(other, set) }
        }
        set
    }

    fn canonical(&mut self, pointer: Pointer) -> Pointer {
        if self.objects[pointer.object].is_pooled {
            return Pointer { object: self.id(Object::Pool), offsets: Offsets::ANY };
        }
        pointer
    }

    fn insert(&mut self, set: Set, pointer: Pointer) {
        self.offers += 1;
        let pointer = self.canonical(pointer);
        let data = &mut self.sets[set];
        match data.pointers.binary_search_by_key(&pointer.object, |it| it.object) {
            Ok(index) => {
                let known = &mut data.pointers[index].offsets;
                let joined = known.join(pointer.offsets);
                if mem::replace(known, joined) == joined {
                    return;
                }
            }
            Err(index) => data.pointers.insert(index, pointer),
        }
        if data.news.is_empty() {
            self.pending.push_back(set);
        }
        data.news.push(pointer.object);
        let halvings = (self.offers / PATIENCE).min(MAX_TARGETS.ilog2().into());
        let limit = MIN_TARGETS.max(MAX_TARGETS >> halvings);
        if data.pointers.len() > limit {
            self.shrink(set, limit);
        }
    }

    /// Replaces a set's pooled objects with the pool, and pools the rest if they are too many.
    fn shrink(&mut self, set: Set, limit: usize) {
        let pointers = &mut self.sets[set].pointers;
        pointers.retain(|pointer| !self.objects[pointer.object].is_pooled);
        if pointers.len() >= limit {
            mem::take(pointers).into_iter().for_each(|pointer| self.pool(pointer.object));
        }
        let object = self.id(Object::Pool);
        self.insert(set, Pointer { object, offsets: Offsets::ANY });
    }

    fn pool(&mut self, id: ObjectId) {
        let pool = Area::whole(self.id(Object::Pool));
        let data = &mut self.objects[id];
        if mem::replace(&mut data.is_pooled, true) {
            return;
        }
        if let Object::Function(function) = data.object {
            self.pooled_functions.push(function);
            self.found_calls.extend(self.calls_of_pool.iter().map(|&call| (call, Some(function))));
        }
        let (stored, loaded) = (data.stored.clone(), data.loaded.clone());
        let (into_pool, from_pool) = (self.contents(pool, true), self.contents(pool, false));
        stored.into_iter().for_each(|(_, set)| self.copy(set, into_pool));
        loaded.into_iter().for_each(|(_, set)| self.copy(from_pool, set));
    }
}

impl Reach {
    /// All of the object.
    pub(crate) const ALL: Self = Self { offsets: Offsets::ANY, size: 1 };

    pub(crate) fn exactly(offset: impl Into<i64>, size: u32) -> Self {
        Self { offsets: Offsets::exactly(offset), size }
    }
}

impl Set {
    /// The set that was made this many after it.
    pub(crate) fn nth(self, distance: usize) -> Self {
        Self::new(self.index() + distance)
    }
}
