//! The table through which machine code calls machine code.
//!
//! A function's slot holds its code or, until it has any, the *stub* for its signature. Code that
//! calls a function is linked only after that stub is, so it never finds a slot empty.

use std::collections::HashMap;
use std::mem::offset_of;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::bytecode::Module;
use crate::scalar::Signature;

/// A number that equal signatures share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SignatureId(pub u32);

/// What the table holds the address of. All but the first are [glue](super::glue).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slot {
    Function(u32),
    Stub(SignatureId),
    Adapter(SignatureId),
    Refuel,
}

/// What an indirect call needs to know of a function.
#[repr(C)]
pub(super) struct Row {
    code: AtomicUsize,
    signature: u32,
}

impl Row {
    pub(super) const CODE: i32 = offset_of!(Self, code) as i32;
    pub(super) const SIGNATURE: i32 = offset_of!(Self, signature) as i32;
}

struct Kind {
    signature: Signature,
    functions: Vec<u32>,
    stub: AtomicUsize,
    adapter: AtomicUsize,
}

/// Code holds the addresses of the parts, so they never move.
pub(in crate::native) struct Table {
    /// By function.
    rows: Box<[Row]>,
    /// By [`SignatureId`].
    kinds: Box<[Kind]>,
    /// For each of the module's signatures.
    call_signatures: Vec<SignatureId>,
    refuel: Box<AtomicUsize>,
}

impl Table {
    pub(super) fn new(module: &Module) -> Self {
        let (mut numbers, mut kinds) = (HashMap::new(), Vec::new());
        let own = module.functions.iter().map(|function| &function.signature);
        let mut ids = Vec::from_iter(own.chain(&module.signatures).map(|signature| {
            *numbers.entry(signature).or_insert_with(|| {
                let (signature, stub, adapter) = (signature.clone(), 0.into(), 0.into());
                kinds.push(Kind { signature, functions: Vec::new(), stub, adapter });
                SignatureId(kinds.len() as u32 - 1)
            })
        }));
        let call_signatures = ids.split_off(module.functions.len());
        (0..).zip(&ids).for_each(|(function, id)| kinds[id.0 as usize].functions.push(function));
        let rows = ids.iter().map(|id| Row { code: 0.into(), signature: id.0 }).collect();
        Self { rows, kinds: kinds.into(), call_signatures, refuel: Box::default() }
    }

    pub(super) fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub(super) fn signature(&self, id: SignatureId) -> &Signature {
        &self.kinds[id.0 as usize].signature
    }

    pub(super) fn signature_of(&self, function: u32) -> SignatureId {
        SignatureId(self.rows[function as usize].signature)
    }

    /// The number of one of the module's signatures.
    pub(super) fn call_signature(&self, index: u32) -> SignatureId {
        self.call_signatures[index as usize]
    }

    /// The address that a slot holds, or zero.
    pub(super) fn get(&self, slot: Slot) -> usize {
        self.cell(slot).load(Ordering::Relaxed)
    }

    /// Fills a slot. Running code may read it at any moment.
    pub(super) fn set(&self, slot: Slot, address: usize) {
        self.cell(slot).store(address, Ordering::Release);
        if let Slot::Stub(id) = slot {
            let slots = self.kinds[id.0 as usize].functions.iter().map(|&it| Slot::Function(it));
            slots.filter(|&slot| self.get(slot) == 0).for_each(|slot| self.set(slot, address));
        }
    }

    /// Whether a function's slot holds its own code.
    pub(super) fn is_compiled(&self, function: u32) -> bool {
        let stub = self.get(Slot::Stub(self.signature_of(function)));
        ![0, stub].contains(&self.get(Slot::Function(function)))
    }

    pub(super) fn cell(&self, slot: Slot) -> &AtomicUsize {
        match slot {
            Slot::Function(function) => &self.rows[function as usize].code,
            Slot::Stub(id) => &self.kinds[id.0 as usize].stub,
            Slot::Adapter(id) => &self.kinds[id.0 as usize].adapter,
            Slot::Refuel => &self.refuel,
        }
    }
}
