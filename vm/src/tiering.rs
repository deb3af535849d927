//! When and how the native engine makes machine code.

#[derive(Clone, Copy)]
pub(crate) struct Tiering {
    pub pace: Pace,
    pub code: CodeOptions,
}

/// When machine code takes over from the fast engine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pace {
    /// Once it is ready. What is hot is compiled in the background.
    Adaptive,
    /// At each function's start and in each loop, once that has been passed so many times. The run
    /// waits for the compiler.
    After(u32),
}

/// What machine code depends on besides its module.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CodeOptions {
    /// Whether it counts fuel.
    pub meter: bool,
    /// Whether it counts the room that its calls would take in the fast engine. Then the stack
    /// overflows at the same call whenever the switch comes, as a verdict on fuel needs.
    pub counts_frames: bool,
    /// The guest's limit, of which compiling may take a part.
    pub max_memory: u64,
}
