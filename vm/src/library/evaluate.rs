//! Calling a library function at compile time.

use super::LibraryFunction;
use super::description::{Ending, Gives, Use};
use super::host::State;
use crate::environment::Environment;
use crate::memory::{Event, Memory, NULL_GUARD};
use crate::meter::Meter;
use crate::scalar::Value;

/// What one call may take.
const MAX_TEXT: usize = 1 << 10;
const FUEL: u64 = 1 << 10;
const MEMORY: u64 = 1 << 20;

/// An argument that is known before the program runs.
#[derive(Clone, Copy, Debug)]
pub enum Known<'a> {
    /// This number.
    Number(Value),
    /// A pointer to these bytes and so many zeros after them, which never change.
    Bytes(&'a [u8], usize),
}

impl LibraryFunction {
    /// What the function gives, if that depends on the arguments alone. It may also set `errno`.
    pub fn evaluate(&self, args: &[Known<'_>]) -> Option<Value> {
        let result = self.result.filter(|_| self.depends_only_on(args))?;
        let mut memory = Memory::new(NULL_GUARD + 16, MEMORY).ok()?;
        let mut state = State::new(Environment::default(), &mut memory).ok()?;
        let (mut words, mut objects) = (Vec::new(), Vec::new());
        for arg in args {
            words.push(match *arg {
                Known::Number(value) => value.bits(),
                Known::Bytes(bytes, zeros) => {
                    let size = (bytes.len() + zeros) as u64;
                    // The spare byte keeps a read past the end out of the next object.
                    let start = memory.grow(size + 1)?;
                    memory.write(start, bytes).ok()?;
                    objects.push(start..start + size);
                    start
                }
            });
        }
        memory.set_logged(true);
        let bits = state.call(self.call, &words, &mut memory, &mut Meter::new(Some(FUEL))).ok()?;
        let mut events = Vec::new();
        memory.take_events(&mut events);
        let is_known = |event: &Event| match *event {
            Event::Read { address, size } => {
                objects.iter().any(|it| it.contains(&address) && address + size <= it.end)
            }
            _ => true,
        };
        events.iter().all(is_known).then(|| Value::from_bits(result, result.canonical(bits)))
    }

    /// A function of integers alone may tell of the system, as `isatty` does.
    fn depends_only_on(&self, args: &[Known<'_>]) -> bool {
        let description = &self.description;
        let fits = |((arg, &usage), &ty): ((&Known<'_>, &Use), _)| match arg {
            Known::Number(value) => usage == Use::Value && value.ty() == ty,
            Known::Bytes(bytes, zeros) => usage == Use::Read && bytes.len() + zeros <= MAX_TEXT,
        };
        let is_integer = |arg: &Known<'_>| matches!(arg, Known::Number(it) if it.ty().is_int());
        (description.gives, description.ending) == (Gives::Nothing, Ending::Returns)
            && description.states.is_empty()
            && args.len() == self.params.len()
            && args.iter().zip(description.args).zip(self.params).all(fits)
            && !args.iter().all(is_integer)
    }
}
