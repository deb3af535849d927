//! A greedy search for a small text that a test still accepts.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use super::edits::{Edit, PROPOSERS, Proposer};
use super::tokens::{Dialect, Token, render, tokenize};
use super::tree::{Span, Tree};

/// Edits the source until no edit is accepted, or until there is no more time.
pub(super) fn smallest(
    source: &str,
    dialect: Dialect,
    mut accepts: impl FnMut(&str) -> bool,
    has_time: impl Fn() -> bool,
) -> String {
    let tokens = tokenize(source, dialect);
    // Layout can matter, as to `__LINE__`.
    if !accepts(&render(&tokens, dialect)) {
        return source.into();
    }
    let mut search = Search {
        tokens,
        dialect,
        accepts: &mut accepts,
        has_time: &has_time,
        tried: HashSet::new(),
        hasher: RandomState::new(),
    };
    if dialect == Dialect::C {
        search.hollow(&search.tree().bodies_besides_main());
    }
    loop {
        let before = size(&search.tokens);
        search.delete_statements();
        for &proposer in PROPOSERS {
            if search.sweep(proposer) {
                search.delete_statements();
            }
        }
        if size(&search.tokens) == before {
            return render(&search.tokens, dialect);
        }
    }
}

/// What every accepted edit lowers, so that the search ends.
fn size(tokens: &[Token<'_>]) -> (usize, usize) {
    let weight =
        |token: &Token<'_>| if matches!(token.text, "0" | "1") { 0 } else { token.text.len() };
    (tokens.len(), tokens.iter().map(weight).sum())
}

struct Search<'a> {
    tokens: Vec<Token<'a>>,
    dialect: Dialect,
    accepts: &'a mut dyn FnMut(&str) -> bool,
    has_time: &'a dyn Fn() -> bool,
    /// The hashes of the texts that have been tested.
    tried: HashSet<u64>,
    hasher: RandomState,
}

impl Search<'_> {
    fn tree(&self) -> Tree<'_> {
        Tree::new(&self.tokens, self.dialect)
    }

    fn attempt(&mut self, edit: &Edit) -> bool {
        if !(self.has_time)() {
            return false;
        }
        let edited = edit.apply(&self.tokens);
        if size(&edited) >= size(&self.tokens) {
            return false;
        }
        let text = render(&edited, self.dialect);
        let is_accepted = self.tried.insert(self.hasher.hash_one(&text)) && (self.accepts)(&text);
        if is_accepted {
            self.tokens = edited;
        }
        is_accepted
    }

    /// Tries a proposer at each token, and says whether anything came of it.
    fn sweep(&mut self, proposer: Proposer) -> bool {
        let (before, mut at) = (size(&self.tokens), 0);
        while (self.has_time)() {
            let tree = self.tree();
            let mut proposals = (at..self.tokens.len()).map(|at| (at, proposer(&tree, at)));
            let Some((place, edits)) = proposals.find(|it| !it.1.is_empty()) else { break };
            at = if edits.iter().any(|edit| self.attempt(edit)) { place } else { place + 1 };
        }
        size(&self.tokens) < before
    }

    /// Empties these function bodies all at once, or else each half of them, so that a few tries
    /// find the functions that matter. The later half goes first, to keep the earlier spans valid.
    fn hollow(&mut self, bodies: &[Span]) {
        if !self.attempt(&Edit::hollow(&self.tree(), bodies)) && bodies.len() > 1 {
            let (earlier, later) = bodies.split_at(bodies.len() / 2);
            self.hollow(later);
            self.hollow(earlier);
        }
    }

    fn delete_statements(&mut self) {
        self.prune(0..self.tokens.len());
    }

    /// Deletes what it can of the statements of a span, and then within those that are left. It
    /// goes backwards, so that uses go before their declarations and earlier indices stay valid.
    fn prune(&mut self, span: Span) {
        let mut statements = self.tree().statements(span);
        let mut batch = statements.len();
        while let Some(last) = statements.last().cloned().filter(|_| (self.has_time)()) {
            let first = statements.len().saturating_sub(batch);
            if self.attempt(&Edit::delete(statements[first].start..last.end)) {
                statements.truncate(first);
                batch = (batch * 2).min(statements.len());
            } else if batch > 1 {
                batch /= 2;
            } else {
                statements.pop();
                self.prune_blocks(last);
            }
        }
    }

    fn prune_blocks(&mut self, statement: Span) {
        let tree = self.tree();
        let blocks = tree.nodes(statement).filter(|node| tree.is_block(node.start));
        let insides: Vec<_> = blocks.filter_map(|block| tree.inside(block.start)).collect();
        insides.into_iter().rev().for_each(|inside| self.prune(inside));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::difftest::random::Random;

    #[test]
    fn the_first_few_tries_find_the_one_function_that_matters() {
        let function = |n| format!("int f{n}(int x) {{ x += {n}; x *= x; return x; }}\n");
        let source: String = (0..64).map(function).collect();
        let tries = std::cell::Cell::new(0);
        let accepts = |text: &str| {
            tries.set(tries.get() + 1);
            text.matches("(int x)").count() == 64 && text.contains("x += 20;")
        };
        let shrunk = smallest(&source, Dialect::C, accepts, || tries.get() < 14);
        assert_eq!(shrunk.matches("{ return 0; }").count(), 63, "{shrunk}");
    }

    /// Macros let a valid program have its tokens in any order.
    #[test]
    fn any_soup_of_tokens_shrinks_to_one_that_is_accepted() {
        let words = "( ) ( ) { } { } [ ] ; ; , , ? : = := -> [] + * . \" ' # \n é \
            if else for do while switch case then fi od struct int f f x 1 7";
        let words: Vec<_> = words.split(' ').collect();
        for seed in 0..300 {
            let mut random = Random::new(seed);
            let dialect = random.pick(&[Dialect::C, Dialect::Textbook, Dialect::ThreeAddress]);
            let soup: Vec<_> = (0..40).map(|_| random.pick(&words)).collect();
            let source = format!("kept {}\n", soup.join(" "));
            let accepts = |text: &str| text.contains("kept") && !text.len().is_multiple_of(3);
            let shrunk = smallest(&source, dialect, accepts, || true);
            assert!(shrunk == source || accepts(&shrunk), "{source}");
            assert!(tokenize(&shrunk, dialect).len() <= tokenize(&source, dialect).len());
        }
    }
}
