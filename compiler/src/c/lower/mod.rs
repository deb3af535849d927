//! Lowers the typed tree to three-address code, one function at a time.
//!
//! Lowering does not optimize: every operator of the source becomes an instruction, so that each
//! pass's effect is its own. It only avoids making work, such as copies that the source lacks.

mod bit_field;
mod builder;
mod call;
mod complex;
mod condition;
mod expression;
mod frame;
mod function;
mod initializer;
mod pair;
mod place;
mod statement;
mod switch;
mod wide;

use std::collections::VecDeque;
use std::mem;

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_passes::ir::{self, GlobalData, GlobalId, Operand, Relocation, Slot, Var};

use super::budget::Budget;
use super::object::{self, Export, Identity, Object, Strength};
use super::typed::{Definition, Image, LocalId, SymbolId, Unit};
use crate::source::Span;

/// What a function or a global takes from here to the engine, apart from its contents.
const SYMBOL_COST: usize = 1024;

/// Lowers every definition of the unit that the program may use.
pub(super) fn lower<'a>(unit: Unit<'a>, budget: &'a Budget, is_literal: bool) -> Object {
    let mut lowerer = UnitLowerer {
        unit,
        budget,
        is_literal,
        object: Object::default(),
        lowered: SecondaryMap::new(),
        storage: SecondaryMap::new(),
        pending: VecDeque::new(),
        large_frames: Vec::new(),
        support: HashMap::new(),
    };
    for id in mem::take(&mut lowerer.unit.defined) {
        lowerer.add_root(id);
    }
    while let Some((id, lowered)) = lowerer.pending.pop_front() {
        lowerer.define(id, lowered);
    }
    for (function, sharing) in lowerer.large_frames {
        sharing.apply(function, &mut lowerer.object, budget);
    }
    lowerer.object
}

/// Where a local lives.
#[derive(Clone, Copy)]
enum Storage {
    Var(Var),
    Slot(Slot),
    /// At the address in a variable: a parameter that is a struct or a pair.
    Indirect(Var),
}

struct UnitLowerer<'a> {
    unit: Unit<'a>,
    budget: &'a Budget,
    /// Whether to keep the paths that no run takes.
    is_literal: bool,
    object: Object,
    lowered: SecondaryMap<SymbolId, Option<ir::Symbol>>,
    storage: SecondaryMap<LocalId, Option<Storage>>,
    /// The symbols that are mentioned but whose definitions are not lowered yet.
    pending: VecDeque<(SymbolId, ir::Symbol)>,
    /// The functions whose frames would shrink much if slots were shared.
    large_frames: Vec<(ir::FuncId, frame::Sharing)>,
    support: HashMap<&'static str, ir::FuncId>,
}

impl UnitLowerer<'_> {
    fn add_root(&mut self, id: SymbolId) {
        let symbol = &self.unit.symbols[id];
        let (constructor, destructor) = (symbol.constructor, symbol.destructor);
        if symbol.is_on_demand && constructor.or(destructor).is_none() {
            return;
        }
        if let ir::Symbol::Function(function) = self.symbol(id) {
            self.object.constructors.extend(constructor.map(|priority| (priority, function)));
            self.object.destructors.extend(destructor.map(|priority| (priority, function)));
        }
    }

    /// The object's id for a symbol. The first mention queues its definition.
    fn symbol(&mut self, id: SymbolId) -> ir::Symbol {
        if let Some(lowered) = self.lowered[id] {
            return lowered;
        }
        let symbol = &self.unit.symbols[id];
        let lowered = match symbol.definition {
            Some(Definition::Alias(target)) if symbol.link_name.is_none() => self.symbol(target),
            _ => {
                let lowered = self.declare(id);
                self.pending.push_back((id, lowered));
                lowered
            }
        };
        self.lowered[id] = Some(lowered);
        lowered
    }

    fn declare(&mut self, id: SymbolId) -> ir::Symbol {
        let symbol = &self.unit.symbols[id];
        self.budget.spend(SYMBOL_COST);
        let identity = Identity {
            name: symbol.link_name.unwrap_or(symbol.name).into(),
            is_external: symbol.link_name.is_some(),
            is_weak: symbol.is_weak,
            span: symbol.span,
        };
        match symbol.ty.function() {
            Some(ty) => ir::Symbol::Function(self.object.functions.push(object::Function {
                identity,
                signature: call::signature(ty.result, ty.params.iter().copied(), ty.is_variadic),
                is_variadic: ty.is_variadic,
                body: None,
            })),
            None => ir::Symbol::Global(
                self.object.globals.push(object::Global { identity, data: None }),
            ),
        }
    }

    /// Declares a function of the library that no source names.
    fn support(&mut self, name: &'static str, signature: ir::Signature, span: Span) -> ir::FuncId {
        *self.support.entry(name).or_insert_with(|| {
            let identity = Identity { name: name.into(), is_external: true, is_weak: false, span };
            let function = object::Function { identity, signature, is_variadic: false, body: None };
            self.object.functions.push(function)
        })
    }

    fn address_of(&mut self, id: SymbolId) -> Operand {
        match self.symbol(id) {
            ir::Symbol::Function(function) => Operand::Function(function),
            ir::Symbol::Global(global) => Operand::Global(global, 0),
        }
    }

    fn define(&mut self, id: SymbolId, mut lowered: ir::Symbol) {
        let symbol = &mut self.unit.symbols[id];
        let Some(definition) = symbol.definition.take() else { return };
        let strength = match definition {
            _ if symbol.is_on_demand => Strength::Inline,
            _ if symbol.is_weak => Strength::Weak,
            Definition::Tentative => Strength::Common,
            _ => Strength::Strong,
        };
        let (link_name, span) = (symbol.link_name, symbol.span);
        match (definition, lowered) {
            (Definition::Alias(target), _) => lowered = self.symbol(target),
            (Definition::Function(function), ir::Symbol::Function(id)) => {
                function::lower(self, function, id);
            }
            (Definition::Object(image), ir::Symbol::Global(global)) => self.fill(global, id, image),
            (Definition::Tentative, ir::Symbol::Global(global)) => {
                self.fill(global, id, Image::new(self.budget));
            }
            _ => unreachable!("a definition is of its symbol's type"),
        }
        if let Some(name) = link_name {
            self.object.exports.push(Export { name: name.into(), symbol: lowered, strength, span });
        }
    }

    fn fill(&mut self, global: GlobalId, id: SymbolId, image: Image) {
        let symbol = &self.unit.symbols[id];
        let name = self.object.globals[global].identity.name.clone();
        let size = symbol.ty.known_size().max(image.extent);
        let align =
            if symbol.is_read_only { symbol.ty.align() } else { symbol.ty.variable_align() };
        let mut data = GlobalData::new(name, size, align.max(symbol.min_align));
        data.constant = symbol.is_constant();
        data.data = image.bytes;
        for (offset, pointer) in image.pointers {
            let symbol = self.symbol(pointer.symbol);
            data.relocations.push(Relocation { offset, symbol, addend: pointer.offset });
        }
        self.object.globals[global].data = Some(data);
    }

    /// A constant global that holds these bytes.
    fn constant_bytes(&mut self, bytes: &[u8], span: Span) -> Operand {
        self.budget.spend(SYMBOL_COST + 2 * bytes.len());
        let mut data = GlobalData::new("initializer", bytes.len() as u32, 1);
        data.constant = true;
        data.data = bytes.to_vec();
        let identity =
            Identity { name: data.name.clone(), is_external: false, is_weak: false, span };
        Operand::Global(self.object.globals.push(object::Global { identity, data: Some(data) }), 0)
    }
}
