//! Random C programs that end, stay inside the contract, and give an optimizer work.
//!
//! A program is right by construction:
//!
//! - Every integer expression carries the range of its values. Arithmetic that might overflow is
//!   done unsigned, and an index, divisor or shift count that might be out of range is masked,
//!   unless the program relies on what the contract says of that case.
//! - An expression has no effect that is unordered with another, or with a read of what it changes.
//! - Only a loop changes its counter, a function calls only earlier ones or counts its depth down,
//!   and the work of each function has a budget.
//! - No memory is read before it has a value, and a pointer is followed only to objects that live.
//! - Neither an address nor the bits of a NaN reach the output.

// The basic forms, which any program may have, are the tables in `expression` and `statement`.
// `mix` draws the features of a program, and `features` has their forms.
mod call;
mod control;
mod expression;
mod features;
mod function;
mod hidden;
mod loops;
mod memory;
mod mix;
mod objects;
mod pointers;
mod scope;
mod statement;
mod types;
mod value;

use std::fmt::{Display, Write};
use std::mem;

use super::random::Random;
use function::{Function, Returns};
use mix::{Dialect, Feature, Mix};
use scope::Scope;
use types::Type;

/// The program of a seed that any C compiler can judge: it exits, and has no undefined behaviour.
///
/// It is about 200 lines of C, with one statement on each, that read no input. A later release may
/// give another program for the same seed.
pub fn program(seed: u64) -> String {
    Generator::new(seed, Dialect::Standard).program()
}

/// The program of a seed that a campaign tests.
///
/// For about half of the seeds it is [`program`]. For the rest it may trap, or rely on what weir's
/// contract defines and C does not, and its first line says so.
pub fn campaign_program(seed: u64) -> String {
    Generator::new(seed, Dialect::Contract).program()
}

/// Whether a program says that only weir can judge it.
pub(super) fn needs_contract(source: &str) -> bool {
    source.starts_with(mix::CONTRACT_NOTICE)
}

/// The name under which the program of a seed is tested and saved.
pub(crate) fn file_name(seed: u64) -> String {
    format!("random-{seed}.c")
}

struct Generator {
    random: Random,
    mix: Mix,
    /// The headers and declarations that the rest has asked for.
    prelude: Vec<&'static str>,
    /// The globals, and the functions that are complete.
    definitions: String,
    /// The definition that is being written.
    text: String,
    indent: usize,
    names_used: usize,
    /// The few types that most objects have, so that they can be copied and aliased.
    palette: Vec<Type>,
    /// The members of the program's one struct.
    members: Vec<scope::Variable>,
    functions: Vec<Function>,
    global_scope: Scope,
    scope: Scope,
    frame: Frame,
}

/// What is known of the function that is being written.
#[derive(Default)]
struct Frame {
    /// What it returns, if it may do so early.
    returns: Option<Returns>,
    /// How many of the variables in scope are globals and parameters.
    outer_variables: usize,
    /// Whether it must neither print nor write outside its own locals.
    is_pure: bool,
    /// How many more statements it should get.
    room: usize,
    /// A bound on the statements that one call has executed so far.
    cost: usize,
    budget: usize,
}

impl Generator {
    fn new(seed: u64, dialect: Dialect) -> Self {
        let mut random = Random::new(seed);
        let mix = Mix::draw(&mut random, dialect);
        let palette = vec![
            Type::Int,
            random.pick(&[Type::Int, Type::Unsigned, Type::Long, Type::UnsignedLong]),
            random.pick(Type::INTEGERS),
            random.pick(Type::ALL),
            random.pick(&[Type::Double, Type::Double, Type::Float, Type::Unsigned, Type::Long]),
        ];
        Self {
            random,
            mix,
            prelude: vec!["int printf(const char *, ...);"],
            definitions: String::new(),
            text: String::new(),
            indent: 0,
            names_used: 0,
            palette,
            members: Vec::new(),
            functions: Vec::new(),
            global_scope: Scope::default(),
            scope: Scope::default(),
            frame: Frame::default(),
        }
    }

    fn program(mut self) -> String {
        self.globals();
        self.definitions = mem::take(&mut self.text);
        self.global_scope = self.scope.clone();
        let count = self.random.between(2, 3) as usize;
        while self.functions.len() < count {
            self.function();
        }
        self.main();
        format!("{}\n{}\n{}", self.mix.notice(), self.prelude.join("\n"), self.definitions)
    }

    /// Whether to use a feature at this place: never if the program does without it.
    fn tries(&mut self, feature: Feature, percent: usize) -> bool {
        self.mix.has(feature) && self.random.percent(percent)
    }

    /// Puts a line at the top of the program, unless it is there.
    fn need(&mut self, declaration: &'static str) {
        if !self.prelude.contains(&declaration) {
            self.prelude.push(declaration);
        }
    }

    /// Defines a function, above the one that is being written if there is one, and gives its cost.
    fn define(&mut self, head: impl Display, frame: Frame, body: impl FnOnce(&mut Self)) -> usize {
        let text = mem::replace(&mut self.text, "\n".into());
        let scope = mem::replace(&mut self.scope, self.global_scope.clone());
        let (frame, indent) = (mem::replace(&mut self.frame, frame), mem::take(&mut self.indent));
        self.braces(head, body);
        let cost = self.frame.cost;
        self.definitions += &self.text;
        (self.text, self.scope, self.frame, self.indent) = (text, scope, frame, indent);
        cost
    }

    /// Defines a small function for the statement that is being written, and gives its name.
    fn helper(&mut self, result: &str, parameters: &str, body: impl FnOnce(&mut Self)) -> String {
        let name = self.fresh("f");
        let frame = Frame { budget: 60, ..Frame::default() };
        let cost = self.define(format_args!("static {result} {name}({parameters})"), frame, body);
        self.frame.cost += cost * self.scope.repeats();
        name
    }

    fn line(&mut self, text: impl Display) {
        self.frame.cost += self.scope.repeats();
        writeln!(self.text, "{:1$}{text}", "", 4 * self.indent).expect("a string takes any text");
    }

    /// Writes `head {`, and then a body in a scope of its own. The caller writes the closing line.
    fn open(&mut self, head: impl Display, body: impl FnOnce(&mut Self)) {
        self.line(format!("{head} {{").trim_start());
        let outer = self.scope.clone();
        self.indent += 1;
        body(self);
        self.indent -= 1;
        self.scope = outer;
    }

    fn braces(&mut self, head: impl Display, body: impl FnOnce(&mut Self)) {
        self.open(head, body);
        self.line("}");
    }

    fn guarded(&mut self, condition: impl Display, statement: impl Display) {
        self.line(format_args!("if ({condition})"));
        self.line(format_args!("    {statement}"));
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names_used += 1;
        format!("{prefix}{}", self.names_used)
    }

    fn any_type(&mut self) -> Type {
        self.random.pick(&self.palette)
    }

    /// Whether the function can still afford this many statements at the current place.
    fn affords(&self, cost: usize) -> bool {
        self.frame.cost + cost * self.scope.repeats() <= self.frame.budget
    }
}
