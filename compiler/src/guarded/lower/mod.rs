//! Translates the syntax tree to three-address code, without optimizing.
//!
//! A number is a variable of the same name. An array is a global of the same name, with its length
//! in a temporary.

mod expression;
mod memory;
mod statement;

use hashbrown::HashMap;
use weir_passes::ir::{
    self, Call, Callee, FileId, FuncId, FunctionDecl, GlobalId, Inst, InstKind, Label, LinearBody,
    Operand, Program, Rvalue, Signature, StatementKind, Stmt, TerminatorKind, Ty, Var,
};

use super::ast;
use super::runtime::Service;
use crate::source::{SourceFile, Span};

/// The size in bytes of a value.
const CELL: i32 = 8;

#[derive(Clone, Copy)]
struct Array {
    elements: GlobalId,
    length: Var,
}

struct Lowerer<'a> {
    source: &'a SourceFile,
    file: FileId,
    program: Program,
    body: LinearBody,
    /// The statement that owns the code being written.
    stmt: Stmt,
    numbers: HashMap<&'a str, Var>,
    arrays: HashMap<&'a str, Array>,
    services: HashMap<Service, FuncId>,
}

pub(super) fn lower(
    tree: &ast::Program<'_>,
    source: &SourceFile,
    prints_variables: bool,
) -> Program {
    let mut program = Program::default();
    let mut declaration =
        FunctionDecl::new("main", Signature::new([Ty::I32, Ty::I64], Some(Ty::I32)));
    declaration.exported = true;
    let main = program.decls.functions.push(declaration);
    let file = program.decls.files.push(source.name.clone());
    let head =
        program.decls.statements.push(ir::Statement::new(StatementKind::Head, file, 1, 1, 0..0));
    let mut body = LinearBody::new(head);
    let [argc, argv] = [Ty::I32, Ty::I64].map(|ty| body.locals.add_temp(ty));
    body.locals.params = vec![argc, argv];

    let (numbers, arrays, services) = Default::default();
    let mut lowerer =
        Lowerer { source, file, program, body, stmt: head, numbers, arrays, services };
    let names: Vec<_> = tree.variables.iter().map(|(&name, it)| (name, it.is_array)).collect();
    let table = lowerer.load_variables(&names, argv);
    lowerer.command(tree.body);
    lowerer.stmt = head;
    if prints_variables {
        lowerer.print_variables(&names, table);
    }
    lowerer.transfer(TerminatorKind::Return(Some(Operand::int(Ty::I32, 0))));

    let Lowerer { mut program, body, .. } = lowerer;
    program.bodies[main] = Some(body.partition());
    program.decls.entry = Some(main);
    program
}

impl Lowerer<'_> {
    /// Gives the next label to a piece of source, which owns the code from here on.
    fn begin(&mut self, kind: StatementKind, span: Span) -> Stmt {
        let (line, column) = self.source.position(span.start);
        let statement = ir::Statement::new(kind, self.file, line, column, span.start..span.end);
        self.stmt = self.program.decls.statements.push(statement);
        self.stmt
    }

    fn push(&mut self, kind: InstKind) {
        self.body.push(Inst { kind, stmt: self.stmt });
    }

    fn transfer(&mut self, kind: TerminatorKind<Label>) {
        self.body.transfer(kind, self.stmt);
    }

    fn jump(&mut self, target: Label) {
        self.transfer(TerminatorKind::Jump(target));
    }

    /// Computes a value into a new temporary.
    fn temporary(&mut self, ty: Ty, value: Rvalue) -> Operand {
        let temporary = self.body.locals.add_temp(ty);
        self.push(InstKind::Assign(temporary, value));
        temporary.into()
    }

    fn call(&mut self, dest: Option<Var>, service: Service, args: Vec<Operand>) {
        let functions = &mut self.program.decls.functions;
        let function =
            self.services.entry(service).or_insert_with(|| functions.push(service.declaration()));
        let callee = Callee::Direct(*function);
        self.push(InstKind::Call(Box::new(Call { dest, callee, args })));
    }
}

fn int(n: impl Into<i64>) -> Operand {
    Operand::int(Ty::I64, n.into())
}
