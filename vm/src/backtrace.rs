//! Active calls in terms of the source, with inlining spelled out and deep recursion abbreviated.

use std::fmt;

use crate::bytecode::Module;

/// How many distinct calls are kept at the inner and at the outer end of a long backtrace.
const INNER_CALLS: usize = 16;
const OUTER_CALLS: usize = 8;

/// A place in a source file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Place {
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
}

impl Place {
    /// The place of one of a verified module's locations. Code that the compiler made up has none.
    pub(crate) fn of(module: &Module, location: u32) -> Option<Self> {
        let location = &module.locations[location as usize];
        let file = module.files.get(location.file as usize).filter(|_| location.line > 0)?.clone();
        Some(Self { file, line: location.line, column: location.column })
    }

    /// The place of an instruction of a verified module.
    pub(crate) fn of_instruction(module: &Module, function: u32, pc: u32) -> Option<Self> {
        Self::of(module, module.functions[function as usize].code.as_ref()?.location_at(pc)?)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// One active call.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The function's name.
    pub function: String,
    /// The statement that it was executing.
    pub place: Option<Place>,
    /// How many calls between this one and the next are left out.
    pub omitted: usize,
}

/// The active calls, innermost first. It displays as one indented line for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backtrace {
    frames: Vec<Frame>,
}

impl Backtrace {
    /// Describes calls given as function and instruction, innermost first.
    pub(crate) fn new(module: &Module, calls: &[(u32, u32)]) -> Self {
        let runs = calls.chunk_by(PartialEq::eq);
        let skipped = INNER_CALLS..runs.clone().count().saturating_sub(OUTER_CALLS);
        let mut frames = Vec::new();
        for (index, run) in runs.enumerate() {
            let mut omitted = run.len();
            if !skipped.contains(&index) {
                expand(module, run[0], &mut frames);
                omitted -= 1;
            }
            if let Some(frame) = frames.last_mut() {
                frame.omitted += omitted;
            }
        }
        Self { frames }
    }

    /// The calls that are kept.
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }
}

/// Adds a frame for the call, after one for each call that was inlined into it.
fn expand(module: &Module, (function, pc): (u32, u32), frames: &mut Vec<Frame>) {
    let function = &module.functions[function as usize];
    let mut location = function.code.as_ref().and_then(|code| code.location_at(pc));
    loop {
        let inlined =
            location.and_then(|location| module.locations[location as usize].inlined.as_ref());
        let name = inlined.map_or(&function.name, |(name, _)| name);
        let place = location.and_then(|location| Place::of(module, location));
        frames.push(Frame { function: name.clone(), place, omitted: 0 });
        let Some(&(_, caller)) = inlined else { return };
        location = Some(caller);
    }
}

impl fmt::Display for Backtrace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, frame) in self.frames.iter().enumerate() {
            let separator = if index == 0 { "" } else { "\n" };
            write!(f, "{separator}  in {}", frame.function)?;
            if let Some(place) = &frame.place {
                write!(f, " at {place}")?;
            }
            match frame.omitted {
                0 => {}
                1 => write!(f, "\n  ... 1 more call")?,
                omitted => write!(f, "\n  ... {omitted} more calls")?,
            }
        }
        Ok(())
    }
}
