//! Random C programs that end, have no undefined behaviour, and give an optimizer work.
//!
//! A program is right by construction:
//!
//! - Every integer expression carries the range of its values. Arithmetic that might overflow is
//!   done unsigned, and an index, divisor or shift count that might be out of range is masked.
//! - Expressions have no side effects, so the order of their evaluation does not matter.
//! - Only a loop changes its counter, a function calls only earlier ones or counts its depth down,
//!   and the work of each function has a budget.
//! - Nothing is read before it has a value, and a pointer points only to objects that outlive it.
//! - No NaN is printed, since its sign is the compiler's choice.

mod control;
mod expression;
mod function;
mod loops;
mod memory;
mod objects;
mod pointers;
mod scope;
mod statement;
mod types;
mod value;

use std::fmt::{Display, Write};

use super::random::Random;
use function::Function;
use scope::Scope;
use types::Type;

/// The program of a seed: about 150 lines of C, with one statement on each, that include no header
/// and read no input. A later release may give another program for the same seed.
pub fn program(seed: u64) -> String {
    let mut generator = Generator::new(seed);
    generator.line("int printf(const char *, ...);");
    generator.line("static unsigned long sum;");
    generator.globals();
    for _ in 0..generator.random.between(2, 3) {
        generator.function();
    }
    generator.main();
    generator.text
}

/// The name under which the program of a seed is tested and saved.
pub(crate) fn file_name(seed: u64) -> String {
    format!("random-{seed}.c")
}

struct Generator {
    random: Random,
    text: String,
    indent: usize,
    names_used: usize,
    /// The few types that most objects have, so that they can be copied and aliased.
    palette: Vec<Type>,
    /// The members of the program's one struct.
    members: Vec<scope::Variable>,
    functions: Vec<Function>,
    scope: Scope,
    frame: Frame,
}

/// What is known of the function that is being written.
#[derive(Default)]
struct Frame {
    result: Option<Type>,
    /// Whether it must neither print nor write outside its own locals.
    is_pure: bool,
    /// How many more statements it should get.
    room: usize,
    /// A bound on the statements that one call has executed so far.
    cost: usize,
    budget: usize,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let palette = vec![
            Type::Int,
            random.pick(&[Type::Int, Type::Unsigned, Type::Long, Type::UnsignedLong]),
            random.pick(Type::INTEGERS),
            random.pick(Type::ALL),
            random.pick(&[Type::Double, Type::Double, Type::Float, Type::Unsigned, Type::Long]),
        ];
        Self {
            random,
            text: String::new(),
            indent: 0,
            names_used: 0,
            palette,
            members: Vec::new(),
            functions: Vec::new(),
            scope: Scope::default(),
            frame: Frame::default(),
        }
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
