//! What is known of an address before the code runs, so that its check can be left out.
//!
//! The valid addresses form one range, which holds the globals and the stack and never shrinks. So
//! an address is valid if it lies between two that are, and leaving its check out changes nothing.

use std::collections::HashMap;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{DataFlowGraph, InstructionData, Opcode, Type, Value};

/// How far a question about a value follows its operands.
const MAX_DEPTH: u32 = 6;
/// How many sums are remembered as checked.
const MAX_REMEMBERED: usize = 16;
/// Offsets within this of zero are far from wrapping round, whatever valid address they belong to.
const MAX_OFFSET: u64 = 1 << 40;

/// Up to two values.
type Terms = [Option<Value>; 2];

/// An address as the sum of some terms and a constant.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    pub terms: Terms,
    /// Equal for sums whose terms are computed alike. These may not be available as values.
    key: Terms,
    pub offset: i64,
}

/// Finds the first value that is computed as a given one is, from the same operands.
#[derive(Default)]
pub(super) struct Numbering(HashMap<(InstructionData, Type), Value>);

impl Numbering {
    fn number(&mut self, graph: &DataFlowGraph, value: Value, depth: u32) -> Value {
        use Opcode::{Band, Iadd, Iconst, Imul, Ishl, Isub, Sextend, Uextend};
        let Some(&(mut data)) = definition(graph, value).filter(|_| depth > 0) else {
            return value;
        };
        match &mut data {
            InstructionData::UnaryImm { opcode: Iconst, .. } => {}
            InstructionData::Unary { opcode: Sextend | Uextend, arg } => {
                *arg = self.number(graph, *arg, depth - 1);
            }
            InstructionData::Binary { opcode: Iadd | Isub | Imul | Ishl | Band, args } => {
                *args = args.map(|arg| self.number(graph, arg, depth - 1));
            }
            _ => return value,
        }
        *self.0.entry((data, graph.value_type(value))).or_insert(value)
    }
}

impl Sum {
    pub(super) fn of(graph: &DataFlowGraph, numbering: &mut Numbering, address: Value) -> Self {
        let (terms, offset) = split(graph, address, MAX_DEPTH);
        let mut key = terms.map(|term| term.map(|term| numbering.number(graph, term, MAX_DEPTH)));
        key.sort_unstable();
        Self { terms, key, offset }
    }

    pub(super) fn plus(self, offset: i64) -> Self {
        Self { offset: self.offset.wrapping_add(offset), ..self }
    }

    /// Whether the address surely lies less than `size` bytes past `origin` plus `start`.
    pub(super) fn lies_in(
        self,
        graph: &DataFlowGraph,
        origin: Option<Value>,
        (start, size): (u64, u64),
    ) -> bool {
        let rest = match self.terms {
            [first, second] if first == origin => [second, None],
            [first, second] if second == origin => [first, None],
            terms if origin.is_none() => terms,
            _ => return false,
        };
        let maxima = rest.into_iter().flatten().map(|term| maximum(graph, term, MAX_DEPTH));
        maxima.fold((self.offset as u64).wrapping_sub(start), u64::saturating_add) < size
    }
}

/// Takes a sum apart as far as two terms allow.
fn split(graph: &DataFlowGraph, value: Value, depth: u32) -> (Terms, i64) {
    match (constant_of(graph, value), definition(graph, value)) {
        (Some(bits), _) => ([None; 2], bits as i64),
        (_, Some(&InstructionData::Binary { opcode: Opcode::Iadd, args })) if depth > 0 => {
            let [(a, first), (b, second)] = args.map(|arg| split(graph, arg, depth - 1));
            let mut terms = [a[0], a[1], b[0], b[1]];
            terms.sort_unstable();
            match terms {
                [_, None, a, b] => ([a, b], first.wrapping_add(second)),
                _ => (args.map(Some), 0),
            }
        }
        _ => ([None, Some(value)], 0),
    }
}

/// For some sums of terms, the least and the greatest offset at which they have been checked.
#[derive(Clone, Default)]
pub(super) struct Checked(Vec<(Terms, i64, i64)>);

