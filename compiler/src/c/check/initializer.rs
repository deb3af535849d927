//! Initializers, flattened to stores at offsets.

use hashbrown::HashMap;

use super::Checker;
use super::conversion::Purpose;
use super::cursor::{Cursor, Part};
use crate::c::budget::STEP_COST;
use crate::c::syntax::ast;
use crate::c::typed::{
    Definition, Expr, ExprKind, Initializer, Length, MAX_OBJECT_SIZE, Record, SymbolId, Type,
};
use crate::source::Span;

/// The flattening of one object's initializer.
struct Flattener<'c, 'a> {
    checker: &'c mut Checker<'a>,
    object: Type<'a>,
    is_static: bool,
    steps: Vec<Initializer<'a>>,
    /// The end of the furthest part written. Only what lies before it can need clearing.
    reach: u64,
    /// The member last initialized of each union, by the union's offset and identity.
    active_members: HashMap<(u64, usize), u64>,
}

/// A designator `[first ... last]`.
struct Range {
    depth: usize,
    stride: u64,
    /// How many elements follow the first.
    extent: u64,
}

impl<'a> Checker<'a> {
    /// The steps that initialize an object, and its type with any missing length filled in.
    pub(super) fn initializer(
        &mut self,
        object: Type<'a>,
        initializer: &'a ast::Initializer<'a>,
        is_static: bool,
    ) -> (Type<'a>, Vec<Initializer<'a>>) {
        let (steps, active_members) = Default::default();
        let mut flattener =
            Flattener { checker: self, object, is_static, steps, reach: 0, active_members };
        let length = flattener.whole(Part { ty: object, offset: 0, bits: None }, initializer);
        let steps = flattener.steps;
        match object.array() {
            Some((element, Length::Unknown)) => {
                (self.array_of(element, Length::Fixed(length)), steps)
            }
            _ => (object, steps),
        }
    }
}

