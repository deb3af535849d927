//! Prints one function. A number shows its type only where the parser could not tell it.

use std::fmt::{self, Display, Formatter};

use cranelift_entity::{EntityRef, PrimaryMap};

use super::{Printer, Style, comma_separated, displacement};
use crate::ir::text::names::{Namespace, anonymous_number};
use crate::ir::text::vocabulary::{default_type, is_reserved, operator};
use crate::ir::{
    Access, Address, Block, BlockData, Body, Call, Callee, FuncId, Inst, InstKind, Operand, Rvalue,
    Slot, Stmt, Symbol, Terminator, TerminatorKind, Ty, Var,
};

const VARS_PER_LINE: usize = 8;

/// Prints a function or its parts. It holds the unique names of the variables and slots.
pub struct BodyPrinter<'a> {
    program: &'a Printer<'a>,
    function: FuncId,
    body: &'a Body,
    vars: PrimaryMap<Var, String>,
    slots: PrimaryMap<Slot, String>,
}

impl<'a> BodyPrinter<'a> {
    pub(super) fn new(program: &'a Printer<'a>, function: FuncId, body: &'a Body) -> Self {
        let (mut var_names, mut slot_names) = (Namespace::default(), Namespace::default());
        let vars = body.locals.vars.values().map(|var| match &var.name {
            Some(name) => {
                let is_taken = is_reserved(name) || anonymous_number(name, 't').is_some();
                var_names.spell("", name, is_taken)
            }
            None => var.to_string(),
        });
        let slots = body.locals.slots.iter().map(|(id, slot)| match &slot.name {
            Some(name) => slot_names.spell("$", name, anonymous_number(name, 's').is_some()),
            None => format!("${id}"),
        });
        Self { program, function, body, vars: vars.collect(), slots: slots.collect() }
    }

    /// The function's name, parameters and result.
    pub fn head(&self) -> impl Display {
        fmt::from_fn(|f| {
            self.program.write_keywords(f, self.function, "function")?;
            write!(f, "({})", self.declarations(&self.body.locals.params))?;
            self.result().map_or(Ok(()), |ty| write!(f, " -> {ty}"))
        })
    }

    /// An operand on its own.
    pub fn operand(&self, operand: Operand) -> impl Display {
        self.typed(operand, None)
    }

    /// An instruction, without its position.
    pub fn inst(&self, inst: &Inst) -> impl Display {
        fmt::from_fn(move |f| {
            if let Some(dest) = inst.def() {
                write!(f, "{} = ", self.vars[dest])?;
            }
            match &inst.kind {
                InstKind::Assign(dest, value) => {
                    self.write_rvalue(f, *value, Some(self.body.locals.vars[*dest].ty))
                }
                InstKind::Store(access, address, value) => {
                    let value = self.typed(*value, Some(access.ty()));
                    write!(f, "{} = {value}", self.memory(*access, *address))
                }
                InstKind::Call(call) => self.write_call(f, call),
            }
        })
    }

    /// The instructions of a block, and then its terminator.
    pub fn lines(&self, block: &BlockData) -> impl Iterator<Item = String> {
        let insts = block.insts.iter().map(|inst| self.inst(inst).to_string());
        insts.chain([self.terminator(&block.terminator).to_string()])
    }

    /// The right side of an assignment.
    pub fn rvalue(&self, value: Rvalue) -> impl Display {
        fmt::from_fn(move |f| self.write_rvalue(f, value, None))
    }

    /// A terminator, without its position.
    pub fn terminator(&self, terminator: &Terminator) -> impl Display {
        fmt::from_fn(move |f| match &terminator.kind {
            TerminatorKind::Jump(target) => write!(f, "goto {target}"),
            TerminatorKind::Branch(test, then, otherwise) => {
                write!(f, "if {} goto {then} else {otherwise}", self.rvalue(test.to_rvalue()))
            }
            TerminatorKind::Switch(value, cases, default) => {
                let cases = cases.iter().map(|(case, target)| format!("{case}: {target}"));
                let (value, cases) = (self.operand(*value), comma_separated(cases));
                write!(f, "switch {value} [{cases}] else {default}")
            }
            TerminatorKind::Return(None) => f.write_str("return"),
            TerminatorKind::Return(Some(value)) => {
                write!(f, "return {}", self.typed(*value, self.result()))
            }
            TerminatorKind::Trap(fault) => write!(f, "trap {fault}"),
        })
    }

    fn result(&self) -> Option<Ty> {
        self.program.decls.functions[self.function].signature.result
    }

