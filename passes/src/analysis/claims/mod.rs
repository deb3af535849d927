//! What the analyses claim of a program, in a form that a run can refute.
//!
//! A false claim may spoil no output until the day that a pass relies on it, so
//! `weir difftest --check-claims` watches runs and holds them against these. To join, an analysis
//! writes a function that [makes](Claims::make) its claims, and adds a row to [`CLAIMANTS`].
//!
//! This module serves that command, and is no part of the stable API.

mod claimants;
mod memory;

use std::ops::RangeInclusive;
use std::rc::Rc;

pub use claimants::CLAIMANTS;

use crate::ir::{
    Access, Address, BinOp, Body, Description, Footprint, FuncId, GlobalId, Inst, Location, Loop,
    Operand, Program, Slot, UnOp, Var,
};

/// An analysis that makes claims.
#[derive(Clone, Copy, Debug)]
pub struct Claimant {
    /// What a finding calls it.
    pub name: &'static str,
    /// Makes its claims about a program.
    pub claim: fn(&mut Claims<'_>),
}

/// Collects the claims about one program.
pub struct Claims<'a> {
    /// The program.
    pub program: &'a Program,
    made: Vec<Claim<'a>>,
    analysis: &'static str,
}

/// Something that is said to hold whenever a valid program is about to execute an instruction.
pub struct Claim<'a> {
    /// The name of its claimant.
    pub analysis: &'static str,
    /// The function.
    pub function: FuncId,
    /// The instruction or terminator.
    pub at: Location,
    /// What holds there.
    pub assertion: Assertion<'a>,
}

/// The kinds of claim.
pub enum Assertion<'a> {
    /// No run gets here.
    Unreachable,
    /// The variable has this value.
    Equals(Var, Operand),
    /// The integer variable lies in this range.
    InRange(Var, Signedness, RangeInclusive<i128>),
    /// A counter's index has not wrapped since its loop was entered.
    DoesNotWrap(Index),
    /// The first iteration of this loop gets here.
    ReachedFirst(Loop),
    /// The byte at this address, which is about to be accessed, lies in one of these objects.
    PointsInto(Address, Vec<Object>),
    /// Within one call of the function, the accesses that this test sets apart never meet. It holds
    /// of the whole function, wherever it is claimed.
    Apart(Box<ApartTest<'a>>),
    /// Of the memory that is older than it, this call reads or writes no more than that.
    Touches(Mode, Reach),
    /// This call returns.
    Returns,
    /// This indirect call enters one of these functions.
    Calls(Rc<[FuncId]>),
    /// This call of the library touches, allocates and gives no more than that says.
    Described(Description),
}

/// Whether an instruction surely does not read, or write, what a load or store of the same function
/// accesses. A variable that both mention is taken to have the same value in both.
pub type ApartTest<'a> = dyn Fn(&Inst, Mode, Access, Address) -> bool + 'a;

/// How the bits of an integer are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signedness {
    /// In two's complement.
    Signed,
    /// As a natural number.
    Unsigned,
}

/// What is done to memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// It is read.
    Read,
    /// It is written.
    Write,
}

/// Memory, as an analysis names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Object {
    /// A global.
    Global(GlobalId),
    /// Any global that is constant.
    Constant,
    /// A slot of the very call that the claim is about.
    OwnSlot(Slot),
    /// A slot of any call of a function.
    Slot(FuncId, Slot),
    /// A block of the heap or of `stack_alloc` that was made during this call instruction, be it by
    /// the callee itself or further down.
    Allocated(FuncId, Location),
    /// Whatever is neither a global nor a slot: any block, or the program's arguments.
    Unnamed,
}

/// The memory that a call may touch. It may always read constant globals.
#[derive(Clone, Debug, Default)]
pub struct Reach {
    /// The globals that it names, and whether it also goes through pointers.
    pub footprint: Footprint,
    /// The globals that pointers may lead to, ascending.
    pub escaping: Rc<[GlobalId]>,
}

/// An `i32` that is linear in a counter, and that is widened.
#[derive(Clone, Debug)]
pub struct Index {
    /// The counter's loop.
    pub within: Loop,
    /// The counter.
    pub counter: Var,
    /// Each assignment to it in the loop, as the sum or difference that it makes of the counter.
    pub steps: Vec<(Location, BinOp, Operand)>,
    /// The sums, differences and products with invariants that turn the counter into the index.
    pub operations: Vec<(BinOp, Operand)>,
    /// `Sext` or `Zext`.
    pub widening: UnOp,
}

impl<'a> Claims<'a> {
    /// All that some analyses claim of a program.
    pub fn of(program: &'a Program, claimants: &[Claimant]) -> Vec<Claim<'a>> {
        let mut claims = Self { program, made: Vec::new(), analysis: "" };
        for claimant in claimants {
            claims.analysis = claimant.name;
            (claimant.claim)(&mut claims);
        }
        claims.made
    }

    /// The bodies that passes see, and so all that claims may be about.
    pub fn bodies(&self) -> impl Iterator<Item = (FuncId, &'a Body)> + use<'a> {
        self.program.defined().filter(|(_, body)| !body.returns_twice())
    }

    /// Makes one claim.
    pub fn make(&mut self, function: FuncId, at: Location, assertion: Assertion<'a>) {
        self.made.push(Claim { analysis: self.analysis, function, at, assertion });
    }
}