impl<'a> Flattener<'_, 'a> {
    /// Initializes all of a part from one initializer. For an array, gives the length implied.
    fn whole(&mut self, part: Part<'a>, initializer: &'a ast::Initializer<'a>) -> u64 {
        match initializer {
            ast::Initializer::Expr(expr) => {
                let expr = self.checker.expression(expr);
                self.single(part, expr)
            }
            ast::Initializer::List(items, span) => {
                self.clear(part);
                self.list(part, items, *span)
            }
        }
    }

    fn single(&mut self, part: Part<'a>, expr: Expr<'a>) -> u64 {
        if let Some(string) = self.string_for(part.ty, &expr) {
            return self.string(part, string, expr);
        }
        if part.ty.is_array() {
            if !expr.ty.is_error() {
                let message = format!("an array, of type `{}`, needs a list in braces", part.ty);
                self.checker.error(expr.span, message);
            }
            return 1;
        }
        let value = self.checker.value(expr);
        let value = self.checker.coerce(value, part.ty, Purpose::Initialization);
        let (offset, value) = (part.offset as u32, self.checker.alloc(value));
        self.steps.push(Initializer::Store { offset, bits: part.bits, value });
        self.reach = self.reach.max(part.offset + u64::from(part.ty.known_size()));
        1
    }

    fn list(&mut self, part: Part<'a>, items: &'a [ast::InitItem<'a>], span: Span) -> u64 {
        if part.ty.is_error() {
            return 0;
        }
        let is_braced_string = part.ty.array().is_some_and(|(element, _)| element.is_integer())
            && items
                .first()
                .is_some_and(|first| first.designators.is_empty() && is_string(&first.value));
        if part.ty.is_scalar() || is_braced_string {
            return self.braced_single(part, items, span);
        }
        let (mut cursor, mut length) = (Cursor::new(part), 0);
        for item in items {
            let Some(ranges) = self.designate(&mut cursor, item.designators) else { break };
            let Some(target) = cursor.settle() else {
                self.excess(part, item.value.span());
                continue;
            };
            if !self.item(&mut cursor, target, &item.value, &ranges) {
                break;
            }
            length = length.max(cursor.levels()[0].index.saturating_add(1));
            cursor.advance();
        }
        length
    }

    /// A scalar or a string in needless braces.
    fn braced_single(&mut self, part: Part<'a>, items: &'a [ast::InitItem<'a>], span: Span) -> u64 {
        let Some((first, surplus)) = items.split_first() else {
            let zero = Expr::integer(0, Type::INT, span);
            return self.single(part, self.checker.convert(zero, part.ty));
        };
        if !first.designators.is_empty() {
            self.checker.error(span, format!("a designator cannot apply to `{}`", part.ty));
        } else if let Some(extra) = surplus.first() {
            self.excess(part, extra.value.span());
        }
        self.whole(part, &first.value)
    }

    fn excess(&mut self, part: Part<'a>, span: Span) {
        self.checker.warn(span, format!("excess elements in the initializer of `{}`", part.ty));
    }

    /// Initializes the part at the cursor or, where braces are left out, its first part.
    fn item(
        &mut self,
        cursor: &mut Cursor<'a>,
        mut target: Part<'a>,
        initializer: &'a ast::Initializer<'a>,
        ranges: &[Range],
    ) -> bool {
        let span = initializer.span();
        let expr = match initializer {
            ast::Initializer::Expr(expr) => Some(self.checker.expression(expr)),
            ast::Initializer::List(..) => None,
        };
        while expr.is_some_and(|expr| !self.takes(target.ty, &expr)) {
            self.checker.arena.budget.spend(STEP_COST);
            cursor.descend(target);
            let Some(first) = cursor.part() else {
                self.excess(target, span);
                return true;
            };
            target = first;
        }
        let spread = ranges.iter().map(|range| range.extent.saturating_mul(range.stride));
        let spread = spread.fold(0, u64::saturating_add);
        if !self.is_allowed(cursor, target, spread, span) {
            return false;
        }
        self.checker
            .arena
            .budget
            .spend(size_of::<Initializer<'_>>() + cursor.levels().len() * STEP_COST);
        let first_step = self.steps.len();
        self.activate_unions(cursor);
        match expr {
            Some(expr) => self.single(target, expr),
            None => self.whole(target, initializer),
        };
        if !ranges.is_empty() {
            self.repeat(first_step, cursor, ranges);
            self.reach = self.reach.max(target.offset + spread + u64::from(target.ty.known_size()));
        }
        true
    }

    /// Whether an expression initializes all of an object of type `ty`.
    fn takes(&self, ty: Type<'a>, expr: &Expr<'a>) -> bool {
        !ty.is_array() && (!ty.is_record() || ty.is_like(expr.ty))
            || self.string_for(ty, expr).is_some()
    }

    fn is_allowed(
        &mut self,
        cursor: &Cursor<'a>,
        target: Part<'a>,
        spread: u64,
        span: Span,
    ) -> bool {
        let end =
            target.offset.saturating_add(spread).saturating_add(target.ty.known_size().into());
        let parts = cursor.levels().iter().skip(1).map(|level| level.whole).chain([target]);
        let misplaces_flexible_array = cursor.levels().iter().zip(parts).any(|(owner, part)| {
            part.ty.size().is_none() && !(self.is_static && owner.whole.ty.is_like(self.object))
        });
        let message = if end > MAX_OBJECT_SIZE {
            "the initializer makes the object too large: the limit is 2 GiB"
        } else if misplaces_flexible_array {
            "only a static struct can have its flexible array member initialized"
        } else {
            return true;
        };
        self.checker.error(span, message);
        false
    }

    /// Discards what an earlier item put in a union through another member.
    fn activate_unions(&mut self, cursor: &Cursor<'a>) {
        for level in cursor.levels().iter().filter(|level| level.is_union()) {
            let identity = level.whole.ty.record().map_or(0, Record::identity);
            let previous = self.active_members.insert((level.whole.offset, identity), level.index);
            if previous != Some(level.index) {
                self.checker.arena.budget.spend(2 * size_of::<((u64, usize), u64)>());
            }
            if previous.is_some_and(|previous| previous != level.index) {
                self.clear(level.whole);
            }
        }
    }

    fn clear(&mut self, part: Part<'a>) {
        if part.offset < self.reach && !part.ty.is_scalar() {
            self.steps
                .push(Initializer::Zero { offset: part.offset as u32, size: part.ty.known_size() });
        }
    }

    /// Repeats the steps from `first_step` on over ranges, evaluating each value once.
    fn repeat(&mut self, first_step: usize, cursor: &mut Cursor<'a>, ranges: &[Range]) {
        let mut steps = Vec::new();
        for mut step in self.steps.split_off(first_step) {
            match &mut step {
                Initializer::Store { value, .. } if value.has_effects && !self.is_static => {
                    let mut setup = Vec::new();
                    let held = self.checker.hold(**value, &mut setup);
                    *value = self.checker.alloc(held);
                    let setup =
                        setup.into_iter().map(|it| Initializer::Evaluate(self.checker.alloc(it)));
                    self.steps.extend(setup);
                }
                Initializer::Evaluate(_) => {
                    self.steps.push(step);
                    continue;
                }
                _ => {}
            }
            steps.push(step);
        }
        for &Range { depth, stride, extent } in ranges.iter().rev() {
            if stride > 0 {
                let (stride, count) = (stride as u32, extent as u32 + 1);
                steps = vec![Initializer::Repeat {
                    steps: self.checker.alloc_slice(&steps),
                    stride,
                    count,
                }];
            }
            cursor.skip(depth, extent, stride);
        }
        self.steps.extend(steps);
    }

    /// Moves the cursor to where designators say, or gives `None` after an error.
    fn designate(
        &mut self,
        cursor: &mut Cursor<'a>,
        designators: &'a [ast::Designator<'a>],
    ) -> Option<Vec<Range>> {
        let mut ranges = Vec::new();
        for (position, designator) in designators.iter().enumerate() {
            match position {
                0 => cursor.rewind(),
                _ => cursor.descend(cursor.part()?),
            }
            let ty = cursor.innermost().whole.ty;
            match *designator {
                ast::Designator::Member(name) => {
                    for (step, index) in self.checker.member_path(ty, name)?.into_iter().enumerate()
                    {
                        if step > 0 {
                            cursor.descend(cursor.part()?);
                        }
                        cursor.innermost().index = index as u64;
                    }
                }
                ast::Designator::Index(index) => {
                    cursor.innermost().index = self.index(ty, index)?
                }
                ast::Designator::Range(first, last) => {
                    let (start, end) = (self.index(ty, first)?, self.index(ty, last)?);
                    let Some(extent) = end.checked_sub(start) else {
                        self.checker.error(last.span, "the range of indices is empty");
                        return None;
                    };
                    cursor.innermost().index = start;
                    let stride = ty.array()?.0.known_size().into();
                    ranges.push(Range { depth: cursor.levels().len() - 1, stride, extent });
                }
            }
        }
        Some(ranges)
    }

    fn index(&mut self, array: Type<'a>, index: &'a ast::Expr<'a>) -> Option<u64> {
        let value = self.checker.integer_constant(index, "an array designator")?;
        let message = match array.array() {
            None if array.is_error() => return None,
            None => format!("an index cannot designate part of `{array}`"),
            Some((_, length)) => {
                let limit =
                    if let Length::Fixed(length) = length { length } else { MAX_OBJECT_SIZE };
                match u64::try_from(value) {
                    Ok(value) if value < limit => return Some(value),
                    _ => format!("the index {value} is out of range for `{array}`"),
                }
            }
        };
        self.checker.error(index.span, message);
        None
    }

    /// The string literal that `expr` is, if `ty` is an array that one could initialize.
    fn string_for(&self, ty: Type<'a>, expr: &Expr<'a>) -> Option<SymbolId> {
        let ExprKind::Symbol(id) = expr.kind else { return None };
        (self.checker.unit.symbols[id].is_read_only && ty.array()?.0.is_integer()).then_some(id)
    }

    fn string(&mut self, part: Part<'a>, string: SymbolId, expr: Expr<'a>) -> u64 {
        let [unit, wanted] = [expr.ty, part.ty].map(|ty| ty.array().map_or(ty, |array| array.0));
        let (unit_size, size) = (unit.known_size(), expr.ty.known_size());
        let room = part.ty.size().map_or(size, |room| room as u32);
        if !(unit.is_like(wanted)
            || unit_size == 1 && wanted.known_size() == 1 && !wanted.is_bool())
        {
            let message = format!("a string of `{unit}` cannot initialize `{}`", part.ty);
            self.checker.error(expr.span, message);
        } else if size - unit_size > room {
            self.checker.warn(expr.span, format!("the string is too long for `{}`", part.ty));
        }
        self.clear(part);
        let stored = match &self.checker.unit.symbols[string].definition {
            Some(Definition::Object(image)) => &image.bytes[..],
            _ => &[],
        };
        let byte_at = |index| stored.get(index).copied().unwrap_or(0);
        let bytes = self.checker.arena.alloc_all((0..size.min(room) as usize).map(byte_at));
        self.reach = self.reach.max(part.offset + bytes.len() as u64);
        self.steps.push(Initializer::Bytes { offset: part.offset as u32, bytes });
        (size / unit_size).into()
    }
}

fn is_string(initializer: &ast::Initializer<'_>) -> bool {
    matches!(initializer, ast::Initializer::Expr(ast::Expr { kind: ast::ExprKind::String(_), .. }))
}
