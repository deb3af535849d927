//! Strategies. A sequence binds more loosely than a choice.

use std::sync::Arc;

use super::lexer::Kind;
use super::{Parsed, Parser, joined};
use crate::rules::language::Strategy;
use crate::rules::mistake::Mistake;

/// Names can double the size of a strategy with each line.
const MAX_SIZE: usize = 1000;

impl Parser<'_> {
    pub(super) fn find_strategy(&self, name: &str) -> Option<Arc<Strategy>> {
        self.named.iter().find(|named| *named.name == *name).map(|named| named.strategy.clone())
    }

    /// `main`, or else all rules until none applies anywhere.
    pub(super) fn main_strategy(&self) -> Arc<Strategy> {
        self.find_strategy("main").unwrap_or_else(|| {
            let all = self.named.iter().map(|named| named.strategy.clone());
            let rules = all.filter(|strategy| matches!(**strategy, Strategy::Rule(_))).collect();
            let inner = Arc::new(Strategy::Exhaustively(Arc::new(Strategy::Choice(rules))));
            let sweep = Strategy::Sweep { inner, is_backward: false };
            Arc::new(Strategy::Exhaustively(Arc::new(sweep)))
        })
    }

    pub(super) fn strategy(&mut self) -> Parsed<Arc<Strategy>> {
        let start = self.peek().span;
        let parts = self.separated(";", |parser| {
            let choices = parser.separated("|", Self::simple_strategy)?;
            Ok(joined(choices, |parts| Arc::new(Strategy::Choice(parts))))
        })?;
        let strategy = joined(parts, |parts| Arc::new(Strategy::Sequence(parts)));
        if strategy.walk().nth(MAX_SIZE).is_some() {
            let message = format!("this strategy has more than {MAX_SIZE} parts");
            return Err(Mistake::new(self.span_from(start), message));
        }
        Ok(strategy)
    }

    fn simple_strategy(&mut self) -> Parsed<Arc<Strategy>> {
        if self.is_at("(") {
            return self.parenthesized(Self::strategy);
        }
        if self.peek().kind != Kind::Word {
            return Err(self.expected("a rule or a strategy"));
        }
        let word = self.advance();
        Ok(Arc::new(match word.text {
            "try" => Strategy::Try(self.parenthesized(Self::strategy)?),
            "exhaustively" => Strategy::Exhaustively(self.parenthesized(Self::strategy)?),
            "leftmost" | "rightmost" => {
                let inner = self.parenthesized(Self::strategy)?;
                if inner.walk().any(|part| matches!(part, Strategy::Sweep { .. })) {
                    let message = "`leftmost` and `rightmost` cannot stand inside each other";
                    return Err(Mistake::new(self.span_from(word.span), message));
                }
                Strategy::Sweep { inner, is_backward: word.text == "rightmost" }
            }
            name => {
                return self.find_strategy(name).ok_or_else(|| {
                    let names: Vec<_> = self.named.iter().map(|named| named.name.clone()).collect();
                    let mut known = vec!["try", "exhaustively", "leftmost", "rightmost"];
                    known.extend(names.iter().map(Arc::as_ref));
                    self.unknown("rule or strategy", word, &known)
                });
            }
        }))
    }
}
