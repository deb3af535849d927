//! What stands for the native engine in a build without it.

use std::sync::Arc;

use crate::bytecode::Module;
use crate::fast;
use crate::machine::Machine;
use crate::tiering::Tiering;
use crate::trap::Halt;

/// There is none.
pub(crate) enum Engine {}

impl Engine {
    pub(crate) fn new(_: &Arc<Module>, _: &Machine, _: Tiering) -> Result<Self, String> {
        Err(reason())
    }

    pub(crate) fn check_support() -> Result<(), String> {
        Err(reason())
    }

    pub(crate) unsafe fn complete(&mut self, _: &mut fast::Run) -> Result<u64, Halt> {
        match *self {}
    }

    pub(crate) fn switches(&self) -> u64 {
        match *self {}
    }
}

fn reason() -> String {
    if cfg!(feature = "native") {
        "it needs Unix on x86-64 or AArch64".into()
    } else {
        "weir was built without the cargo feature `native`".into()
    }
}
