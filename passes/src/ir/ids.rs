//! Typed indices, which print as they do in the text form.

use cranelift_entity::entity_impl;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident $prefix:literal,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);
        entity_impl!($name, $prefix);
    )*};
}

ids! {
    /// A scalar variable of one function. Its address cannot be taken.
    Var "t",
    /// An object in one function's stack frame.
    Slot "s",
    /// A basic block of one function.
    Block "b",
    /// A natural loop of one function.
    Loop "loop",
    /// A place in a linear body.
    Label "L",
    /// A function of the program, defined or imported.
    FuncId "f",
    /// An object with static storage.
    GlobalId "g",
    /// A source statement of the program.
    Stmt "stmt",
    /// A source file of the program.
    FileId "file",
}
