//! Objects that get their contents before the program runs: statics, strings and literals.

use super::Checker;
use super::constant::Constant;
use crate::c::budget::STEP_COST;
use crate::c::typed::{
    Bits, Definition, Expr, ExprKind, Image, Initializer, Length, Symbol, SymbolId, Type,
};
use crate::source::Span;

/// A local with more constant scalars than this is initialized by one copy, not by stores.
const MAX_CONSTANT_STORES: usize = 16;

/// The scalars must also be this dense, in bytes for each, or the copy would be mostly of zeros.
const MAX_BYTES_PER_STORE: usize = 16;

impl<'a> Checker<'a> {
    /// The contents that steps give to an object with static storage.
    pub(super) fn image(&mut self, steps: &[Initializer<'a>], span: Span) -> Image {
        let mut image = Image::new(&self.arena.budget);
        self.arena.budget.reach(span);
        if let Err(span) = self.write_steps(&mut image, 0, steps) {
            self.error(span, "the initializer of a static object must be constant");
        }
        image
    }

    /// Carries out steps at `base`, or gives the place of the first value that is not constant.
    fn write_steps(
        &self,
        image: &mut Image,
        base: u32,
        steps: &[Initializer<'a>],
    ) -> Result<(), Span> {
        self.arena.budget.spend((1 + steps.len()) * STEP_COST);
        for step in steps {
            match *step {
                Initializer::Store { offset, bits, value } => {
                    self.write_value(image, base + offset, bits, value)?;
                }
                Initializer::Bytes { offset, bytes } => image.write(base + offset, bytes),
                Initializer::Zero { offset, size } => {
                    image.clear(base + offset..base + offset + size)
                }
                Initializer::Repeat { steps, stride, count }
                    if let [Initializer::Store { offset, bits: None, value }] = *steps
                        && value.ty.is_scalar()
                        && value.ty.known_size() == stride
                        && let Some(Constant::Number(number)) = self.initial_value(value) =>
                {
                    let element = &number.bits().to_le_bytes()[..stride as usize];
                    image.write_repeated(base + offset, element, count);
                }
                Initializer::Repeat { steps, stride, count } => {
                    (0..count).try_for_each(|index| {
                        self.write_steps(image, base + index * stride, steps)
                    })?;
                }
                Initializer::Evaluate(expr) => return Err(expr.span),
            }
        }
        Ok(())
    }

    fn write_value(
        &self,
        image: &mut Image,
        offset: u32,
        bits: Option<Bits>,
        value: &Expr<'a>,
    ) -> Result<(), Span> {
        let size = value.ty.known_size();
        match value.kind {
            _ if value.ty.is_error() => {}
            _ if value.ty.is_scalar() => match (self.initial_value(value), bits) {
                (Some(Constant::Number(number)), _) => image.write_word(offset, size, bits, number),
                (Some(Constant::Pair([first, second])), _) => {
                    let (low, high) = bits.map(Bits::halves).unzip();
                    image.write_word(offset, size / 2, low, first);
                    if high != Some(None) {
                        image.write_word(offset + size / 2, size / 2, high.flatten(), second);
                    }
                }
                (Some(Constant::Address(pointer)), None) => image.write_pointer(offset, pointer),
                _ => return Err(value.span),
            },
            ExprKind::Literal(_, steps) => {
                image.clear(offset..offset + size);
                self.write_steps(image, offset, steps)?;
            }
            _ => {
                let (from, start) = self.constant_contents(value).ok_or(value.span)?;
                image.copy(offset, from, start..start + size);
            }
        }
        Ok(())
    }

    /// The steps for a local, with a long table of numbers turned into one block of bytes.
    pub(super) fn local_steps(&self, steps: &[Initializer<'a>]) -> &'a [Initializer<'a>] {
        let is_dense_constant = |step: &Initializer<'a>| match *step {
            Initializer::Store { offset, value, .. } => {
                offset as usize <= steps.len() * MAX_BYTES_PER_STORE && self.number(value).is_some()
            }
            _ => false,
        };
        let mut image = Image::new(&self.arena.budget);
        if steps.len() > MAX_CONSTANT_STORES
            && steps.iter().all(is_dense_constant)
            && self.write_steps(&mut image, 0, steps).is_ok()
        {
            image.bytes.resize(image.extent as usize, 0);
            return self.alloc_slice(&[Initializer::Bytes {
                offset: 0,
                bytes: self.alloc_slice(&image.bytes),
            }]);
        }
        self.alloc_slice(steps)
    }

    /// A compound literal, which has static storage outside functions.
    pub(super) fn literal_object(
        &mut self,
        ty: Type<'a>,
        steps: &[Initializer<'a>],
        span: Span,
    ) -> Expr<'a> {
        if self.function.is_some() {
            let kind = ExprKind::Literal(self.new_block_local(None, ty), self.local_steps(steps));
            return Expr::lvalue(kind, ty, span);
        }
        let image = self.image(steps, span);
        let id = self.anonymous_object("literal", ty, image, span);
        self.static_literals.insert(id);
        Expr::lvalue(ExprKind::Symbol(id), ty, span)
    }

    /// A string literal with these bytes before its terminator. Equal strings share one object.
    pub(super) fn string(&mut self, bytes: &'a [u8], unit: Type<'a>, span: Span) -> Expr<'a> {
        let unit_size = unit.known_size();
        let ty = self.array_of(unit, Length::Fixed(bytes.len() as u64 / u64::from(unit_size) + 1));
        self.arena.budget.spend(bytes.len());
        let id = self.strings.get(&(bytes, unit_size)).copied().unwrap_or_else(|| {
            let mut image = Image::new(&self.arena.budget);
            image.write(0, bytes);
            let id = self.anonymous_object("string", ty, image, span);
            self.unit.symbols[id].is_read_only = true;
            self.strings.insert((bytes, unit_size), id);
            id
        });
        Expr::lvalue(ExprKind::Symbol(id), ty, span)
    }

    fn anonymous_object(
        &mut self,
        name: &'a str,
        ty: Type<'a>,
        image: Image,
        span: Span,
    ) -> SymbolId {
        let definition = Some(Definition::Object(image));
        self.unit.symbols.push(Symbol {
            definition,
            is_on_demand: true,
            ..Symbol::new(name, ty, span)
        })
    }
}
