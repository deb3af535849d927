//! Whether the arguments of `printf`, `scanf` and their kin fit a format that is a literal.
//!
//! Only what gives a wrong result under gcc counts: `long` may stand for `long long`, and an
//! integer may have either sign.

use super::named_function;
use crate::c::check::Checker;
use crate::c::check::conversion::promoted;
use crate::c::syntax::ast;
use crate::c::typed::{Expr, Float, Integer, Type};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Print,
    Scan,
}

/// How a function takes a format, and which of its arguments that is.
#[derive(Clone, Copy)]
pub(crate) struct Format {
    family: Family,
    index: usize,
}

/// What a conversion takes.
#[derive(Clone, Copy)]
enum Wanted<'a> {
    Value(Type<'a>),
    PointerTo(Type<'a>),
    /// A pointer through which the function writes.
    Target(Type<'a>),
}

impl<'a> Wanted<'a> {
    fn accepts(self, given: Type<'a>) -> bool {
        let fits = |wanted: Type<'a>, given: Type<'a>| {
            wanted.is_like(given)
                || wanted.is_integer() && given.is_integer() && wanted.size() == given.size()
                || wanted.is_pointer() && given.is_pointer()
        };
        match (self, given.pointee()) {
            (Self::Value(wanted), _) => fits(wanted, given),
            (Self::Target(_), Some(given)) if given.is_const() => false,
            (Self::PointerTo(wanted) | Self::Target(wanted), Some(mut given)) => {
                given = given.array().map_or(given, |array| array.0);
                given.is_void() || fits(wanted, given)
            }
            (_, None) => given.is_error(),
        }
    }

    fn spelling(self) -> String {
        match self {
            Self::Value(ty) => ty.to_string(),
            Self::PointerTo(ty) | Self::Target(ty) if ty.is_pointer() => format!("{ty}*"),
            Self::PointerTo(ty) | Self::Target(ty) => format!("{ty} *"),
        }
    }
}

/// An argument that a format asks for.
struct Need<'a, 't> {
    index: usize,
    wanted: Wanted<'a>,
    directive: &'t [u8],
}

/// Reads the directives of a format.
struct Reader<'a, 't> {
    rest: &'t [u8],
    /// The index of the argument whose turn is next.
    next: usize,
    /// What the directive at hand has asked for so far.
    asked: Vec<(usize, Wanted<'a>)>,
}

impl<'a, 't> Reader<'a, 't> {
    /// All that a format asks for, or else the directive that means nothing.
    fn needs(text: &'t [u8], family: Family) -> Result<Vec<Need<'a, 't>>, &'t [u8]> {
        let (mut reader, mut needs) = (Self { rest: text, next: 0, asked: Vec::new() }, Vec::new());
        while let Some(start) = reader.rest.iter().position(|&byte| byte == b'%') {
            let from = &reader.rest[start..];
            reader.rest = &from[1..];
            let read = if family == Family::Print { reader.print() } else { reader.scan() };
            let directive = &from[..from.len() - reader.rest.len()];
            read.ok_or(directive)?;
            let asked = reader.asked.drain(..);
            needs.extend(asked.map(|(index, wanted)| Need { index, wanted, directive }));
        }
        Ok(needs)
    }

    fn take(&mut self, bytes: &[u8]) -> &'t [u8] {
        let length = self.rest.iter().take_while(|byte| bytes.contains(byte)).count();
        self.rest.split_off(..length).unwrap_or_default()
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.rest.first() == Some(&byte) && self.rest.split_off_first().is_some()
    }

    /// Reads `N$`, if that is next.
    fn position(&mut self) -> Option<usize> {
        let start = self.rest;
        let number = str::from_utf8(self.take(DIGITS)).ok().and_then(|it| it.parse::<usize>().ok());
        let position = number.and_then(|it| it.checked_sub(1)).filter(|_| self.eat(b'$'));
        if position.is_none() {
            self.rest = start;
        }
        position
    }

    fn ask(&mut self, position: Option<usize>, wanted: Wanted<'a>) {
        self.asked.push((position.unwrap_or(self.next), wanted));
        if position.is_none() {
            self.next += 1;
        }
    }

    /// Reads a width or a precision.
    fn count(&mut self) {
        if self.eat(b'*') {
            let position = self.position();
            self.ask(position, Wanted::Value(Type::INT));
        } else {
            self.take(DIGITS);
        }
    }

    fn print(&mut self) -> Option<()> {
        let position = self.position();
        self.take(b"-+ #0'I");
        self.count();
        if self.eat(b'.') {
            self.count();
        }
        let length = self.take(LENGTHS);
        let wanted = match (*self.rest.split_off_first()?, length) {
            (b'%' | b'm', b"") => return Some(()),
            (b'c' | b'C', b"" | b"l") => Wanted::Value(Type::INT),
            (b's', b"") => Wanted::PointerTo(Type::CHAR),
            (b's', b"l") | (b'S', b"") => Wanted::PointerTo(Type::INT),
            (b'p', b"") => Wanted::Value(Type::VOID_POINTER),
            (b'n', _) => Wanted::Target(integer(length, true)?),
            (conversion, b"") if REALS.contains(&conversion) => Wanted::Value(Type::DOUBLE),
            (conversion, _) => Wanted::Value(number(conversion, length)?.promoted_argument()),
        };
        self.ask(position, wanted);
        Some(())
    }

    fn scan(&mut self) -> Option<()> {
        let position = self.position();
        let is_suppressed = self.take(b"*'I").contains(&b'*');
        self.take(DIGITS);
        let (allocates, length) = (self.eat(b'm'), self.take(LENGTHS));
        let conversion = *self.rest.split_off_first()?;
        if conversion == b'[' {
            self.eat(b'^');
            self.eat(b']');
            self.rest = &self.rest[self.rest.iter().position(|&byte| byte == b']')? + 1..];
        }
        let target = match (conversion, length) {
            (b'%', b"") => return Some(()),
            (b'c' | b's' | b'[' | b'C' | b'S', _) if allocates => Type::CHAR_POINTER,
            (b'c' | b's' | b'[', b"") => Type::CHAR,
            (b'c' | b's' | b'[', b"l") | (b'C' | b'S', b"") => Type::INT,
            (b'p', b"") => Type::VOID_POINTER,
            (b'n', _) => integer(length, true)?,
            _ => number(conversion, length)?,
        };
        if !is_suppressed {
            self.ask(position, Wanted::Target(target));
        }
        Some(())
    }
}

const DIGITS: &[u8] = b"0123456789";
const LENGTHS: &[u8] = b"hlLqjzZt";
const REALS: &[u8] = b"aAeEfFgG";

/// The type of the object that a numeric conversion stands for.
fn number<'a>(conversion: u8, length: &[u8]) -> Option<Type<'a>> {
    match (conversion, length) {
        (b'd' | b'i', _) => integer(length, true),
        (b'u' | b'o' | b'x' | b'X' | b'b' | b'B', _) => integer(length, false),
        _ if !REALS.contains(&conversion) => None,
        (_, b"") => Some(Float::Single.into()),
        (_, b"l") => Some(Float::Double.into()),
        (_, b"L" | b"ll") => Some(Float::LongDouble.into()),
        _ => None,
    }
}

fn integer<'a>(length: &[u8], is_signed: bool) -> Option<Type<'a>> {
    let integer = match length {
        b"hh" => Integer::of_size(1, is_signed),
        b"h" => Integer::of_size(2, is_signed),
        b"" => Integer::of_size(4, is_signed),
        b"l" | b"j" | b"z" | b"Z" | b"t" => Integer::of_size(8, is_signed),
        b"ll" | b"q" | b"L" => Integer::of_suffix("ll", is_signed)?,
        _ => return None,
    };
    Some(integer.into())
}

impl<'a> Checker<'a> {
    /// What `format(family, index, first)` says of a function. `first` is 0 for a `va_list`.
    pub(crate) fn format_attribute(
        &mut self,
        family: &ast::Expr<'a>,
        index: &'a ast::Expr<'a>,
        first: &'a ast::Expr<'a>,
    ) -> Option<Format> {
        let ast::ExprKind::Name(family) = family.kind else { return None };
        let family = match family.text().trim_matches('_').trim_start_matches("gnu_") {
            "printf" => Family::Print,
            "scanf" => Family::Scan,
            _ => return None,
        };
        let [index, first] =
            [index, first].map(|it| self.integer_constant(it, "a parameter's number"));
        let index = usize::try_from(index?).ok()?.checked_sub(1)?;
        (first? > 0).then_some(Format { family, index })
    }

    /// The format that a function takes, and the index of the first argument for it.
    fn format_of(&self, function: &Expr<'a>) -> Option<(Format, usize)> {
        let id = named_function(function)?;
        let symbol = &self.unit.symbols[id];
        let first = symbol.ty.function().filter(|it| it.is_variadic)?.params.len();
        let of_library = || {
            let family = match symbol.link_name.filter(|_| symbol.definition.is_none())? {
                "printf" | "fprintf" | "dprintf" | "sprintf" | "snprintf" | "asprintf" => {
                    Family::Print
                }
                "warn" | "warnx" | "err" | "errx" if symbol.span.file.is_built_in() => {
                    Family::Print
                }
                "scanf" | "fscanf" | "sscanf" => Family::Scan,
                _ => return None,
            };
            Some(Format { family, index: first.checked_sub(1)? })
        };
        Some((self.history[id].format.or_else(of_library)?, first))
    }

    /// Warns of a call whose arguments, not yet converted, do not fit its format.
    pub(crate) fn review_format(&mut self, function: &Expr<'a>, args: &[Expr<'a>]) {
        for (span, message) in self.format_faults(function, args).unwrap_or_default() {
            self.warn(span, message);
        }
    }

    fn format_faults(&self, function: &Expr<'a>, args: &[Expr<'a>]) -> Option<Vec<(Span, String)>> {
        let (Format { family, index }, first) = self.format_of(function)?;
        let (format, extras) = (args.get(index)?, args.get(first..)?);
        let is_narrow = format.ty.pointee()?.size() == Some(1);
        let needs = match Reader::needs(self.literal_text(format).filter(|_| is_narrow)?, family) {
            Ok(needs) => needs,
            Err(directive) => {
                let directive = directive.escape_ascii();
                let message = format!("the format has the unknown conversion `{directive}`");
                return Some(vec![(format.span, message)]);
            }
        };
        let mut faults = Vec::new();
        for &Need { index, wanted, directive } in &needs {
            let fault = |found: &str| {
                let (directive, wanted) = (directive.escape_ascii(), wanted.spelling());
                format!("the format `{directive}` expects `{wanted}`, but {found}")
            };
            let Some(arg) = extras.get(index) else {
                faults.push((format.span, fault("there are too few arguments")));
                return Some(faults);
            };
            if !wanted.accepts(promoted(arg).promoted_argument()) {
                let found = format!("argument {} is `{}`", first + index + 1, arg.ty);
                faults.push((arg.span, fault(&found)));
            }
        }
        let used = needs.iter().map(|need| need.index + 1).max().unwrap_or(0);
        faults.extend(
            extras.get(used).map(|arg| (arg.span, "too many arguments for the format".into())),
        );
        Some(faults)
    }
}
