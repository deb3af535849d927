//! The settings of a campaign. [`Tester`](super::Tester) says what each means.

use std::sync::Arc;
use std::time::Duration;

use weir_passes::analysis::claims::Claimant;
use weir_vm::Engine;

use super::native::Native;
use super::plan::Variant;
use crate::Compiler;

#[derive(Clone, Debug)]
pub(super) struct Settings {
    pub compiler: Compiler,
    pub chosen: Vec<Variant>,
    pub shuffles: usize,
    pub seed: u64,
    /// None, unless claims are checked.
    pub claimants: Vec<Claimant>,
    pub claim_stages: Option<usize>,
    pub native: Option<Native>,
    pub machine_code: bool,
    /// Whether the programs are generated, and so many and small.
    pub are_generated: bool,
    pub arguments: Vec<Vec<u8>>,
    pub stdin: Option<Arc<[u8]>>,
    pub fuel: u64,
    pub timeout: Duration,
    pub shrinks: usize,
    pub shrink_time: Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            compiler: Compiler::new(),
            chosen: Vec::new(),
            shuffles: 0,
            seed: 0,
            claimants: Vec::new(),
            claim_stages: None,
            native: None,
            machine_code: Engine::Native.is_available(),
            are_generated: false,
            arguments: Vec::new(),
            stdin: None,
            fuel: 1_000_000_000,
            timeout: Duration::from_secs(60),
            shrinks: 3,
            shrink_time: Duration::from_secs(120),
        }
    }
}

impl Settings {
    /// The seed of the program with this index in the campaign.
    pub(super) fn seed_of(&self, index: usize) -> u64 {
        self.seed.wrapping_add(index as u64)
    }
}
