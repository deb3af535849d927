//! Binding a module's imports to the embedder's functions and to the C library, and calling them.

use std::collections::BTreeMap;

use super::Machine;
use crate::bytecode::{Function, Module};
use crate::error::Error;
use crate::library::{self, HostFn};
use crate::memory::Memory;
use crate::scalar::{Signature, Ty, Value};
use crate::trap::{Stop, TrapKind};

type Closure = Box<dyn FnMut(&mut Memory, &[Value]) -> Result<Option<Value>, Stop> + Send>;

/// A function that the embedder supplies.
pub(crate) struct HostFunction {
    pub name: String,
    pub signature: Signature,
    pub body: Closure,
}

/// What one of the module's functions stands for.
#[derive(Clone, Copy)]
enum Binding {
    Defined,
    Library(HostFn, Option<Ty>),
    /// One of the embedder's functions, by index.
    Embedder(usize),
}

pub(super) struct Imports {
    bindings: Vec<Binding>,
    supplied: Vec<HostFunction>,
}

impl Imports {
    /// The embedder's functions take precedence over the library's, and its later over its earlier.
    pub(super) fn resolve(module: &Module, supplied: Vec<HostFunction>) -> Result<Self, Error> {
        let by_name: BTreeMap<_, _> = supplied.iter().map(|it| it.name.as_str()).zip(0..).collect();
        let bind = |import: &Function| {
            let name = import.name.as_str();
            let (binding, provided) = if import.code.is_some() {
                return Ok(Binding::Defined);
            } else if let Some(&index) = by_name.get(name) {
                (Binding::Embedder(index), supplied[index].signature.clone())
            } else {
                let function =
                    library::lookup(name).ok_or_else(|| Error::UnknownImport(name.into()))?;
                (Binding::Library(function.call, import.signature.result), function.signature())
            };
            if !provided.accepts(&import.signature) {
                return Err(Error::ImportMismatch {
                    name: name.into(),
                    wanted: import.signature.clone(),
                    provided,
                });
            }
            Ok(binding)
        };
        let bindings = module.functions.iter().map(bind).collect::<Result<_, _>>()?;
        Ok(Self { bindings, supplied })
    }
}

impl Machine {
    /// Calls an import with at least the arguments of its signature, and gives canonical bits.
    #[inline(always)]
    pub(crate) fn call_import(&mut self, function: u32, args: &[u64]) -> Result<u64, Stop> {
        match self.imports.bindings[function as usize] {
            Binding::Library(call, result) => {
                let bits = self.call_library(call, args)?;
                // Two selections cost less than the jump table of `Ty::canonical`.
                let narrowed = if result == Some(Ty::I32) { Ty::I32.canonical(bits) } else { bits };
                Ok(if result == Some(Ty::F32) { Ty::F32.canonical(bits) } else { narrowed })
            }
            Binding::Embedder(index) => self.call_embedder(index, args),
            Binding::Defined => unreachable!("engines run defined functions themselves"),
        }
    }

    #[inline(always)]
    pub(crate) fn call_library(&mut self, call: HostFn, args: &[u64]) -> Result<u64, Stop> {
        self.library.call(call, args, &mut self.memory, &mut self.meter)
    }

    #[inline(never)]
    fn call_embedder(&mut self, index: usize, args: &[u64]) -> Result<u64, Stop> {
        let HostFunction { name, signature, body } = &mut self.imports.supplied[index];
        let typed = signature.params.iter().zip(args);
        let args: Vec<_> = typed.map(|(&ty, &bits)| Value::from_bits(ty, bits)).collect();
        let result = body(&mut self.memory, &args)?;
        if result.map(Value::ty) != signature.result {
            let found = result.map_or("nothing", |value| value.ty().name());
            let message = format!(
                "the host function `{name}` has the signature {signature}, but returned {found}"
            );
            return Err(Stop::trap_with(TrapKind::Host, message));
        }
        self.check_memory_is_own()?;
        // Nothing tells how long the embedder's code took.
        self.meter.check_deadline()?;
        Ok(result.map_or(0, Value::bits))
    }
}
