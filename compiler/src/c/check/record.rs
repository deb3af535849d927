//! Structs and unions: their tags, their definitions, and access to their members.

use std::cell::Cell;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Checker;
use super::attribute::Attributes;
use super::declarator::{Described, Role};
use crate::c::syntax::Name;
use crate::c::syntax::ast::{self, Ident, TypeSpecifier};
use crate::c::typed::{
    Expr, ExprKind, LayoutBuilder, Length, MAX_OBJECT_SIZE, Member, Qualifiers, Record, Type,
    TypeKind,
};
use crate::source::Span;

/// A list of members while it is read.
struct Members<'a> {
    layout: LayoutBuilder<'a>,
    fields: HashMap<Name<'a>, usize>,
    is_union: bool,
    is_packed: bool,
    /// The flexible array member, after which nothing may come.
    flexible: Option<Span>,
}

/// The keyword that goes with a tagged type.
fn keyword(ty: Type<'_>) -> &'static str {
    ty.record().map_or("enum", Record::keyword)
}

impl<'a> Checker<'a> {
    /// The type that a tag stands for. Unless `is_declared_here`, an outer scope may have it.
    pub(super) fn tagged(
        &mut self,
        tag: Option<Ident<'a>>,
        is_declared_here: bool,
        fresh: Type<'a>,
    ) -> Type<'a> {
        let Some(tag) = tag else { return fresh };
        let known =
            if is_declared_here { self.tags.get_here(tag.name) } else { self.tags.get(tag.name) };
        match known {
            Some(known) if keyword(known.meaning) == keyword(fresh) => return known.meaning,
            Some(known) => {
                let message =
                    format!("the tag of `{fresh}` already belongs to `{}`", known.meaning);
                self.conflict(tag.span, message, known.span);
                return if is_declared_here { fresh } else { Type::ERROR };
            }
            None => self.tags.bind(tag, fresh),
        }
        fresh
    }

    /// The type of `struct tag`, with no regard for any members.
    pub(super) fn record_tag(
        &mut self,
        specifier: &ast::RecordSpecifier<'a>,
        is_declared_here: bool,
    ) -> Type<'a> {
        let tag = specifier.tag.map(|tag| tag.name.text());
        let record =
            self.alloc(Record { tag, is_union: specifier.is_union, layout: Cell::new(None) });
        self.tagged(
            specifier.tag,
            is_declared_here,
            Type::new(self.alloc(TypeKind::Record(record))),
        )
    }

    pub(super) fn record_type(&mut self, specifier: &'a ast::RecordSpecifier<'a>) -> Type<'a> {
        let ty = self.record_tag(specifier, specifier.members.is_some());
        let attributes = self.attributes(Attributes::default(), specifier.attributes);
        let (Some(record), Some(written)) = (ty.record(), specifier.members) else { return ty };
        let mut members = Members {
            layout: LayoutBuilder::new(record.is_union, specifier.pack),
            fields: HashMap::new(),
            is_union: record.is_union,
            is_packed: attributes.is_packed,
            flexible: None,
        };
        for member in written {
            match member {
                ast::Member::Fields(specifiers, fields) => {
                    self.fields(specifiers, fields, &mut members)
                }
                ast::Member::StaticAssert(assertion) => self.static_assert(assertion),
            }
        }
        let span = specifier.tag.map_or(specifier.span, |tag| tag.span);
        let layout = members.layout.finish(attributes.align, self.arena);
        if record.layout().is_some() {
            return self.invalid_type(span, format!("`{ty}` is already defined"));
        }
        if layout.size > MAX_OBJECT_SIZE {
            self.error(span, format!("`{ty}` is too large: the limit is 2 GiB"));
        }
        record.layout.set(Some(self.alloc(layout)));
        self.members.insert(record.identity(), members.fields);
        ty
    }

    fn fields(
        &mut self,
        specifiers: &'a ast::Specifiers<'a>,
        fields: &'a [ast::FieldDeclarator<'a>],
        members: &mut Members<'a>,
    ) {
        let base = self.specifiers(specifiers);
        for field in fields {
            let described = self.declarator(base, &field.declarator, Role::Other);
            self.field(described, field, members);
        }
        if fields.is_empty() {
            match specifiers.ty {
                Some(TypeSpecifier::Record(ast::RecordSpecifier { tag: None, .. })) => {
                    self.anonymous_member(base, specifiers.span, members);
                }
                _ => self.warn(specifiers.span, "this declares no member"),
            }
        }
    }

    fn field(
        &mut self,
        mut described: Described<'a>,
        field: &ast::FieldDeclarator<'a>,
        members: &mut Members<'a>,
    ) {
        let (name, ty) = (field.declarator.name, described.ty);
        let span = name.map_or(field.declarator.span, |name| name.span);
        let is_flexible = matches!(ty.array(), Some((_, Length::Unknown)));
        let fault = if ty.is_variably_modified() {
            Some("members of variably modified type are not supported".to_owned())
        } else if is_flexible && (members.is_union || members.fields.is_empty()) {
            Some("a flexible array member must follow another member of a struct".to_owned())
        } else if ty.is_function() {
            Some(format!("a member cannot be a function, of type `{ty}`"))
        } else if !is_flexible && !ty.is_complete() {
            Some(format!("a member cannot have the incomplete type `{ty}`"))
        } else if ty.size() > Some(MAX_OBJECT_SIZE) {
            Some(format!("`{ty}` is too large: the limit is 2 GiB"))
        } else {
            None
        };
        if let Some(fault) = fault {
            described.ty = self.invalid_type(span, fault);
        }
        let width =
            field.width.and_then(|width| self.bit_field_width(width, described.ty, name.is_some()));
        if let Some(name) = name {
            self.name_member(name.name, span, members);
        }
        self.place_member(described, name.is_some(), width, members);
        members.flexible = (is_flexible && !described.ty.is_error()).then_some(span);
    }

    fn anonymous_member(
        &mut self,
        described: Described<'a>,
        span: Span,
        members: &mut Members<'a>,
    ) {
        let inner = described.ty.record().and_then(|record| self.members.get(&record.identity()));
        let mut names: Vec<_> = inner.into_iter().flat_map(HashMap::keys).copied().collect();
        names.sort_unstable_by_key(|name| name.index());
        for name in names {
            self.name_member(name, span, members);
        }
        self.place_member(described, false, None, members);
    }

    fn name_member(&mut self, name: Name<'a>, span: Span, members: &mut Members<'a>) {
        // A member of an anonymous struct is named again in each one around that.
        self.arena.budget.spend(4 * size_of::<(Name<'_>, usize)>());
        if members.fields.insert(name, members.layout.next_index()).is_some() {
            self.error(span, format!("there is already a member named `{name}`"));
        }
    }

    fn place_member(
        &mut self,
        described: Described<'a>,
        is_named: bool,
        width: Option<u8>,
        members: &mut Members<'a>,
    ) {
        if let Some(flexible) = members.flexible.take() {
            self.error(flexible, "a flexible array member must be the last member");
        }
        let Described { ty, attributes } = described;
        let is_packed = members.is_packed || attributes.is_packed;
        members.layout.add(Member { ty, is_named, width, is_packed, min_align: attributes.align });
    }

    fn bit_field_width(
        &mut self,
        expr: &'a ast::Expr<'a>,
        ty: Type<'a>,
        is_named: bool,
    ) -> Option<u8> {
        let width = self.integer_constant(expr, "the width of a bit-field")?;
        let most = if ty.is_bool() { 1 } else { ty.known_size() * 8 };
        let least = u32::from(is_named);
        let message = if ty.is_error() {
            return None;
        } else if !ty.is_integer() || ty.qualifiers.contains(Qualifiers::ATOMIC) {
            format!("a bit-field cannot have type `{ty}`")
        } else if (least.into()..=most.into()).contains(&width) {
            return Some(width as u8);
        } else {
            format!("the width of this bit-field must be from {least} to {most}, not {width}")
        };
        self.error(expr.span, message);
        None
    }

    /// The indices of the fields that lead to a member, through any anonymous ones.
    pub(super) fn member_path(
        &mut self,
        ty: Type<'a>,
        member: Ident<'a>,
    ) -> Option<SmallVec<[usize; 2]>> {
        let (mut path, mut owner) = (SmallVec::new(), ty.record());
        while let Some(record) = owner
            && let Some(&index) =
                self.members.get(&record.identity()).and_then(|it| it.get(&member.name))
        {
            path.push(index);
            let field = record.fields()[index];
            owner = field.ty.record().filter(|_| field.is_anonymous);
        }
        if path.is_empty() && !ty.is_error() {
            let reason = match ty.record() {
                None => ": it is not a struct or union",
                Some(record) if record.layout().is_none() => ": it is incomplete",
                Some(_) => "",
            };
            self.missing(
                member.name,
                member.span,
                format!("`{}` has no member `{}`{reason}", ty.unqualified(), member.name),
            );
        }
        (!path.is_empty()).then_some(path)
    }

    /// `object.member`.
    pub(super) fn member(&mut self, mut object: Expr<'a>, member: Ident<'a>) -> Expr<'a> {
        let Some(path) = self.member_path(object.ty, member) else {
            return Expr::error(member.span);
        };
        for index in path {
            let field = object.ty.record().expect("a path leads through records").fields()[index];
            let kind = ExprKind::Member(self.alloc(object), field.offset, field.bits);
            object = Expr { kind, ty: field.ty.qualified(object.ty.qualifiers), ..object };
        }
        object
    }
}
