//! Passes a `va_list` to the library's host functions, such as `vprintf`.
//!
//! A program passes the address of the list. The host takes the address of the next cell, which is
//! the list's first word.

use cranelift_entity::EntityRef;
use weir_passes::ir::{
    Access, Address, Call, Callee, FuncId, FunctionDecl, Inst, InstKind, LinearBody, Locals,
    Operand, Rvalue, Stmt, Symbol, TerminatorKind, Ty,
};

use super::Linker;

impl Linker<'_> {
    /// The index of the parameter in which a host function takes a list.
    fn list_parameter(&self, function: FuncId) -> Option<usize> {
        let (index, _) = self.program.decls.functions[function].provider.description()?.list()?;
        (!self.is_variadic[function]).then_some(index)
    }

    /// If `call` passes a list to the host, makes it pass the cell, and gives the load of that.
    pub(super) fn open_list(&self, call: &mut Call, locals: &mut Locals) -> Option<InstKind> {
        let Callee::Direct(callee) = call.callee else { return None };
        let list = call.args.get_mut(self.list_parameter(callee)?)?;
        let base = Some(*list).filter(|&it| locals.ty(it) == Ty::I64)?;
        let cell = locals.add_temp(Ty::I64);
        *list = cell.into();
        Some(InstKind::Assign(cell, Rvalue::Load(Access::I64, Address { base, offset: 0 })))
    }

    /// What the address of a symbol leads to: the symbol, or a function that opens a list for it.
    pub(super) fn addressed(&mut self, symbol: Symbol) -> Symbol {
        match symbol {
            Symbol::Function(host) if self.list_parameter(host).is_some() => {
                let known = self.list_openers.get(&host).copied();
                Symbol::Function(known.unwrap_or_else(|| self.add_list_opener(host)))
            }
            _ => symbol,
        }
    }

    fn add_list_opener(&mut self, host: FuncId) -> FuncId {
        let FunctionDecl { name, signature, .. } = self.program.decls.functions[host].clone();
        // Without any statement there is no code, and nothing can call through the address.
        if self.program.decls.statements.is_empty() {
            return host;
        }
        let stmt = Stmt::new(0);
        let mut code = LinearBody::new(stmt);
        code.locals.params = signature.params.iter().map(|&ty| code.locals.add_temp(ty)).collect();
        let args = code.locals.params.iter().map(|&param| param.into()).collect();
        let dest = signature.result.map(|ty| code.locals.add_temp(ty));
        let mut call = Box::new(Call { dest, callee: Callee::Direct(host), args });
        let load = self.open_list(&mut call, &mut code.locals);
        for kind in load.into_iter().chain([InstKind::Call(call)]) {
            code.push(Inst { kind, stmt });
        }
        code.transfer(TerminatorKind::Return(dest.map(Operand::Var)), stmt);
        let decl = FunctionDecl::new(format!("_{name}"), signature);
        let opener = self.program.decls.functions.push(decl);
        self.program.bodies[opener] = Some(code.partition());
        self.list_openers.insert(host, opener);
        opener
    }
}