    /// An operand in a place where the parser takes a bare number to have the type `implied`.
    fn typed(&self, operand: Operand, implied: Option<Ty>) -> impl Display {
        let address = |f: &mut Formatter<'_>, name: &str, offset: i32| match offset {
            0 => f.write_str(name),
            _ => write!(f, "({name}{})", displacement(offset.into())),
        };
        fmt::from_fn(move |f| match operand {
            Operand::Var(var) => f.write_str(&self.vars[var]),
            Operand::Slot(slot, offset) => address(f, &self.slots[slot], offset),
            Operand::Global(id, offset) => {
                address(f, self.program.symbol(Symbol::Global(id)), offset)
            }
            Operand::Function(id) => f.write_str(self.program.symbol(Symbol::Function(id))),
            Operand::Const(value) => match implied.unwrap_or(default_type(value.ty().is_int())) {
                ty if ty == value.ty() => write!(f, "{value}"),
                _ => write!(f, "{}({value})", value.ty()),
            },
        })
    }

    fn memory(&self, access: Access, address: Address) -> impl Display {
        let base = self.typed(address.base, Some(Ty::I64));
        fmt::from_fn(move |f| write!(f, "{access}[{base}{}]", displacement(address.offset.into())))
    }

    fn write_rvalue(&self, f: &mut Formatter<'_>, value: Rvalue, dest: Option<Ty>) -> fmt::Result {
        match value {
            Rvalue::Copy(a) => self.typed(a, dest).fmt(f),
            Rvalue::Unary(op, _, a) => write!(f, "{op} {}", self.operand(a)),
            Rvalue::Binary(op, ty, a, b) => {
                let implied = match b {
                    Operand::Const(_) => dest.filter(|_| !op.is_comparison()),
                    _ => Some(ty),
                };
                let op = operator(op);
                write!(f, "{} {op} {}", self.typed(a, implied), self.typed(b, Some(ty)))
            }
            Rvalue::Select(condition, a, b) => {
                let (a, b) = (self.typed(a, dest), self.typed(b, dest));
                write!(f, "{} ? {a} : {b}", self.operand(condition))
            }
            Rvalue::Load(access, address) => self.memory(access, address).fmt(f),
        }
    }

    fn write_call(&self, f: &mut Formatter<'_>, call: &Call) -> fmt::Result {
        let (params, _) = self.program.decls.signature_of(&call.callee);
        let args = call.args.iter().enumerate();
        let args = comma_separated(args.map(|(n, &arg)| self.typed(arg, params.get(n).copied())));
        match &call.callee {
            Callee::Direct(id) => write!(f, "{}({args})", self.operand(Operand::Function(*id))),
            Callee::Indirect(pointer, signature) => {
                write!(
                    f,
                    "call {} as {signature} with ({args})",
                    self.typed(*pointer, Some(Ty::I64))
                )
            }
            Callee::Intrinsic(intrinsic) => write!(f, "{intrinsic}({args})"),
        }
    }

    fn declarations(&self, vars: &[Var]) -> impl Display {
        let declare = |&var| format!("{}: {}", self.vars[var], self.body.locals.vars[var].ty);
        comma_separated(vars.iter().map(declare))
    }

    fn write_locals(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let locals = &self.body.locals;
        if self.program.style != Style::Brief {
            let mut is_param = vec![false; locals.vars.len()];
            locals.params.iter().for_each(|param| is_param[param.index()] = true);
            let vars: Vec<_> = locals.vars.keys().filter(|var| !is_param[var.index()]).collect();
            for line in vars.chunks(VARS_PER_LINE) {
                writeln!(f, "    var {}", self.declarations(line))?;
            }
        }
        locals.slots.iter().try_for_each(|(id, slot)| {
            writeln!(f, "    slot {} size {} align {}", self.slots[id], slot.size, slot.align)
        })
    }

    fn write_graph_comment(&self, f: &mut Formatter<'_>, block: Block) -> fmt::Result {
        let (cfg, loops) = (self.body.cfg(), self.body.loops());
        let Some(dominator) = self.body.dominators().immediate(block) else {
            return f.write_str(if cfg.is_reachable(block) {
                "  // entry"
            } else {
                "  // unreachable"
            });
        };
        let sources = comma_separated(cfg.predecessors(block).iter());
        write!(f, "  // from {sources}; dominated by {dominator}")?;
        loops.innermost(block).map_or(Ok(()), |id| {
            write!(f, "; in the loop at {}, depth {}", loops[id].header, loops[id].depth)
        })
    }

    fn write_line(&self, f: &mut Formatter<'_>, code: impl Display, stmt: Stmt) -> fmt::Result {
        match self.program.style {
            Style::Brief => writeln!(f, "    {code}"),
            _ => writeln!(f, "    {:<40} !{}", code.to_string(), stmt.index()),
        }
    }
}

impl Display for BodyPrinter<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} {{", self.head())?;
        self.write_locals(f)?;
        for (block, data) in self.body.blocks() {
            write!(f, "{block}:")?;
            if self.program.style == Style::Blocks {
                self.write_graph_comment(f, block)?;
            }
            writeln!(f)?;
            data.insts
                .iter()
                .try_for_each(|inst| self.write_line(f, self.inst(inst), inst.stmt))?;
            self.write_line(f, self.terminator(&data.terminator), data.terminator.stmt)?;
        }
        writeln!(f, "}}")
    }
}
