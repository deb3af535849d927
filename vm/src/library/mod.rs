//! The host side of the C library.

use crate::environment::Environment;
use crate::memory::Memory;
use crate::meter::Meter;
use crate::scalar::Signature;
use crate::trap::Stop;

/// A library function over canonical bits.
pub(crate) type HostFn = fn(&mut Host, &[u64]) -> Result<u64, Stop>;

/// What a library function works on.
pub(crate) struct Host<'a> {
    pub memory: &'a mut Memory,
    pub meter: &'a mut Meter,
    pub state: &'a mut State,
}

/// What the library keeps between calls.
pub(crate) struct State(Environment);

impl State {
    pub(crate) fn new(environment: Environment, _: &mut Memory) -> std::io::Result<Self> {
        Ok(Self(environment))
    }

    pub(crate) fn flush(&mut self) -> Result<(), Stop> {
        self.0.stdout.flush().map_err(|_| Stop::output_closed())
    }
}

/// A function of the library.
pub struct LibraryFunction {
    signature: Signature,
    pub(crate) call: HostFn,
}

impl LibraryFunction {
    /// What it takes and gives.
    pub fn signature(&self) -> Signature {
        self.signature.clone()
    }
}

/// The library's function of this name.
pub fn lookup(_name: &str) -> Option<LibraryFunction> {
    None
}
