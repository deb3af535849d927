//! Declaration specifiers: storage classes, qualifiers and types.

use super::{Meaning, Parsed, Parser};
use crate::c::basic::{Float, Integer, Qualifiers};
use crate::c::syntax::ast::{Attribute, BasicType, Specifiers, Storage, TypeOrExpr, TypeSpecifier};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::token::{Token, TokenKind};

const NO_ONE_TYPE: &str = "these specifiers do not combine into one type";

/// The specifiers read so far.
struct Partial<'a> {
    done: Specifiers<'a>,
    words: TypeWords,
    alignments: Vec<TypeOrExpr<'a>>,
    attributes: Vec<Attribute<'a>>,
}

/// The keywords that combine into a basic type.
#[derive(Clone, Copy, Default, PartialEq)]
struct TypeWords {
    base: Option<Keyword>,
    sign: Option<Keyword>,
    shorts: u8,
    longs: u8,
    is_complex: bool,
    has_clash: bool,
}

impl TypeWords {
    fn add(&mut self, keyword: Keyword) {
        match keyword {
            Keyword::Short => self.shorts = self.shorts.saturating_add(1),
            Keyword::Long => self.longs = self.longs.saturating_add(1),
            Keyword::Complex => self.has_clash |= std::mem::replace(&mut self.is_complex, true),
            Keyword::Signed | Keyword::Unsigned => {
                self.has_clash |= self.sign.replace(keyword).is_some()
            }
            _ => self.has_clash |= self.base.replace(keyword).is_some(),
        }
    }

    fn basic_type(self) -> Result<BasicType, &'static str> {
        let real = Self { is_complex: false, ..self };
        match real.real_type() {
            _ if self.is_complex && real == Self::default() => {
                Ok(BasicType::Complex(Float::Double))
            }
            Some(BasicType::Float(part)) if self.is_complex => Ok(BasicType::Complex(part)),
            Some(BasicType::Integer(_)) if self.is_complex => {
                Err("complex integers are not supported")
            }
            basic => basic.filter(|_| !self.is_complex).ok_or(NO_ONE_TYPE),
        }
    }

    fn real_type(self) -> Option<BasicType> {
        use Integer::*;
        let is_unsigned = self.sign == Some(Keyword::Unsigned);
        let pick =
            |signed, unsigned| BasicType::Integer(if is_unsigned { unsigned } else { signed });
        Some(match (self.base.unwrap_or(Keyword::Int), self.sign, self.shorts, self.longs) {
            _ if self.has_clash => return None,
            (Keyword::Int, _, 0, 0) => pick(Int, UnsignedInt),
            (Keyword::Int, _, 1, 0) => pick(Short, UnsignedShort),
            (Keyword::Int, _, 0, 1) => pick(Long, UnsignedLong),
            (Keyword::Int, _, 0, 2) => pick(LongLong, UnsignedLongLong),
            (Keyword::Int128, _, 0, 0) => pick(Int128, UnsignedInt128),
            (Keyword::Uint128, None, 0, 0) => BasicType::Integer(UnsignedInt128),
            (Keyword::Char, Some(_), 0, 0) => pick(SignedChar, UnsignedChar),
            (Keyword::Char, None, 0, 0) => BasicType::Integer(Char),
            (Keyword::Bool, None, 0, 0) => BasicType::Integer(Bool),
            (Keyword::Float, None, 0, 0) => BasicType::Float(Float::Single),
            (Keyword::Double, None, 0, 0) => BasicType::Float(Float::Double),
            (Keyword::Double, None, 0, 1) => BasicType::Float(Float::LongDouble),
            (Keyword::Void, None, 0, 0) => BasicType::Void,
            (Keyword::VaList, None, 0, 0) => BasicType::VaList,
            _ => return None,
        })
    }
}

impl Partial<'_> {
    fn has_type(&self) -> bool {
        self.done.ty.is_some() || self.words != TypeWords::default()
    }
}

fn storage(keyword: Keyword) -> Option<Storage> {
    Some(match keyword {
        Keyword::Typedef => Storage::Typedef,
        Keyword::Extern => Storage::Extern,
        Keyword::Static => Storage::Static,
        Keyword::Auto => Storage::Auto,
        Keyword::Register => Storage::Register,
        _ => return None,
    })
}

