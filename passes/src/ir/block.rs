//! Basic blocks and their terminators.

use smallvec::{SmallVec, smallvec};
use weir_vm::scalar::Fault;

use super::ids::{Block, Stmt, Var};
use super::inst::Inst;
use super::operand::Operand;
use super::rvalue::Comparison;

/// How control leaves a block, for targets of type `T`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TerminatorKind<T = Block> {
    /// Goes to the target.
    Jump(T),
    /// Goes to the first target if the comparison holds, else to the second.
    Branch(Comparison, T, T),
    /// Goes to the case that equals an integer operand, read as signed, else to the last target.
    /// The cases ascend strictly.
    Switch(Operand, Vec<(i64, T)>, T),
    /// Returns, with a value exactly if the function has a result.
    Return(Option<Operand>),
    /// Stops the program.
    Trap(Fault),
}

/// The last instruction of a block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminator {
    /// Where it goes.
    pub kind: TerminatorKind,
    /// The source statement that it serves.
    pub stmt: Stmt,
}

/// A basic block.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockData {
    /// The instructions before the terminator.
    pub insts: Vec<Inst>,
    /// How control leaves.
    pub terminator: Terminator,
}

/// The place of an instruction. The terminator's index is the number of instructions before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// Its block.
    pub block: Block,
    /// Its position in the block.
    pub index: usize,
}

impl BlockData {
    /// A block that ends as `kind` says, on behalf of `stmt`.
    pub fn new(insts: Vec<Inst>, kind: TerminatorKind, stmt: Stmt) -> Self {
        Self { insts, terminator: Terminator { kind, stmt } }
    }

    /// An empty block that goes to `target`.
    pub fn jump(target: Block, stmt: Stmt) -> Self {
        Self::new(Vec::new(), TerminatorKind::Jump(target), stmt)
    }

    /// What a copy costs, in instructions. Each case of a switch counts as one.
    pub(crate) fn weight(&self) -> usize {
        let cases = match &self.terminator.kind {
            TerminatorKind::Switch(_, cases, _) => cases.len(),
            _ => 0,
        };
        self.insts.len() + 1 + cases
    }
}

impl<T: Copy> TerminatorKind<T> {
    /// The targets, in order, with any repeats.
    pub fn targets(&self) -> SmallVec<[T; 2]> {
        match self {
            Self::Jump(target) => smallvec![*target],
            Self::Branch(_, then, otherwise) => smallvec![*then, *otherwise],
            Self::Switch(_, cases, default) => {
                cases.iter().map(|case| case.1).chain([*default]).collect()
            }
            Self::Return(_) | Self::Trap(_) => smallvec![],
        }
    }

    /// The same terminator with each target replaced.
    pub fn map_targets<U>(&self, mut map: impl FnMut(T) -> U) -> TerminatorKind<U> {
        match self {
            Self::Jump(target) => TerminatorKind::Jump(map(*target)),
            Self::Branch(test, then, otherwise) => {
                TerminatorKind::Branch(*test, map(*then), map(*otherwise))
            }
            Self::Switch(value, cases, default) => {
                let cases = cases.iter().map(|&(case, target)| (case, map(target))).collect();
                TerminatorKind::Switch(*value, cases, map(*default))
            }
            Self::Return(value) => TerminatorKind::Return(*value),
            Self::Trap(fault) => TerminatorKind::Trap(*fault),
        }
    }
}

impl Terminator {
    /// The test that is known to hold when a branch goes to `target`.
    pub(crate) fn condition_for(&self, target: Block) -> Option<Comparison> {
        match self.kind {
            TerminatorKind::Branch(test, then, otherwise) if then != otherwise => match target {
                _ if target == then => Some(test),
                _ if target == otherwise => test.negated(),
                _ => None,
            },
            _ => None,
        }
    }

    /// A target other than this one.
    pub(crate) fn other_target(&self, target: Block) -> Option<Block> {
        self.kind.targets().into_iter().find(|&other| other != target)
    }

    /// Calls `visit` on each operand, in order.
    #[inline]
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self.kind {
            TerminatorKind::Branch(test, ..) => [test.lhs, test.rhs].into_iter().for_each(visit),
            TerminatorKind::Switch(value, ..) | TerminatorKind::Return(Some(value)) => visit(value),
            _ => {}
        }
    }

    /// Calls `visit` on each operand, in order, to change it.
    #[inline]
    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        match &mut self.kind {
            TerminatorKind::Branch(test, ..) => {
                [&mut test.lhs, &mut test.rhs].into_iter().for_each(visit)
            }
            TerminatorKind::Switch(value, ..) | TerminatorKind::Return(Some(value)) => visit(value),
            _ => {}
        }
    }

    /// Calls `visit` on each variable that it reads, once for each mention.
    #[inline]
    pub fn for_each_use(&self, mut visit: impl FnMut(Var)) {
        self.for_each_operand(|operand| operand.as_var().into_iter().for_each(&mut visit));
    }
}
