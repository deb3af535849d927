//! Declarators, parameter lists and type names.

use super::{Meaning, Parsed, Parser};
use crate::c::basic::Qualifiers;
use crate::c::syntax::MAX_NESTING;
use crate::c::syntax::ast::{Attribute, Declarator, Derivation, Ident, TypeName};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::token::TokenKind;

/// Whether a declarator has a name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    Named,
    Abstract,
    Either,
}

/// The parts of a declarator, with the derivations from the name outward.
#[derive(Default)]
struct Parts<'a> {
    name: Option<Ident<'a>>,
    derivations: smallvec::SmallVec<[Derivation<'a>; 4]>,
    attributes: Vec<Attribute<'a>>,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn type_name(&mut self) -> Parsed<&'a TypeName<'a>> {
        let (specifiers, declarator) =
            (self.type_specifiers()?, self.declarator(Naming::Abstract)?);
        Ok(self.alloc(TypeName { specifiers, declarator }))
    }

    pub(super) fn declarator(&mut self, naming: Naming) -> Parsed<Declarator<'a>> {
        let (start, position, mut parts) = (self.peek().span, self.position, Parts::default());
        self.declarator_parts(naming, &mut parts)?;
        if parts.derivations.len() > MAX_NESTING as usize {
            return self.too_deep();
        }
        parts.derivations.reverse();
        Ok(Declarator {
            name: parts.name,
            derivations: self.alloc_slice(&parts.derivations),
            attributes: self.alloc_slice(&parts.attributes),
            span: if self.position == position { self.previous_span() } else { self.since(start) },
        })
    }

    fn declarator_parts(&mut self, naming: Naming, parts: &mut Parts<'a>) -> Parsed<()> {
        self.attributes(&mut parts.attributes)?;
        if self.eat(TokenKind::Star) {
            let qualifiers = self.qualifier_list(&mut parts.attributes)?;
            self.nested(|this| this.declarator_parts(naming, parts))?;
            parts.derivations.push(Derivation::Pointer(qualifiers));
            return Ok(());
        }
        if self.at(TokenKind::LeftParen)
            && (naming == Naming::Named || self.groups_declarator(naming)?)
        {
            self.parenthesized(|this| this.nested(|this| this.declarator_parts(naming, parts)))?;
        } else if naming == Naming::Named {
            parts.name = Some(self.identifier()?);
        } else if naming == Naming::Either {
            parts.name = self.eat_identifier();
        }
        loop {
            self.attributes(&mut parts.attributes)?;
            parts.derivations.push(match self.peek().kind {
                TokenKind::LeftBracket => self.array_suffix()?,
                TokenKind::LeftParen => {
                    self.nested(|this| this.parenthesized(Self::parameter_list))?
                }
                _ => return Ok(()),
            });
        }
    }

    /// Whether the parenthesis that comes next groups a declarator, rather than lists parameters.
    fn groups_declarator(&mut self, naming: Naming) -> Parsed<bool> {
        let start = self.position;
        self.advance();
        while self.eat_keyword(Keyword::Attribute) {
            self.skip_parenthesized()?;
        }
        let next = self.peek();
        let is_name =
            naming == Naming::Either && Self::is_identifier(next) && !self.starts_type_name(next);
        let groups =
            matches!(next.kind, TokenKind::Star | TokenKind::LeftParen | TokenKind::LeftBracket);
        self.position = start;
        Ok(is_name || groups)
    }

    fn qualifier_list(&mut self, attributes: &mut Vec<Attribute<'a>>) -> Parsed<Qualifiers> {
        let mut qualifiers = Qualifiers::NONE;
        loop {
            self.attributes(attributes)?;
            if !self.qualifier(&mut qualifiers) {
                return Ok(qualifiers);
            }
        }
    }

    fn array_suffix(&mut self) -> Parsed<Derivation<'a>> {
        self.advance();
        let (start, mut qualifiers) = (self.position, Qualifiers::NONE);
        while self.qualifier(&mut qualifiers) || self.eat_keyword(Keyword::Static) {}
        if self.peek_at(1).kind == TokenKind::RightBracket {
            self.eat(TokenKind::Star);
        }
        let is_decorated = self.position > start;
        let length = (!self.at(TokenKind::RightBracket))
            .then(|| self.in_arena(Self::assignment))
            .transpose()?;
        self.expect(TokenKind::RightBracket)?;
        Ok(Derivation::Array { length, qualifiers, is_decorated })
    }

    fn parameter_list(&mut self) -> Parsed<Derivation<'a>> {
        if self.at(TokenKind::RightParen) {
            return Ok(Derivation::OldStyle(&[]));
        }
        let is_name_alone =
            matches!(self.peek_at(1).kind, TokenKind::Comma | TokenKind::RightParen);
        if Self::is_identifier(self.peek()) && is_name_alone && !self.at_specifiers() {
            return Ok(Derivation::OldStyle(self.separated(Self::identifier)?));
        }
        self.scoped(|this| {
            let mut params = Vec::new();
            let is_variadic = loop {
                if this.eat(TokenKind::Ellipsis) {
                    break true;
                }
                params.push(this.parameter()?);
                if !this.eat(TokenKind::Comma) {
                    break false;
                }
            };
            Ok(Derivation::Prototype { params: this.alloc_slice(&params), is_variadic })
        })
    }

    fn parameter(&mut self) -> Parsed<TypeName<'a>> {
        let start = self.position;
        let specifiers = self.specifiers()?;
        if self.position == start {
            return self.expected("a parameter's type");
        }
        let declarator = self.declarator(Naming::Either)?;
        self.bind(declarator.name, Meaning::Value);
        Ok(TypeName { specifiers, declarator })
    }

    pub(super) fn bind(&mut self, name: Option<Ident<'a>>, meaning: Meaning) {
        if let Some(name) = name {
            self.names.bind(name, meaning);
        }
    }
}
