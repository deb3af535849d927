//! Regular expressions over steps, and their position automata.
//!
//! An instruction may satisfy several steps at once, so a *letter* is a set of steps.

use std::ops::BitAnd;

use super::formula::Formula;
use super::meta::MetaSet;

/// The most distinct steps that an expression may have. Each one doubles the number of letters.
pub(crate) const MAX_STEPS: usize = 8;
/// The most occurrences of steps: one state for each, and one to start in.
pub(crate) const MAX_POSITIONS: usize = States::BITS as usize - 1;

/// A set of steps, by their index.
pub(crate) type Letter = u8;
/// A set of states of an [`Automaton`].
pub(crate) type States = u64;

#[derive(Clone, Debug)]
pub(crate) enum Regex {
    /// One instruction that satisfies all these steps: any at all, if there is none.
    Step(Letter),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat {
        inner: Box<Regex>,
        may_skip: bool,
        may_repeat: bool,
    },
}

impl Regex {
    /// The metavariables that every matching path binds.
    pub(crate) fn binds(&self, steps: &[Formula]) -> MetaSet {
        let binds = |part: &Self| part.binds(steps);
        match self {
            Self::Step(0) | Self::Repeat { may_skip: true, .. } => MetaSet::default(),
            Self::Step(letter) => steps[letter.trailing_zeros() as usize].binds(),
            Self::Sequence(parts) => parts.iter().map(binds).collect(),
            Self::Choice(parts) => {
                parts.iter().map(binds).reduce(BitAnd::bitand).unwrap_or_default()
            }
            Self::Repeat { inner, .. } => binds(inner),
        }
    }
}

/// Glushkov's automaton: a state is an occurrence of a step, and is entered by satisfying it.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    /// By state: the steps that entering it takes.
    needs: Vec<Letter>,
    /// By state: the states that may come next.
    follow: Vec<States>,
    accepting: States,
}

/// Where the words of a subexpression can start and end.
struct Ends {
    first: States,
    last: States,
    is_nullable: bool,
}

impl Automaton {
    pub(crate) const START: States = 1;

    pub(crate) fn new(regex: &Regex) -> Self {
        let mut automaton = Self { needs: vec![0], follow: vec![0], accepting: 0 };
        let ends = automaton.add(regex);
        automaton.link(Self::START, ends.first);
        automaton.accepting = ends.last | if ends.is_nullable { Self::START } else { 0 };
        automaton
    }

    fn add(&mut self, regex: &Regex) -> Ends {
        match regex {
            Regex::Step(letter) => {
                let state = 1 << self.needs.len();
                self.needs.push(*letter);
                self.follow.push(0);
                Ends { first: state, last: state, is_nullable: false }
            }
            Regex::Sequence(parts) => {
                parts.iter().fold(Ends { first: 0, last: 0, is_nullable: true }, |left, part| {
                    let right = self.add(part);
                    self.link(left.last, right.first);
                    Ends {
                        first: left.first | if left.is_nullable { right.first } else { 0 },
                        last: right.last | if right.is_nullable { left.last } else { 0 },
                        is_nullable: left.is_nullable && right.is_nullable,
                    }
                })
            }
            Regex::Choice(parts) => {
                parts.iter().fold(Ends { first: 0, last: 0, is_nullable: false }, |left, part| {
                    let right = self.add(part);
                    Ends {
                        first: left.first | right.first,
                        last: left.last | right.last,
                        is_nullable: left.is_nullable || right.is_nullable,
                    }
                })
            }
            Regex::Repeat { inner, may_skip, may_repeat } => {
                let ends = self.add(inner);
                if *may_repeat {
                    self.link(ends.last, ends.first);
                }
                Ends { is_nullable: ends.is_nullable || *may_skip, ..ends }
            }
        }
    }

    fn link(&mut self, from: States, to: States) {
        members(from).for_each(|state| self.follow[state] |= to);
    }

    /// The states after an instruction that satisfies just the steps in `letter`.
    pub(crate) fn advance(&self, states: States, letter: Letter) -> States {
        let next = members(states).fold(0, |next, state| next | self.follow[state]);
        members(next)
            .filter(|&state| self.needs[state] & !letter == 0)
            .map(|state| 1 << state)
            .sum()
    }

    /// A short word that it accepts, as the index of each step, or `None` for any instruction.
    /// `choose` gives a number below its argument.
    pub(crate) fn word(&self, choose: impl Fn(usize) -> usize) -> Vec<Option<usize>> {
        let (mut state, mut word) = (0, Vec::new());
        loop {
            // States are numbered from left to right, so one that only goes on comes to an end.
            let may_repeat = word.len() < MAX_POSITIONS && choose(3) == 0;
            let next = members(self.follow[state]).filter(|&next| next > state || may_repeat);
            let next: Vec<_> = next.collect();
            if self.accepts(1 << state) && (next.is_empty() || choose(2) == 0) {
                return word;
            }
            state = match next.len() {
                0 => return word,
                count => next[choose(count)],
            };
            word.push(members(self.needs[state].into()).next());
        }
    }

    pub(crate) fn accepts(&self, states: States) -> bool {
        states & self.accepting != 0
    }
}

fn members(mut states: States) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (states != 0).then(|| states.trailing_zeros() as usize);
        states &= states.wrapping_sub(1);
        lowest
    })
}
