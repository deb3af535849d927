//! Emission of stack bytecode from the IR.
