//! The top level of a file: its version, definitions, rules and strategies.

use std::sync::Arc;

use super::lexer::{Kind, Token};
use super::scope::Scope;
use super::{Definition, Named, Parsed, Parser, types};
use crate::ir::UnOp;
use crate::rules::language::{Condition, Predicate, Rule, Strategy};
use crate::rules::mistake::Mistake;

const VERSION: &str = "1";
const ITEMS: [&str; 3] = ["rule", "define", "strategy"];
const KEYWORDS: &str = "and any define delete exhaustively fresh fromentry here if insert leftmost \
    let match not or paths replace return rightmost rule strategy toexit try version where with";

impl<'a> Parser<'a> {
    pub(super) fn file(mut self) -> Result<(Vec<Named>, Arc<Strategy>), Vec<Mistake>> {
        self.version().map_err(|mistake| vec![mistake])?;
        let mut mistakes = Vec::new();
        while self.peek().kind != Kind::End {
            let start = self.position;
            if let Err(mistake) = self.item() {
                if !std::mem::take(&mut self.uses_broken) {
                    mistakes.push(mistake);
                }
                self.skip_item(start);
            }
        }
        if mistakes.is_empty() && self.named.is_empty() {
            mistakes.push(self.expected("a rule"));
        }
        let main = self.main_strategy();
        if mistakes.is_empty() { Ok((self.named, main)) } else { Err(mistakes) }
    }

    pub(super) fn query(mut self) -> Parsed<Condition> {
        while self.eat("define") {
            self.definition()?;
        }
        self.scope = Scope::new();
        let _ = self.eat("match") || self.eat("where");
        let clauses = self.separated("where", Self::clause)?;
        if self.peek().kind != Kind::End {
            return Err(self.expected("`where` or the end of the query"));
        }
        Ok(Condition { clauses, names: self.scope.names })
    }

    fn version(&mut self) -> Parsed<()> {
        if !self.eat("version") || self.eat(VERSION) {
            return Ok(());
        }
        let Token { kind: Kind::Number, text, span } = self.peek() else {
            return Err(self.expected("the number of a version"));
        };
        Err(Mistake::new(span, format!("this weir reads rules of version {VERSION}, not {text}")))
    }

    fn skip_item(&mut self, start: usize) {
        self.position = start + 1;
        self.broken.push(self.peek().text);
        while self.peek().kind != Kind::End && !self.is_at_item() {
            self.advance();
        }
    }

    fn is_at_item(&self) -> bool {
        ITEMS.contains(&self.peek().text)
    }

    fn item(&mut self) -> Parsed<()> {
        if self.eat("rule") {
            self.rule()
        } else if self.eat("define") {
            self.definition()
        } else if self.eat("strategy") {
            let name = self.new_pass_name()?;
            self.expect(":")?;
            let strategy = self.strategy()?;
            self.named.push(Named { name, strategy });
            Ok(())
        } else {
            Err(self.expected("`rule`, `define` or `strategy`"))
        }
    }

    fn new_name(&mut self, is_taken: impl FnOnce(&Self, &str) -> bool) -> Parsed<&'a str> {
        let Token { kind: Kind::Word, text, span } = self.peek() else {
            return Err(self.expected("a name that starts with a small letter"));
        };
        if KEYWORDS.split_whitespace().any(|keyword| keyword == text) {
            return Err(Mistake::new(span, format!("`{text}` is a keyword, and cannot be a name")));
        }
        if is_taken(self, text) {
            return Err(Mistake::new(span, format!("`{text}` is defined already")));
        }
        Ok(self.advance().text)
    }

    fn new_pass_name(&mut self) -> Parsed<Arc<str>> {
        self.new_name(|parser, name| parser.find_strategy(name).is_some()).map(Arc::from)
    }

    fn definition(&mut self) -> Parsed<()> {
        self.scope = Scope::new();
        let name = self.new_name(|parser, name| {
            parser.definitions.iter().any(|definition| definition.name == name)
                || Predicate::NAMED.iter().any(|row| row.0 == name)
                || UnOp::from_name(name).is_some()
        })?;
        let parameters = self.optional_list(Self::new_meta)?.len();
        self.expect(":")?;
        let body = self.formula()?;
        self.definitions.push(Definition { name, parameters, metas: self.scope.names.len(), body });
        Ok(())
    }

    fn rule(&mut self) -> Parsed<()> {
        self.scope = Scope::new();
        let (span, name) = (self.peek().span, self.new_pass_name()?);
        self.expect(":")?;
        self.expect("match")?;
        let clauses = self.separated("where", Self::clause)?;
        let actions = self.actions()?;
        if self.peek().kind != Kind::End && !self.is_at_item() {
            return Err(self.expected("another action, or the next rule"));
        }
        let condition = Condition { clauses, names: std::mem::take(&mut self.scope.names) };
        let rule = Rule { name: name.clone(), span, condition, actions };
        types::check(&rule)?;
        self.named.push(Named { name, strategy: Arc::new(Strategy::Rule(Arc::new(rule))) });
        Ok(())
    }
}
