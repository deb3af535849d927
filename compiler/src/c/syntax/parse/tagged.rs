//! Struct, union and enum specifiers.

use super::declarator::Naming;
use super::{Meaning, Parsed, Parser};
use crate::c::syntax::ast::{
    Attribute, Declarator, EnumSpecifier, Enumerator, FieldDeclarator, Ident, Member,
    RecordSpecifier,
};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::token::TokenKind;

impl<'a> Parser<'a, '_> {
    pub(super) fn record_specifier(&mut self) -> Parsed<&'a RecordSpecifier<'a>> {
        let (keyword, mut attributes) = (self.advance(), Vec::new());
        let tag = self.tag(&mut attributes)?;
        let members = self.body(tag, &mut attributes, |this| {
            let members = this.braced_sequence(Self::member)?;
            Ok(this.alloc_slice(&members.iter().flatten().copied().collect::<Vec<_>>()))
        })?;
        let packing = &self.input.packing;
        let pack = packing[..packing.partition_point(|it| it.0 < self.position)]
            .last()
            .and_then(|it| it.1);
        let (is_union, span) =
            (keyword.keyword() == Some(Keyword::Union), self.since(keyword.span));
        Ok(self.alloc(RecordSpecifier {
            is_union,
            tag,
            members,
            attributes: self.alloc_slice(&attributes),
            pack,
            span,
        }))
    }

    fn tag(&mut self, attributes: &mut Vec<Attribute<'a>>) -> Parsed<Option<Ident<'a>>> {
        self.attributes(attributes)?;
        Ok(self.eat_identifier())
    }

    /// What stands in braces after a tag, if anything does, and the attributes after it.
    fn body<T>(
        &mut self,
        tag: Option<Ident<'a>>,
        attributes: &mut Vec<Attribute<'a>>,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        if !self.eat(TokenKind::LeftBrace) {
            return if tag.is_some() { Ok(None) } else { self.expected("a tag or `{`") };
        }
        let body = parse(self)?;
        self.attributes(attributes).map(|()| Some(body))
    }

    fn member(&mut self) -> Parsed<Option<Member<'a>>> {
        while self.eat_keyword(Keyword::Extension) {}
        if self.eat(TokenKind::Semicolon) {
            return Ok(None);
        }
        if self.keyword() == Some(Keyword::StaticAssert) {
            return Ok(Some(Member::StaticAssert(self.static_assertion()?)));
        }
        let specifiers = self.type_specifiers()?;
        let fields = if self.at(TokenKind::Semicolon) {
            &[]
        } else {
            self.separated(Self::field_declarator)?
        };
        // Like gcc, let the last member go without its semicolon.
        if !self.at(TokenKind::RightBrace) {
            self.semicolon()?;
        }
        Ok(Some(Member::Fields(specifiers, fields)))
    }

    fn field_declarator(&mut self) -> Parsed<FieldDeclarator<'a>> {
        let declarator = self.declarator(if self.at(TokenKind::Colon) {
            Naming::Abstract
        } else {
            Naming::Named
        })?;
        if !self.eat(TokenKind::Colon) {
            return Ok(FieldDeclarator { declarator, width: None });
        }
        let (width, mut attributes) =
            (Some(self.in_arena(Self::conditional)?), declarator.attributes.to_vec());
        self.attributes(&mut attributes)?;
        Ok(FieldDeclarator {
            declarator: Declarator { attributes: self.alloc_slice(&attributes), ..declarator },
            width,
        })
    }

    pub(super) fn enum_specifier(&mut self) -> Parsed<&'a EnumSpecifier<'a>> {
        let (keyword, mut attributes) = (self.advance(), Vec::new());
        let tag = self.tag(&mut attributes)?;
        let mut underlying = None;
        if self.starts_type_name(self.peek_at(1)) && self.eat(TokenKind::Colon) {
            underlying = Some(self.in_arena(Self::type_specifiers)?);
        }
        let enumerators =
            self.body(tag, &mut attributes, |this| match this.at(TokenKind::RightBrace) {
                true => this.expected("an enumerator"),
                false => this.braced_list(Self::enumerator),
            })?;
        let (attributes, span) = (self.alloc_slice(&attributes), self.since(keyword.span));
        Ok(self.alloc(EnumSpecifier { tag, underlying, enumerators, attributes, span }))
    }

    fn enumerator(&mut self) -> Parsed<Enumerator<'a>> {
        let name = self.identifier()?;
        self.skip_attributes()?;
        let value =
            self.eat(TokenKind::Equal).then(|| self.in_arena(Self::conditional)).transpose()?;
        self.names.bind(name, Meaning::Value);
        Ok(Enumerator { name, value })
    }
}
