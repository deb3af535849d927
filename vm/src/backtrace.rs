//! Active calls in terms of the source, with inlining spelled out and deep recursion abbreviated.

use std::collections::VecDeque;
use std::{fmt, iter};

use crate::bytecode::Module;

/// How many distinct calls are kept at the inner and at the outer end of a long backtrace.
const INNER_CALLS: usize = 16;
const OUTER_CALLS: usize = 8;
/// Longer names of files and functions are cut, since each may be repeated many times.
const MAX_NAME_BYTES: usize = 4096;

/// A copy of a name from a module, of bounded size.
pub(crate) fn clipped(name: &str) -> String {
    name[..name.floor_char_boundary(MAX_NAME_BYTES)].into()
}

/// The active calls as function and instruction, innermost first.
pub(crate) type Calls = Abridged<(u32, u32)>;

/// Both ends of a sequence of any length, with repeats counted and not stored.
#[derive(Debug, Default)]
pub(crate) struct Abridged<T> {
    /// The items that are kept, each with how many are left out between it and the next.
    kept: VecDeque<(T, usize)>,
}

impl<T: PartialEq> Extend<T> for Abridged<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            match self.kept.back_mut() {
                Some((last, omitted)) if *last == item => *omitted += 1,
                _ => self.kept.push_back((item, 0)),
            }
            if self.kept.len() > INNER_CALLS + OUTER_CALLS
                && let Some((_, omitted)) = self.kept.remove(INNER_CALLS)
            {
                self.kept[INNER_CALLS - 1].1 += 1 + omitted;
            }
        }
    }
}

impl<T: PartialEq> FromIterator<T> for Abridged<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut abridged = Self { kept: VecDeque::new() };
        abridged.extend(items);
        abridged
    }
}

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
        let file = module.files.get(location.file as usize).filter(|_| location.line > 0)?;
        Some(Self { file: clipped(file), line: location.line, column: location.column })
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
    pub(crate) fn new(module: &Module, calls: &Calls) -> Self {
        let mut frames = Vec::new();
        for &(call, omitted) in &calls.kept {
            frames.extend(expand(module, call));
            frames.last_mut().expect("a call has a frame").omitted += omitted;
        }
        Self { frames }
    }

    /// The calls that are kept.
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }
}

/// A frame for the call, after one for each call that was inlined into it.
fn expand(module: &Module, (function, pc): (u32, u32)) -> impl Iterator<Item = Frame> {
    let inlined = |location: Option<u32>| module.locations[location? as usize].inlined.as_ref();
    let innermost = module.code(function).location_at(pc);
    let chain = iter::successors(Some(innermost), |&it| inlined(it).map(|&(_, call)| Some(call)));
    let outermost = &module.functions[function as usize].name;
    Abridged::from_iter(chain).kept.into_iter().map(move |(location, omitted)| Frame {
        function: clipped(inlined(location).map_or(outermost, |(name, _)| name)),
        place: location.and_then(|location| Place::of(module, location)),
        omitted,
    })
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
