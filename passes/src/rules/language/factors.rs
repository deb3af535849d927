//! Conway's factor matrix, also known as the chip-chop matrix, of a regular language `S`.
//!
//! A *left factor* is the set of all words that a given set of endings completes to words of `S`.
//! There are finitely many. Entry `(X, Y)` of the matrix is the language of the words `w` with
//! `Xw ⊆ Y`. What makes it useful is that a product of languages lies in entry `(X, Y)` exactly if,
//! for some `Z`, its halves lie in `(X, Z)` and `(Z, Y)`. So whether all paths of a function are in
//! `S` can be put together from its parts.
//!
//! A left factor is kept as the states of the deterministic automaton that its words lead to.

use hashbrown::HashMap;

use super::automaton::{Automaton, Letter};

/// A set of states of the deterministic automaton, which starts in the first.
type Factor = u128;

/// A product of matrices costs the cube of this.
const MAX_FACTORS: usize = 48;

#[derive(Debug)]
pub(crate) struct Factors {
    /// The number of rows, and of columns.
    pub count: usize,
    /// The factor whose row, and the one whose column, has `S` itself as its entry.
    pub start: usize,
    pub end: usize,
    /// Row by row.
    pub entries: Vec<Entry>,
}

/// What must be known of the language in one entry.
#[derive(Debug)]
pub(crate) struct Entry {
    pub has_empty_word: bool,
    pub has_some_word: bool,
    pub has_every_word: bool,
    /// The least of its one-letter words. Satisfying more steps never hurts.
    pub letters: Vec<Letter>,
}

impl Factors {
    /// The matrix of the language of an automaton over so many steps, unless it is too large.
    pub(crate) fn new(automaton: &Automaton, steps: usize) -> Option<Self> {
        let dfa = Dfa::new(automaton, steps)?;
        let factors = dfa.left_factors()?;
        let with_start = factors.iter().filter(|&factor| factor & 1 == 1);
        let least_with_start = with_start.fold(Factor::MAX, |least, factor| least & factor);
        let position = |wanted| factors.iter().position(|&factor| factor == wanted);
        let entries = factors.iter().flat_map(|&x| factors.iter().map(move |&y| (x, y)));
        Some(Self {
            count: factors.len(),
            start: position(least_with_start)?,
            end: position(dfa.accepting)?,
            entries: entries.map(|(from, to)| dfa.entry(from, to)).collect(),
        })
    }
}

struct Dfa {
    /// By state and letter.
    next: Vec<Vec<usize>>,
    accepting: Factor,
}

impl Dfa {
    fn new(automaton: &Automaton, steps: usize) -> Option<Self> {
        let mut subsets = vec![Automaton::START];
        let mut numbers = HashMap::<_, _>::from([(Automaton::START, 0)]);
        let mut dfa = Self { next: Vec::new(), accepting: 0 };
        while let Some(&subset) = subsets.get(dfa.next.len()) {
            let bit = Factor::checked_shl(1, dfa.next.len() as u32)?;
            dfa.accepting |= if automaton.accepts(subset) { bit } else { 0 };
            let row = (0..1usize << steps).map(|letter| {
                let target = automaton.advance(subset, letter as Letter);
                *numbers.entry(target).or_insert_with(|| {
                    subsets.push(target);
                    subsets.len() - 1
                })
            });
            dfa.next.push(row.collect());
        }
        Some(dfa)
    }

    fn letters(&self) -> impl Iterator<Item = Letter> + use<> {
        (0..self.next[0].len()).map(|letter| letter as Letter)
    }

    /// The states from which a letter leads into `targets`.
    fn before(&self, letter: Letter, targets: Factor) -> Factor {
        let leads_in = |&state: &usize| targets >> self.next[state][usize::from(letter)] & 1 == 1;
        (0..self.next.len()).filter(leads_in).map(|state| 1 << state).sum()
    }

    /// The closure of the accepting states under reading backwards and under intersection. The
    /// empty factor is left out: it only tells of an empty set of paths, and none is asked about.
    fn left_factors(&self) -> Option<Vec<Factor>> {
        let everything = Factor::MAX >> (Factor::BITS as usize - self.next.len());
        let (mut factors, mut pending) = (Vec::new(), vec![everything, self.accepting]);
        while let Some(factor) = pending.pop() {
            if factor != 0 && !factors.contains(&factor) {
                pending.extend(self.letters().map(|letter| self.before(letter, factor)));
                pending.extend(factors.iter().map(|other| other & factor));
                factors.push(factor);
            }
            if factors.len() > MAX_FACTORS {
                return None;
            }
        }
        Some(factors)
    }

    /// The words that lead from all states of one factor into another.
    fn entry(&self, from: Factor, to: Factor) -> Entry {
        // A word does no worse than the letter without steps, repeated as often, and no better than
        // the letter with all.
        let fits =
            |letter| self.before_repeats(letter, to).into_iter().map(move |ok| from & !ok == 0);
        Entry {
            has_empty_word: from & !to == 0,
            has_some_word: fits((self.next[0].len() - 1) as Letter).any(|fits| fits),
            has_every_word: fits(0).all(|fits| fits),
            letters: self.least_letters(from, to),
        }
    }

    /// For each number of times that a letter is read, the states that it leads into `targets`.
    fn before_repeats(&self, letter: Letter, mut targets: Factor) -> Vec<Factor> {
        let mut seen = Vec::new();
        while !seen.contains(&targets) {
            seen.push(targets);
            targets = self.before(letter, targets);
        }
        seen
    }

    fn least_letters(&self, from: Factor, to: Factor) -> Vec<Letter> {
        let mut least: Vec<Letter> = Vec::new();
        for letter in self.letters() {
            let is_implied = least.iter().any(|smaller| smaller & !letter == 0);
            if !is_implied && from & !self.before(letter, to) == 0 {
                least.push(letter);
            }
        }
        least
    }
}
