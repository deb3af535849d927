//! The disassembler: a module displays as a listing. It copes with modules that do not verify.

use std::fmt::{self, Formatter};

use super::{Code, Global, Module, Op, Symbol};

/// How many bytes of a global's data go on one line.
const DATA_PER_LINE: usize = 24;

impl fmt::Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, global) in self.globals.iter().enumerate() {
            self.write_global(f, index, global)?;
        }
        for (index, function) in self.functions.iter().enumerate() {
            let keyword = if function.code.is_some() { "\nfunction" } else { "\nimport" };
            let exported = if function.exported { " exported" } else { "" };
            let entry = if self.entry == Some(index as u32) { " entry" } else { "" };
            let name = function.name.escape_debug();
            writeln!(f, "{keyword} {index} {name}{}{exported}{entry}", function.signature)?;
            if let Some(code) = &function.code {
                write_frame(f, code)?;
                self.write_instructions(f, code)?;
            }
        }
        Ok(())
    }
}

impl Module {
    fn write_global(&self, f: &mut Formatter<'_>, index: usize, global: &Global) -> fmt::Result {
        let Global { name, size, align, .. } = global;
        writeln!(f, "global {index} {}, size {size}, align {align}", name.escape_debug())?;
        for chunk in global.data.chunks(DATA_PER_LINE) {
            writeln!(f, "  data \"{}\"", chunk.escape_ascii())?;
        }
        for relocation in &global.relocations {
            let name = self.name_of(relocation.symbol).unwrap_or("?").escape_debug();
            writeln!(f, "  at {}: address of {name} {:+}", relocation.offset, relocation.addend)?;
        }
        Ok(())
    }

    fn write_instructions(&self, f: &mut Formatter<'_>, code: &Code) -> fmt::Result {
        let mut shown = None;
        for (pc, &op) in (0..).zip(&code.ops) {
            let location =
                code.location_at(pc).and_then(|location| self.locations.get(location as usize));
            if let Some(location) =
                location.filter(|&location| shown.replace(location) != Some(location))
            {
                let file = self.files.get(location.file as usize).map_or("?", String::as_str);
                write!(f, "  ; {}:{}:{}", file.escape_debug(), location.line, location.column)?;
                if let Some((function, _)) = &location.inlined {
                    write!(f, ", inlined from {}", function.escape_debug())?;
                }
                writeln!(f)?;
            }
            match self.remark(code, op).filter(|remark| !remark.is_empty()) {
                Some(remark) => {
                    writeln!(f, "  {pc:5}  {:24} ; {}", op.to_string(), remark.escape_debug())?
                }
                None => writeln!(f, "  {pc:5}  {op}")?,
            }
        }
        Ok(())
    }

    /// What the index in an instruction of `code` stands for, as the listing remarks beside it.
    pub fn remark(&self, code: &Code, op: Op) -> Option<String> {
        Some(match op {
            Op::GlobalAddress(global, _) => self.name_of(Symbol::Global(global))?.into(),
            Op::FunctionAddress(function) | Op::Call(function) => {
                self.name_of(Symbol::Function(function))?.into()
            }
            Op::SlotAddress(slot, _) => code.slots.get(slot as usize)?.name.clone(),
            Op::CallIndirect(signature) => self.signatures.get(signature as usize)?.to_string(),
            _ => return None,
        })
    }

    fn name_of(&self, symbol: Symbol) -> Option<&str> {
        Some(match symbol {
            Symbol::Global(index) => &self.globals.get(index as usize)?.name,
            Symbol::Function(index) => &self.functions.get(index as usize)?.name,
        })
    }
}

fn write_frame(f: &mut Formatter<'_>, code: &Code) -> fmt::Result {
    if !code.locals.is_empty() {
        let types: Vec<_> = code.locals.iter().map(|ty| ty.name()).collect();
        writeln!(f, "  locals {}", types.join(" "))?;
    }
    for (index, slot) in code.slots.iter().enumerate() {
        let title = format!("slot {index} {}", slot.name.escape_debug());
        writeln!(f, "  {}, size {}, align {}", title.trim_end(), slot.size, slot.align)?;
    }
    for (index, table) in code.tables.iter().enumerate() {
        writeln!(
            f,
            "  table {index} from {}: {:?}, default {}",
            table.low, table.targets, table.default
        )?;
    }
    Ok(())
}
