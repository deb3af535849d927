//! The entry's `argc`, `argv` and `envp`, which lie at the top of the guest's stack.

use std::ops::Range;

use crate::machine::Machine;
use crate::trap::Stop;

/// The strings that a program starts with.
pub(super) struct Arguments {
    pub argv: Vec<Vec<u8>>,
    /// Each as `NAME=value`.
    pub envp: Vec<Vec<u8>>,
}

/// Arguments that have been put in guest memory.
#[derive(Default)]
pub(super) struct Placed {
    /// What the entry is called with.
    pub values: Vec<u64>,
    /// The strings, and after each group of them its array of pointers.
    pub objects: Vec<(&'static str, Range<u64>)>,
}

impl Arguments {
    /// Places what an entry with `count` parameters takes.
    pub(super) fn place(&self, machine: &mut Machine, count: usize) -> Result<Placed, Stop> {
        let mut placed = Placed::default();
        placed.values.extend((count > 0).then_some(self.argv.len() as u64));
        let arrays = [("argv", "argv[]", &self.argv), ("envp", "envp[]", &self.envp)];
        for (array, element, strings) in arrays.into_iter().take(count.saturating_sub(1)) {
            let mut pointers = Vec::new();
            for string in strings {
                let address = placed.add(machine, element, &[string, &b"\0"[..]].concat())?;
                pointers.extend(address.to_le_bytes());
            }
            pointers.extend(0u64.to_le_bytes());
            let address = placed.add(machine, array, &pointers)?;
            placed.values.push(address);
        }
        Ok(placed)
    }
}

impl Placed {
    fn add(
        &mut self,
        machine: &mut Machine,
        name: &'static str,
        bytes: &[u8],
    ) -> Result<u64, Stop> {
        let address = machine.stack_alloc(bytes.len() as u64)?;
        machine.memory.write(address, bytes)?;
        self.objects.push((name, address..address + bytes.len() as u64));
        Ok(address)
    }
}
