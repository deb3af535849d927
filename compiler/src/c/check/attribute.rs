//! Attributes. One that changes what a program means is honoured or refused; the rest are hints.

use super::Checker;
use super::warnings::Format;
use crate::c::syntax::ast;
use crate::c::typed::{Integer, Type};

/// The attributes that change meaning in ways that are not supported.
const REFUSED: &[&str] = &[
    "address_space",
    "copy",
    "ext_vector_type",
    "ifunc",
    "matrix_type",
    "ms_struct",
    "naked",
    "overloadable",
    "scalar_storage_order",
    "transparent_union",
    "vector_size",
    "weakref",
];

/// The sections whose contents run by themselves.
const STARTUP_SECTIONS: &[&str] = &[".init", ".preinit", ".fini", ".ctors", ".dtors"];

/// The attributes that are honoured, and the common hints.
const KNOWN: &str = "alias aligned cleanup constructor destructor gnu_inline mode packed weak \
    always_inline cold const deprecated fallthrough format hot malloc may_alias maybe_unused \
    nodiscard noinline nonnull noreturn pure unused used visibility warn_unused_result";

pub(super) fn has_attribute(name: &str) -> bool {
    KNOWN.split(' ').any(|known| known == name.trim_matches('_'))
}

const DEFAULT_ALIGNMENT: u32 = 16;
const MAX_ALIGNMENT: u32 = 1 << 16;
const DEFAULT_PRIORITY: u32 = 65535;

/// What the attributes of one declaration ask for.
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes<'a> {
    pub align: Option<u32>,
    pub is_packed: bool,
    pub is_weak: bool,
    pub is_gnu_inline: bool,
    pub alias: Option<&'a str>,
    pub cleanup: Option<&'a ast::Expr<'a>>,
    pub constructor: Option<u32>,
    pub destructor: Option<u32>,
    pub mode: Option<Mode>,
    pub never_returns: bool,
    pub format: Option<Format>,
}

/// A machine mode, which sets the width of a type.
#[derive(Clone, Copy)]
pub(super) enum Mode {
    Integer(u32),
    Single,
    Double,
}

impl Mode {
    /// The type that this makes of `ty`, if it suits it.
    pub(super) fn apply(self, ty: Type<'_>) -> Option<Type<'_>> {
        let resized = match self {
            Self::Integer(size) => Integer::of_size(size, ty.integer()?.is_signed()).into(),
            Self::Single if ty.is_float() => Type::FLOAT,
            Self::Double if ty.is_float() => Type::DOUBLE,
            _ => return None,
        };
        Some(resized.qualified(ty.qualifiers))
    }
}

impl<'a> Checker<'a> {
    /// Adds what a list of attributes asks for to what earlier ones did.
    pub(super) fn attributes(
        &mut self,
        mut known: Attributes<'a>,
        list: &'a [ast::Attribute<'a>],
    ) -> Attributes<'a> {
        for attribute in list {
            let ast::Attribute { name, args, span } = *attribute;
            match (name, args) {
                ("packed", _) => known.is_packed = true,
                ("noreturn" | "Noreturn", _) => known.never_returns = true,
                ("format", [family, index, first]) => {
                    known.format = self.format_attribute(family, index, first)
                }
                ("weak", _) => known.is_weak = true,
                ("gnu_inline", _) => known.is_gnu_inline = true,
                ("aligned", []) => known.align = known.align.max(Some(DEFAULT_ALIGNMENT)),
                ("aligned", [align]) => known.align = known.align.max(self.alignment(align)),
                ("constructor", _) => known.constructor = self.priority(args),
                ("destructor", _) => known.destructor = self.priority(args),
                ("cleanup", [function]) => known.cleanup = Some(function),
                ("alias", [target]) if let Some(target) = text(target) => {
                    known.alias = Some(target)
                }
                ("mode", [mode]) => known.mode = self.mode(mode),
                ("aligned" | "cleanup" | "alias" | "mode", _) => {
                    self.error(span, format!("wrong arguments for the attribute `{name}`"));
                }
                ("section", [section])
                    if let Some(section) = text(section)
                        && STARTUP_SECTIONS.iter().any(|prefix| section.starts_with(prefix)) =>
                {
                    self.error(span, format!("the section `{section}` is not supported"));
                }
                _ if REFUSED.contains(&name) => {
                    self.error(span, format!("the attribute `{name}` is not supported"));
                }
                _ => {}
            }
        }
        known
    }

    /// The alignment that an expression asks for; zero asks for none.
    pub(super) fn alignment(&mut self, expr: &'a ast::Expr<'a>) -> Option<u32> {
        let value = self.integer_constant(expr, "an alignment").filter(|&value| value != 0)?;
        let align =
            u32::try_from(value).ok().filter(|it| it.is_power_of_two() && *it <= MAX_ALIGNMENT);
        if align.is_none() {
            let message =
                format!("the alignment {value} is not a power of two up to {MAX_ALIGNMENT}");
            self.error(expr.span, message);
        }
        align
    }

    fn priority(&mut self, args: &'a [ast::Expr<'a>]) -> Option<u32> {
        let Some(expr) = args.first() else { return Some(DEFAULT_PRIORITY) };
        let priority = u16::try_from(self.integer_constant(expr, "a priority")?).ok();
        if priority.is_none() {
            self.error(expr.span, format!("a priority must be from 0 to {DEFAULT_PRIORITY}"));
        }
        priority.map(Into::into)
    }

    fn mode(&mut self, expr: &ast::Expr<'a>) -> Option<Mode> {
        let name = if let ast::ExprKind::Name(name) = expr.kind { name.text() } else { "" };
        Some(match name.trim_matches('_') {
            "QI" | "byte" => Mode::Integer(1),
            "HI" => Mode::Integer(2),
            "SI" => Mode::Integer(4),
            "DI" | "word" | "pointer" => Mode::Integer(8),
            "TI" => Mode::Integer(16),
            "SF" => Mode::Single,
            "DF" => Mode::Double,
            _ => {
                self.error(expr.span, format!("the attribute `mode({name})` is not supported"));
                return None;
            }
        })
    }
}

fn text<'a>(expr: &ast::Expr<'a>) -> Option<&'a str> {
    let ast::ExprKind::String(string) = expr.kind else { return None };
    str::from_utf8(string.bytes).ok()
}
