//! The one definition of each intrinsic.

use super::jumps::Landing;
use super::{BLOCK_ALIGN, Machine};
use crate::scalar::Intrinsic;
use crate::trap::{Stop, TrapKind};

/// How many bytes are copied or filled for one unit of fuel.
pub(crate) const BYTES_PER_FUEL: u64 = 64;

/// How an engine goes on after an intrinsic.
pub(crate) struct Sequel {
    /// The `set_jump` to resume after, or `None` to go on with the next instruction.
    pub landing: Option<Landing>,
    /// The result of the instruction that control is then past, or zero if it has none.
    pub result: u64,
}

impl Machine {
    /// Runs an intrinsic in the innermost call. See [`Landing`] for `depth` and `site`.
    pub(crate) fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        args: &[u64],
        depth: usize,
        site: u64,
    ) -> Result<Sequel, Stop> {
        let result = match intrinsic {
            Intrinsic::CopyMemory => self.copy_memory(args[0], args[1], args[2]).map(|()| 0),
            Intrinsic::FillMemory => self.fill_memory(args[0], args[1], args[2]).map(|()| 0),
            Intrinsic::StackAlloc => self.stack_alloc(args[0]),
            Intrinsic::StackSave => Ok(self.stack.pointer()),
            Intrinsic::StackRestore => self.stack.restore(args[0]).map(|()| 0),
            Intrinsic::SetJump => self.set_jump(args[0], depth, site).map(|()| 0),
            Intrinsic::LongJump => {
                let (landing, result) = self.long_jump(args[0], args[1])?;
                return Ok(Sequel { landing: Some(landing), result });
            }
        };
        Ok(Sequel { landing: None, result: result? })
    }

    #[inline]
    pub(crate) fn copy_memory(&mut self, to: u64, from: u64, size: u64) -> Result<(), Stop> {
        self.memory.copy(to, from, size)?;
        self.meter.charge(size / BYTES_PER_FUEL)
    }

    #[inline]
    pub(crate) fn fill_memory(&mut self, to: u64, byte: u64, size: u64) -> Result<(), Stop> {
        self.memory.fill(to, byte as u8, size)?;
        self.meter.charge(size / BYTES_PER_FUEL)
    }

    pub(crate) fn stack_alloc(&mut self, size: u64) -> Result<u64, Stop> {
        let address = self.stack.push(size.saturating_add(self.gap), BLOCK_ALIGN);
        address.ok_or_else(|| Stop::trap(TrapKind::StackOverflow))
    }
}
