//! Statements that test what passes believe about memory: aliases, escapes, overlaps and the heap.

use super::Generator;
use super::scope::{Shape, Variable, WINDOW};
use super::types::Type;

/// The name of the program's one global pointer.
pub(super) const SHARED: &str = "shared";

impl Generator {
    pub(super) fn declare_shared_pointer(&mut self) {
        let Some(array) = self.variable(|it| it.is_writable && it.length() >= WINDOW) else {
            return;
        };
        self.line(format_args!("static {} *{SHARED} = {};", array.ty, array.name));
        self.scope.variables.push(Variable::new(SHARED, Shape::Pointer(WINDOW), array.ty, false));
    }

    /// Lends a local array to a callee, and not through an argument.
    pub(super) fn escape(&mut self) {
        let Some(shared) = self.writable(|it| it.name == SHARED) else { return self.update() };
        let globals = self.scope.variables.iter().take_while(|it| it.name != SHARED).count();
        let home = self.address(shared.ty, WINDOW, globals).expect("it starts at a global");
        let local = Variable::new(self.fresh("a"), Shape::Array(WINDOW), shared.ty, true);
        let first = self.expression(local.ty, 1);
        self.line(format_args!("{} {}[{WINDOW}] = {{{first}}};", local.ty, local.name));
        self.line(format_args!("{SHARED} = {};", local.name));
        self.scope.variables.push(local.clone());
        let [lent, own] = [&shared, &local].map(|it| self.place_in(it));
        self.update_place(&lent);
        self.call_statement();
        self.observe(&own);
        self.line(format_args!("{SHARED} = {home};"));
    }

    /// Members of a union that overlap in part. No pointer is made to them.
    pub(super) fn declare_union(&mut self) {
        let (name, whole) = (self.fresh("u"), self.integer(1));
        let ty = self.random.pick(&Type::INTEGERS[..Type::Long as usize]);
        let count = 64 / ty.bits() as usize;
        self.line(format_args!(
            "union {{ long whole; {ty} parts[{count}]; }} {name} = {{{whole}}};"
        ));
        let part = format!("{name}.parts[{}]", self.random.below(count));
        let members = [(format!("{name}.whole"), Type::Long), (part, ty)];
        let mut members =
            members.map(|(path, ty)| Variable::new(path, Shape::Unaddressed, ty, true));
        self.random.shuffle(&mut members);
        self.update_place(&members[0].value());
        self.observe(&members[1].value());
        self.scope.variables.extend(members);
    }

    /// Fills or moves a few elements at once.
    pub(super) fn block_operation(&mut self) {
        let Some(target) = self.writable(|it| it.length() >= WINDOW) else { return self.update() };
        let count = self.random.between(1, WINDOW);
        let (to, size) =
            (self.address_in(&target, count), format!("{count} * sizeof({})", target.ty));
        match self.address(target.ty, count, self.scope.variables.len()) {
            Some(from) if self.random.percent(60) => {
                self.line(format_args!("__builtin_memmove({to}, {from}, {size});"));
            }
            _ => {
                let byte = self.random.pick(&[0, 0, 1, 0x80]);
                self.line(format_args!("__builtin_memset({to}, {byte}, {size});"));
            }
        }
        let place = self.place_in(&target);
        self.observe(&place);
    }

    /// A jump out of the block leaks its memory, which is harmless.
    pub(super) fn heap_block(&mut self) {
        let (name, ty) = (self.fresh("h"), self.any_type());
        self.braces("", |this| {
            this.line(format_args!("{ty} *{name} = __builtin_calloc({WINDOW}, sizeof({ty}));"));
            let block = Variable::new(&name, Shape::Array(WINDOW), ty, true);
            let place = this.place_in(&block);
            this.assign(&place);
            this.scope.variables.push(block);
            this.statements(2);
            this.observe(&place);
            this.line(format_args!("__builtin_free({name});"));
        });
    }

    /// Reads memory on both sides of a store or call that may change it.
    pub(super) fn reload(&mut self) {
        let Some(memory) = self.variable(|it| it.length() > 0 && !it.is_number()) else { return };
        let place = self.place_in(&memory);
        let before = self.declare_as(place.ty, &place);
        match self.writable(|it| it.ty == memory.ty && it.length() > 0) {
            _ if memory.is_writable && !self.frame.is_pure && self.random.percent(40) => {
                let alias = Variable::new(self.fresh("p"), Shape::Array(1), memory.ty, false);
                self.line(format_args!("{} *{} = &{place};", alias.ty, alias.name));
                let stored = self.place_in(&alias);
                self.update_place(&stored);
            }
            Some(other) if self.random.percent(65) => {
                let stored = self.place_in(&other);
                self.update_place(&stored);
            }
            _ => self.call_statement(),
        }
        self.observe(&before.apply("+", &place));
    }

    /// A store that is dead unless the statement after it reads it.
    pub(super) fn overwrite(&mut self) {
        let place = self.target();
        self.assign(&place);
        self.statement();
        self.assign(&place);
    }
}
