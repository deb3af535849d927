//! Declarations, function definitions and initializers.

use super::declarator::Naming;
use super::{Meaning, Parsed, Parser};
use crate::c::syntax::ast::{
    Declaration, Declarator, Derivation, Designator, Function, InitDeclarator, InitItem,
    Initializer, Item, Specifiers, StaticAssert, Storage,
};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::token::TokenKind;
use crate::source::Span;

impl<'a> Parser<'a, '_> {
    pub(super) fn translation_unit(&mut self) -> &'a [Item<'a>] {
        let mut items = Vec::new();
        while !self.at(TokenKind::End) {
            if self.keyword() == Some(Keyword::Asm) {
                self.recovering(Self::assembly_definition);
            } else if !self.eat(TokenKind::Semicolon) && !self.eat_keyword(Keyword::Extension) {
                items.extend(self.recovering(Self::external_declaration));
            }
        }
        self.alloc_slice(&items)
    }

    fn external_declaration(&mut self) -> Parsed<Item<'a>> {
        if self.keyword() == Some(Keyword::StaticAssert) {
            return Ok(Item::StaticAssert(self.static_assertion()?));
        }
        let starts_declarator = Self::is_identifier(self.peek())
            || self.at(TokenKind::Star)
            || self.at(TokenKind::LeftParen);
        if !self.at_specifiers() && !starts_declarator {
            return self.expected("a declaration");
        }
        let specifiers = self.specifiers()?;
        let first = self.first_declarator(&specifiers)?;
        match first {
            Some(declarator) if self.at_function_body(&declarator) => {
                Ok(Item::Function(self.function_definition(specifiers, declarator)?))
            }
            _ => Ok(Item::Declaration(self.init_declarators(specifiers, first)?)),
        }
    }

    pub(super) fn declaration(&mut self) -> Parsed<&'a Declaration<'a>> {
        let specifiers = self.specifiers()?;
        let first = self.first_declarator(&specifiers)?;
        if self.at(TokenKind::LeftBrace) && first.is_some_and(|first| self.at_function_body(&first))
        {
            return self.nested_function(specifiers.span);
        }
        self.init_declarators(specifiers, first)
    }

    /// Refuses a definition within a function. If no brace is left to close that function, all that
    /// follows would seem to be within it, so nothing more is read.
    fn nested_function<T>(&mut self, start: Span) -> Parsed<T> {
        let mut depth = 0;
        let is_closed = self.input.tokens[self.position..].iter().any(|token| {
            depth += i32::from(token.kind == TokenKind::LeftBrace);
            depth -= i32::from(token.kind == TokenKind::RightBrace);
            depth < 0
        });
        if is_closed {
            return self.fail("nested functions are not supported");
        }
        self.stop(start, "a function is defined inside another: is a `}` missing before it?")
    }

    fn first_declarator(&mut self, specifiers: &Specifiers<'a>) -> Parsed<Option<Declarator<'a>>> {
        (!self.at(TokenKind::Semicolon)).then(|| self.named_declarator(specifiers)).transpose()
    }

    fn named_declarator(&mut self, specifiers: &Specifiers<'a>) -> Parsed<Declarator<'a>> {
        let declarator = self.declarator(Naming::Named)?;
        let is_typedef = specifiers.storage == Some(Storage::Typedef);
        self.bind(declarator.name, if is_typedef { Meaning::Type } else { Meaning::Value });
        Ok(declarator)
    }

    fn at_function_body(&self, declarator: &Declarator<'a>) -> bool {
        match declarator.derivations.last() {
            Some(Derivation::OldStyle([_, ..])) => {
                self.at(TokenKind::LeftBrace) || self.at_specifiers()
            }
            Some(Derivation::OldStyle(_) | Derivation::Prototype { .. }) => {
                self.at(TokenKind::LeftBrace)
            }
            _ => false,
        }
    }

    fn function_definition(
        &mut self,
        specifiers: Specifiers<'a>,
        declarator: Declarator<'a>,
    ) -> Parsed<&'a Function<'a>> {
        self.scoped(|this| {
            match declarator.derivations.last() {
                Some(Derivation::Prototype { params, .. }) => {
                    params
                        .iter()
                        .for_each(|param| this.bind(param.declarator.name, Meaning::Value));
                }
                Some(Derivation::OldStyle(names)) => {
                    names.iter().for_each(|&it| this.names.bind(it, Meaning::Value))
                }
                _ => {}
            }
            let mut declarations = Vec::new();
            while this.at_specifiers() {
                let specifiers = this.specifiers()?;
                let first = this.first_declarator(&specifiers)?;
                declarations.push(*this.init_declarators(specifiers, first)?);
            }
            let (parameter_declarations, body) =
                (this.alloc_slice(&declarations), this.compound_statement()?);
            let end = this.previous_span();
            Ok(this.alloc(Function { specifiers, declarator, parameter_declarations, body, end }))
        })
    }

    fn init_declarators(
        &mut self,
        specifiers: Specifiers<'a>,
        mut first: Option<Declarator<'a>>,
    ) -> Parsed<&'a Declaration<'a>> {
        let mut declarators = &[][..];
        if first.is_some() {
            declarators = self.separated(|this| {
                let declarator =
                    first.take().map_or_else(|| this.named_declarator(&specifiers), Ok)?;
                this.init_declarator(declarator)
            })?;
        }
        self.semicolon()?;
        Ok(self.alloc(Declaration { specifiers, declarators, span: self.since(specifiers.span) }))
    }

    fn init_declarator(&mut self, mut declarator: Declarator<'a>) -> Parsed<InitDeclarator<'a>> {
        let mut link_name = None;
        if self.eat_keyword(Keyword::Asm) {
            link_name = Some(self.parenthesized(Self::string_literal)?);
            let mut attributes = declarator.attributes.to_vec();
            self.attributes(&mut attributes)?;
            declarator.attributes = self.alloc_slice(&attributes);
        }
        let initializer = self.eat(TokenKind::Equal).then(|| self.initializer()).transpose()?;
        Ok(InitDeclarator { declarator, link_name, initializer })
    }

    pub(super) fn initializer(&mut self) -> Parsed<Initializer<'a>> {
        let start = self.peek().span;
        if !self.eat(TokenKind::LeftBrace) {
            return Ok(Initializer::Expr(self.in_arena(Self::assignment)?));
        }
        let items = self.nested(|this| this.braced_list(Self::init_item))?;
        Ok(Initializer::List(items, self.since(start)))
    }

    fn init_item(&mut self) -> Parsed<InitItem<'a>> {
        let mut designators = Vec::new();
        // GNU C also has the older forms `member: value` and `[index] value`.
        if Self::is_identifier(self.peek()) && self.peek_at(1).kind == TokenKind::Colon {
            designators.push(Designator::Member(self.identifier()?));
            self.advance();
        } else {
            self.designators(&mut designators)?;
            match designators[..] {
                [] => {}
                [Designator::Index(_) | Designator::Range(..)] => _ = self.eat(TokenKind::Equal),
                _ => self.expect(TokenKind::Equal)?,
            }
        }
        Ok(InitItem { designators: self.alloc_slice(&designators), value: self.initializer()? })
    }

    pub(super) fn designators(&mut self, found: &mut Vec<Designator<'a>>) -> Parsed<()> {
        loop {
            if self.eat(TokenKind::Dot) {
                found.push(Designator::Member(self.identifier()?));
            } else if self.eat(TokenKind::LeftBracket) {
                let (first, last) = self.constant_range()?;
                found.push(
                    last.map_or(Designator::Index(first), |last| Designator::Range(first, last)),
                );
                self.expect(TokenKind::RightBracket)?;
            } else {
                return Ok(());
            }
        }
    }

    pub(super) fn static_assertion(&mut self) -> Parsed<&'a StaticAssert<'a>> {
        self.advance();
        let assertion = self.parenthesized(|this| {
            let condition = this.conditional()?;
            let message = this.eat(TokenKind::Comma).then(|| this.string_literal()).transpose()?;
            Ok(StaticAssert { condition, message })
        })?;
        self.semicolon().map(|()| self.alloc(assertion))
    }
}