impl Checked {
    pub(super) fn covers(&self, sum: Sum) -> bool {
        self.0
            .iter()
            .any(|&(terms, low, high)| terms == sum.key && (low..=high).contains(&sum.offset))
    }

    pub(super) fn add(&mut self, Sum { key: terms, offset, .. }: Sum) {
        if offset.unsigned_abs() > MAX_OFFSET {
            return;
        }
        let earlier = self.0.iter().position(|known| known.0 == terms);
        let (_, low, high) = earlier.map_or((terms, offset, offset), |index| self.0.remove(index));
        self.0.insert(0, (terms, low.min(offset), high.max(offset)));
        self.0.truncate(MAX_REMEMBERED);
    }

    /// Keeps what holds on another way here too.
    pub(super) fn intersect(&mut self, other: &Self) {
        self.0.retain_mut(|(terms, low, high)| {
            let Some(known) = other.0.iter().find(|known| known.0 == *terms) else { return false };
            (*low, *high) = (known.1.max(*low), known.2.min(*high));
            low <= high
        });
    }
}

/// Whether a value is a product that an addressing mode could compute.
pub(super) fn is_scaled(graph: &DataFlowGraph, value: Value) -> bool {
    definition(graph, value).is_some_and(|it| matches!(it.opcode(), Opcode::Ishl | Opcode::Imul))
}

/// The bits of an integer constant, zero-extended.
pub(super) fn constant_of(graph: &DataFlowGraph, value: Value) -> Option<u64> {
    match *definition(graph, value)? {
        InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => {
            Some(imm.bits() as u64 & all_ones(graph, value))
        }
        _ => None,
    }
}

/// A number that an integer, read as unsigned, does not exceed.
fn maximum(graph: &DataFlowGraph, value: Value, depth: u32) -> u64 {
    let any = all_ones(graph, value);
    let of = |operand| maximum(graph, operand, depth - 1);
    let shift = |count| Some(constant_of(graph, count)? as u32 % any.count_ones());
    let bound = || match *definition(graph, value).filter(|_| depth > 0)? {
        InstructionData::Load { opcode: Opcode::Uload8, .. } => Some(u8::MAX.into()),
        InstructionData::Load { opcode: Opcode::Uload16, .. } => Some(u16::MAX.into()),
        InstructionData::IntCompare { .. } | InstructionData::FloatCompare { .. } => Some(1),
        InstructionData::Unary { opcode: Opcode::Uextend | Opcode::Ireduce, arg } => Some(of(arg)),
        InstructionData::Unary { opcode: Opcode::Sextend, arg } => {
            Some(of(arg)).filter(|&most| most <= all_ones(graph, arg) / 2)
        }
        InstructionData::Binary { opcode, args: [a, b] } => match opcode {
            Opcode::Iadd => of(a).checked_add(of(b)),
            Opcode::Imul => of(a).checked_mul(of(b)),
            Opcode::Ishl => of(a).checked_mul(1 << shift(b)?),
            Opcode::Ushr => Some(of(a) >> shift(b).unwrap_or(0)),
            Opcode::Sshr => Some(of(a))
                .filter(|&most| most <= any / 2)
                .map(|most| most >> shift(b).unwrap_or(0)),
            Opcode::Band => Some(of(a).min(of(b))),
            Opcode::Bor | Opcode::Bxor => {
                Some(u64::MAX.unbounded_shr((of(a) | of(b)).leading_zeros()))
            }
            Opcode::Urem => of(b).checked_sub(1),
            _ => None,
        },
        _ => None,
    };
    // A bound beyond the type means that the operation may have wrapped round.
    constant_of(graph, value).or_else(bound).map_or(any, |most| most.min(any))
}

fn all_ones(graph: &DataFlowGraph, integer: Value) -> u64 {
    u64::MAX >> (I64.bits() - graph.value_type(integer).bits())
}

pub(super) fn definition(graph: &DataFlowGraph, value: Value) -> Option<&InstructionData> {
    graph.value_def(value).inst().map(|inst| &graph.insts[inst])
}
