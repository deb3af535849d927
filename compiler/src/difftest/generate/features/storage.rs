//! Arrays in every kind of storage.

use crate::difftest::generate::Generator;
use crate::difftest::generate::mix::Feature;
use crate::difftest::generate::scope::{Shape, Variable, WINDOW};
use crate::difftest::generate::types::Type;

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Automatic,
    Static,
    Literal,
    VariableLength,
    Alloca,
    Calloc,
    Malloc,
    Realloc,
}

use Storage::*;

impl Generator {
    /// A block that has a new array of [`WINDOW`] elements. A jump out of it may leak the array.
    pub(super) fn with_array(&mut self, ty: Type, body: impl FnOnce(&mut Self, &Variable)) {
        let mut kinds = vec![Automatic, Automatic, Literal, Calloc, Malloc, Realloc];
        kinds.extend((!self.frame.is_pure).then_some(Static));
        if self.mix.has(Feature::Storage) {
            kinds.extend([VariableLength, VariableLength, VariableLength, Alloca]);
        }
        let storage = self.random.pick(&kinds);
        let array = Variable::new(self.fresh("a"), Shape::Array(WINDOW), ty, storage != Static);
        self.braces("", |this| {
            this.allocate(&array, storage);
            this.scope.variables.push(array.clone());
            body(this, &array);
            if matches!(storage, Calloc | Malloc | Realloc) {
                this.line(format_args!("__builtin_free({});", array.name));
            }
        });
    }

    pub(super) fn storage_block(&mut self) {
        let ty = self.any_type();
        self.with_array(ty, |this, array| {
            let place = this.place_in(array);
            this.update_place(&place);
            this.statements(2);
            this.observe(&place);
        });
    }

    /// Declares the array, and gives every element a value.
    fn allocate(&mut self, array: &Variable, storage: Storage) {
        let Variable { name: a, ty, .. } = array;
        let (first, size) = (self.constant(*ty), format!("{WINDOW} * sizeof({ty})"));
        let declaration = match storage {
            Automatic => format!("{ty} {a}[{WINDOW}] = {{{first}}};"),
            Static => format!("static {ty} {a}[{WINDOW}] = {{{first}}};"),
            Literal => format!("{ty} *{a} = ({ty}[{WINDOW}]){{{first}}};"),
            VariableLength => format!("{ty} {a}[{} + {WINDOW}];", self.declare_below(8)),
            Alloca => format!("{ty} *{a} = __builtin_alloca({size});"),
            Calloc => format!("{ty} *{a} = __builtin_calloc({WINDOW}, sizeof({ty}));"),
            Malloc | Realloc => format!("{ty} *{a} = __builtin_malloc({size});"),
        };
        self.line(declaration);
        if matches!(storage, VariableLength | Alloca | Malloc | Realloc) {
            let byte = self.random.pick(&[0, 0, 1]);
            self.line(format_args!("__builtin_memset({a}, {byte}, {size});"));
        }
        match storage {
            VariableLength => self.line(format_args!("{a}[0] = sizeof {a};")),
            Realloc => {
                self.assign(&array.at(1));
                let factor = self.random.pick(&[1, 2, 100]);
                self.line(format_args!("{a} = __builtin_realloc({a}, {factor} * {size});"));
            }
            _ => {}
        }
    }
}