fn is_type_word(keyword: Keyword) -> bool {
    use Keyword::*;
    matches!(
        keyword,
        Void | Bool | Char | Short | Int | Long | Float | Double | Signed | Unsigned | VaList
    ) || matches!(keyword, Int128 | Uint128 | Complex)
}

impl<'a> Parser<'a, '_> {
    pub(super) fn starts_type_name(&self, token: Token<'a>) -> bool {
        use Keyword::*;
        match self.keyword_of(token) {
            Some(Const | Volatile | Restrict | Struct | Union | Enum | Typeof | TypeofUnqual) => {
                true
            }
            Some(Atomic | AutoType | Attribute | Alignas | UnsupportedType) => true,
            Some(keyword) => is_type_word(keyword),
            None => self.meaning(token) == Some(Meaning::Type),
        }
    }

    pub(super) fn at_specifiers(&self) -> bool {
        use Keyword::*;
        self.starts_type_name(self.peek())
            || self.at_attribute()
            || self.keyword().is_some_and(|it| {
                storage(it).is_some() || matches!(it, ThreadLocal | Constexpr | Inline | Noreturn)
            })
            || self.at_unknown_type()
    }

    /// Whether an undeclared name stands where only a type could.
    fn at_unknown_type(&self) -> bool {
        let (token, next) = (self.peek(), self.peek_at(1));
        let is_declarator = |token| Self::is_identifier(token) && self.meaning(token).is_none();
        Self::is_identifier(token)
            && self.meaning(token).is_none()
            && token.keyword().is_none()
            && (Self::is_identifier(next) && !next.starts_line && next.keyword().is_none()
                || next.kind == TokenKind::Star
                    && (is_declarator(self.peek_at(2)) || self.peek_at(2).kind == TokenKind::Star))
    }

    pub(super) fn specifiers(&mut self) -> Parsed<Specifiers<'a>> {
        let (start, position) = (self.peek().span, self.position);
        let done = Specifiers {
            storage: None,
            ty: None,
            qualifiers: Qualifiers::NONE,
            is_inline: false,
            is_constexpr: false,
            alignments: &[],
            attributes: &[],
            span: start,
        };
        let mut partial = Partial {
            done,
            words: TypeWords::default(),
            alignments: Vec::new(),
            attributes: Vec::new(),
        };
        while self.nested(|this| this.specifier(&mut partial))? {}
        let Partial { mut done, words, alignments, attributes } = partial;
        done.span = if self.position == position { start } else { self.since(start) };
        if words != TypeWords::default() {
            let basic = if done.ty.is_none() { words.basic_type() } else { Err(NO_ONE_TYPE) };
            if let Err(message) = basic
                && !matches!(done.ty, Some(TypeSpecifier::Error))
            {
                self.error(done.span, message);
            }
            done.ty = Some(basic.map_or(TypeSpecifier::Error, TypeSpecifier::Basic));
        }
        Ok(Specifiers {
            alignments: self.alloc_slice(&alignments),
            attributes: self.alloc_slice(&attributes),
            ..done
        })
    }

    /// Reads one specifier, and says whether there was one.
    fn specifier(&mut self, partial: &mut Partial<'a>) -> Parsed<bool> {
        let token = self.peek();
        if self.at_attribute() {
            return self.attributes(&mut partial.attributes).map(|()| true);
        }
        // After a type, a soft keyword is the name being declared unless the declarator follows it.
        let is_declared_name = partial.has_type()
            && Self::is_identifier(token)
            && !Self::is_identifier(self.peek_at(1))
            && !(token.keyword() == Some(Keyword::Alignas)
                && self.peek_at(1).kind == TokenKind::LeftParen);
        match self.keyword() {
            _ if is_declared_name => return Ok(false),
            Some(keyword) => return self.keyword_specifier(keyword, partial),
            None if partial.has_type() => return Ok(false),
            None if self.meaning(token) == Some(Meaning::Type) => {
                partial.done.ty = Some(TypeSpecifier::Typedef(self.identifier()?));
            }
            None if self.at_unknown_type() || self.at_unknown_pointee() => {
                let name = self.identifier()?;
                if self.skipped_names.insert(name.name) {
                    self.error(name.span, format!("unknown type name `{}`", name.name));
                }
                partial.done.ty = Some(TypeSpecifier::Error);
            }
            None => return Ok(false),
        }
        Ok(true)
    }

    fn at_unknown_pointee(&self) -> bool {
        Self::is_identifier(self.peek()) && self.peek_at(1).kind == TokenKind::Star
    }

    fn keyword_specifier(&mut self, keyword: Keyword, partial: &mut Partial<'a>) -> Parsed<bool> {
        let (token, done) = (self.peek(), &mut partial.done);
        let is_atomic_type =
            keyword == Keyword::Atomic && self.peek_at(1).kind == TokenKind::LeftParen;
        if !is_atomic_type && self.qualifier(&mut done.qualifiers) {
            return Ok(true);
        }
        if let Some(ty) = self.type_specifier(keyword)? {
            if done.ty.replace(ty).is_some() {
                self.error(
                    token.span,
                    "a declaration can have only one type; is a `;` missing before this?",
                );
            }
            return Ok(true);
        }
        match keyword {
            Keyword::Inline => done.is_inline = true,
            Keyword::Constexpr => done.is_constexpr = true,
            Keyword::Noreturn => {
                partial.attributes.push(Attribute { name: "noreturn", args: &[], span: token.span })
            }
            // With one thread, a thread's objects are the program's.
            Keyword::Extension | Keyword::ThreadLocal => {}
            Keyword::Alignas => {
                self.advance();
                partial.alignments.push(self.parenthesized(Self::type_or_expression)?);
                return Ok(true);
            }
            _ if is_type_word(keyword) => partial.words.add(keyword),
            _ if let Some(storage) = storage(keyword) => {
                if done.storage.replace(storage).is_some() {
                    self.error(token.span, "a declaration can have only one storage class");
                }
            }
            _ => return Ok(false),
        }
        self.advance();
        Ok(true)
    }

    /// Reads a type specifier other than the keywords of basic types, if this keyword begins one.
    fn type_specifier(&mut self, keyword: Keyword) -> Parsed<Option<TypeSpecifier<'a>>> {
        Ok(Some(match keyword {
            Keyword::Struct | Keyword::Union => TypeSpecifier::Record(self.record_specifier()?),
            Keyword::Enum => TypeSpecifier::Enum(self.enum_specifier()?),
            Keyword::Typeof | Keyword::TypeofUnqual => {
                self.advance();
                let operand = self.parenthesized(Self::type_or_expression)?;
                TypeSpecifier::Typeof {
                    operand,
                    drops_qualifiers: keyword == Keyword::TypeofUnqual,
                }
            }
            Keyword::Atomic => {
                self.advance();
                TypeSpecifier::Atomic(self.parenthesized(Self::type_name)?)
            }
            Keyword::AutoType => {
                self.advance();
                TypeSpecifier::Inferred
            }
            Keyword::UnsupportedType => {
                let token = self.advance();
                self.error(token.span, format!("`{}` is not supported", token.spelling));
                if token.text() == "_BitInt" && self.at(TokenKind::LeftParen) {
                    self.skip_parenthesized()?;
                }
                TypeSpecifier::Error
            }
            _ => return Ok(None),
        }))
    }

    /// Reads one qualifier, and says whether there was one.
    pub(super) fn qualifier(&mut self, qualifiers: &mut Qualifiers) -> bool {
        *qualifiers |= match self.keyword() {
            Some(Keyword::Const) => Qualifiers::CONST,
            Some(Keyword::Volatile) => Qualifiers::VOLATILE,
            Some(Keyword::Restrict) => Qualifiers::RESTRICT,
            Some(Keyword::Atomic) => Qualifiers::ATOMIC,
            _ => return false,
        };
        self.advance();
        true
    }

    /// The specifiers of a type name or member, which must give a type and nothing about storage.
    pub(super) fn type_specifiers(&mut self) -> Parsed<Specifiers<'a>> {
        if !self.at_specifiers() && !self.at_unknown_pointee() {
            return self.expected("a type");
        }
        let specifiers = self.specifiers()?;
        if specifiers.storage.is_some() || specifiers.is_inline {
            self.error(specifiers.span, "a storage class or `inline` cannot stand here");
        }
        Ok(specifiers)
    }

    pub(super) fn type_or_expression(&mut self) -> Parsed<TypeOrExpr<'a>> {
        Ok(match self.starts_type_name(self.peek()) {
            true => TypeOrExpr::Type(self.type_name()?),
            false => TypeOrExpr::Expr(self.in_arena(Self::expression)?),
        })
    }
}
