//! Follows a run, and prints a row when a statement ends or calls one of the user's functions.

use std::collections::BTreeMap;
use std::io;

use weir_passes::ir::{Access, Stmt, Value};
use weir_vm::Stop;
use weir_vm::bytecode::Op;
use weir_vm::trace::{Activation, Event, HostCall, Observer, Step};

use super::Script;
use super::marks::{Mark, Object};

/// Stands for a value that is not one number.
const UNSHOWN: &str = "…";
/// The size of an element in the textbook language, and how many of an array's are listed.
const CELL: u64 = 8;
const MAX_ELEMENTS: u64 = 20;

/// A call of one of the user's functions.
struct Frame {
    /// How many calls are around it, the library's included.
    depth: usize,
    stmt: Option<Stmt>,
    /// The addresses of its slots.
    slots: Vec<u64>,
}

/// What is known of the statement that is running.
struct Row {
    stmt: Stmt,
    changes: Vec<(String, String)>,
    outcome: Option<bool>,
}

pub(super) struct Tracer<'a> {
    script: &'a Script,
    print: &'a dyn Fn(&str) -> io::Result<()>,
    written: io::Result<()>,
    depth: usize,
    frames: Vec<Frame>,
    /// By address.
    objects: BTreeMap<u64, &'a Object>,
    row: Option<Row>,
}

fn number(access: Access, bits: u64) -> String {
    Value::from_bits(access.ty(), access.extend(bits)).to_string()
}

impl<'a> Tracer<'a> {
    pub(super) fn new(script: &'a Script, print: &'a dyn Fn(&str) -> io::Result<()>) -> Self {
        let (depth, frames, objects, row) = Default::default();
        Self { script, print, written: print(&script.heading), depth, frames, objects, row }
    }

    /// Prints the statement at which the run ended.
    pub(super) fn finish(mut self) -> io::Result<()> {
        self.end_row();
        self.written
    }

    fn end_row(&mut self) {
        let Some(Row { stmt, changes, outcome }) = self.row.take() else { return };
        let changes = changes.iter().map(|(name, value)| format!("{name} = {value}"));
        let effects: Vec<_> = changes.chain(outcome.map(|it| it.to_string())).collect();
        let line = self.script.rows[stmt].clone() + &effects.join(", ");
        if self.written.is_ok() {
            self.written = (self.print)(&format!("{}\n", line.trim_end()));
        }
    }

    /// A statement gets another row if it goes on after a call.
    fn row(&mut self) -> Option<&mut Row> {
        let stmt = self.frames.last()?.stmt?;
        Some(self.row.get_or_insert(Row { stmt, changes: Vec::new(), outcome: None }))
    }

    fn change(&mut self, name: &str, value: String) {
        let Some(Row { changes, .. }) = self.row() else { return };
        match changes.iter_mut().find(|change| change.0 == name) {
            Some(change) => change.1 = value,
            None => changes.push((name.into(), value)),
        }
    }

    fn follow(&mut self, mark: &'a Mark, access: Access, bits: u64) {
        match mark {
            Mark::Begin(stmt) => {
                self.end_row();
                self.frames.last_mut().into_iter().for_each(|frame| frame.stmt = Some(*stmt));
                self.row();
            }
            Mark::Assigned(name, text) => {
                self.change(name, text.clone().unwrap_or_else(|| number(access, bits)));
            }
            Mark::Outcome(holds) => self.row().into_iter().for_each(|it| it.outcome = Some(*holds)),
            Mark::Clearing => {}
            Mark::Object(object) => {
                self.objects.insert(bits, object);
                self.frames.last_mut().into_iter().for_each(|frame| frame.slots.push(bits));
            }
        }
    }

    /// The object around an address, and the offset in it.
    fn object_at(&self, address: u64) -> Option<(&'a Object, u64)> {
        let (&start, &object) = self.objects.range(..=address).next_back()?;
        (address - start < object.size.into()).then_some((object, address - start))
    }

