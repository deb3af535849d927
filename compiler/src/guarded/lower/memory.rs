//! Makes the variables, and moves their values from the host's table and back to it.

use weir_passes::ir::{
    Access, Address, BinOp, Call, Callee, GlobalData, InstKind, Intrinsic, Operand, Rvalue, Ty, Var,
};
use weir_vm::library::MAX_WHILE_ARRAY_LENGTH;

use super::{Array, CELL, Lowerer, int};
use crate::guarded::runtime::Service;

/// The host's table, and the list of the names that it is for.
#[derive(Clone, Copy)]
pub(super) struct Table {
    names: Operand,
    cells: Operand,
}

/// Each variable's name, and whether it is an array.
type Names<'a> = [(&'a str, bool)];

impl Table {
    fn cell(self, index: usize) -> Address {
        Address { base: self.cells, offset: index as i32 * CELL }
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn load_variables(&mut self, names: &Names<'a>, argv: Var) -> Table {
        let cells = self.body.locals.add_temp(Ty::I64);
        let table = Table { names: self.list(names), cells: cells.into() };
        self.call(Some(cells), Service::Start, vec![argv.into(), table.names]);
        for (index, &(name, is_array)) in names.iter().enumerate() {
            let cell = Rvalue::Load(Access::I64, table.cell(index));
            if is_array {
                self.load_array(name, cell);
            } else {
                let var = self.body.locals.add_var(Ty::I64, Some(name.into()));
                self.push(InstKind::Assign(var, cell));
                self.numbers.insert(name, var);
            }
        }
        table
    }

    pub(super) fn print_variables(&mut self, names: &Names<'a>, table: Table) {
        for (index, &(name, is_array)) in names.iter().enumerate() {
            if is_array {
                let base = self.temporary(Ty::I64, Rvalue::Load(Access::I64, table.cell(index)));
                self.copy_elements(self.arrays[name], base, |ours, hosts| [hosts, ours]);
            } else {
                self.push(InstKind::Store(
                    Access::I64,
                    table.cell(index),
                    self.numbers[name].into(),
                ));
            }
        }
        self.call(None, Service::Print, vec![table.names, table.cells]);
    }

    /// A string such as `A[] i n`.
    fn list(&mut self, names: &Names<'a>) -> Operand {
        let spelled = names
            .iter()
            .map(|&(name, is_array)| format!("{name}{}", if is_array { "[]" } else { "" }));
        let text = spelled.collect::<Vec<_>>().join(" ");
        let mut global = GlobalData::new("__names", text.len() as u32 + 1, 1);
        (global.constant, global.data) = (true, text.into());
        Operand::Global(self.program.decls.globals.push(global), 0)
    }

    fn load_array(&mut self, name: &'a str, cell: Rvalue) {
        let global = GlobalData::new(name, MAX_WHILE_ARRAY_LENGTH * CELL as u32, CELL as u32);
        let elements = self.program.decls.globals.push(global);
        let array = Array { elements, length: self.body.locals.add_temp(Ty::I64) };
        let base = self.temporary(Ty::I64, cell);
        self.push(InstKind::Assign(
            array.length,
            Rvalue::Load(Access::I64, Address { base, offset: 0 }),
        ));
        self.copy_elements(array, base, |ours, hosts| [ours, hosts]);
        self.arrays.insert(name, array);
    }

    /// Copies between an array and the host's at `base`. `order` puts the destination first.
    fn copy_elements(
        &mut self,
        array: Array,
        base: Operand,
        order: fn(Operand, Operand) -> [Operand; 2],
    ) {
        let hosts = self.temporary(Ty::I64, Rvalue::Binary(BinOp::Add, Ty::I64, base, int(CELL)));
        let size = self.temporary(
            Ty::I64,
            Rvalue::Binary(BinOp::Mul, Ty::I64, array.length.into(), int(CELL)),
        );
        let [to, from] = order(Operand::Global(array.elements, 0), hosts);
        let callee = Callee::Intrinsic(Intrinsic::CopyMemory);
        self.push(InstKind::Call(Box::new(Call {
            dest: None,
            callee,
            args: vec![to, from, size],
        })));
    }
}