    /// A store by the user's own code.
    fn store(&mut self, address: u64, access: Access, bits: u64) {
        let script = self.script;
        let target = self.frames.last().and_then(|frame| script.targets.get(&frame.stmt?));
        let (mut value, size) = (number(access, bits), access.size());
        let (name, offset) = match self.object_at(address) {
            Some((Object { name: None, .. }, _)) => return,
            Some((Object { name: Some(name), size: whole, .. }, offset)) => {
                let is_part = target.is_some_and(|it| it.text.contains(['[', '.', '>']));
                if *whole == size && !is_part {
                    return self.change(name, value);
                }
                (Some(name), offset)
            }
            None => (None, 0),
        };
        if target.is_some_and(|it| it.is_merged) {
            value = UNSHOWN.into();
        }
        match (name, target) {
            (Some(name), _)
                if script.is_textbook || target.is_some_and(|it| it.is_element_of(name)) =>
            {
                self.change(&format!("{name}[{}]", offset / u64::from(size)), value);
            }
            (_, Some(target)) => self.change(&target.text, value),
            (Some(name), None) => self.change(name, UNSHOWN.into()),
            (None, None) if script.is_textbook => {}
            (None, None) => self.change("*?", UNSHOWN.into()),
        }
    }

    /// A write by the library. `word_at` reads what is there afterwards.
    fn write(&mut self, address: u64, size: u64, word_at: &dyn Fn(u64) -> Option<u64>) {
        let Some((object @ Object { name: Some(name), .. }, _)) = self.object_at(address) else {
            return;
        };
        let value = match object.whole {
            _ if self.script.is_textbook => {
                let indices = 0..(size / CELL).min(MAX_ELEMENTS);
                let words = indices.filter_map(|index| word_at(address + index * CELL));
                let rest = (size / CELL > MAX_ELEMENTS).then(|| UNSHOWN.into());
                let elements: Vec<_> =
                    words.map(|it| number(Access::I64, it)).chain(rest).collect();
                Some(format!("[{}]", elements.join(", ")))
            }
            Some(access) if size == u64::from(object.size) => {
                word_at(address).map(|it| number(access, it))
            }
            _ => None,
        };
        self.change(name, value.unwrap_or(UNSHOWN.into()));
    }
}

impl Observer for Tracer<'_> {
    fn step(&mut self, step: &Step<'_>) -> Result<(), Stop> {
        let (Op::Store(access, _), Some(bytes), Some(&bits)) =
            (step.op, step.accessed(), step.stack.last())
        else {
            return Ok(());
        };
        let (script, function) = (self.script, step.function as usize);
        match script.marks[function].get(&step.pc) {
            Some(mark) => self.follow(mark, access, bits),
            None if script.is_users[function] => self.store(bytes.start, access, bits),
            None => self.write(bytes.start, access.size().into(), &|_| Some(bits)),
        }
        if self.written.is_ok() { Ok(()) } else { Err(Stop::exit(1)) }
    }

    fn enter(&mut self, call: &Activation<'_>) {
        if self.script.is_users[call.function as usize] {
            self.end_row();
            self.frames.push(Frame { depth: self.depth, stmt: None, slots: Vec::new() });
        }
        self.depth += 1;
    }

    fn leave(&mut self, depth: usize) {
        self.depth = depth;
        while let Some(frame) = self.frames.pop_if(|frame| frame.depth >= depth) {
            self.end_row();
            // The outermost call has told where the globals are, too.
            if frame.depth > 0 {
                frame.slots.iter().for_each(|slot| _ = self.objects.remove(slot));
            }
        }
    }

    fn host_call(&mut self, call: &HostCall<'_>) -> Result<(), Stop> {
        for event in call.events {
            if let Event::Write { address, size } | Event::Copy { to: address, size, .. } = *event
                && size > 0
            {
                self.write(address, size, &|address| call.word_at(address));
            }
        }
        Ok(())
    }
}
