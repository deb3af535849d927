//! Collects a function's instructions, with labels, a line table and peephole clean-up.

use weir_passes::ir::{Block, Stmt};
use weir_vm::bytecode::{Code, JumpTable, Op};

/// A jump target. Each block has the label of its own number.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Label(pub u32);

impl From<Block> for Label {
    fn from(block: Block) -> Self {
        Self(block.as_u32())
    }
}

/// Code under construction, whose jumps hold labels until [`finish`](Self::finish).
pub(super) struct Assembler {
    code: Code,
    positions: Vec<u32>,
    /// The position of the latest label. No peephole may reach across it.
    fence: usize,
}

impl Assembler {
    pub(super) fn new(block_count: usize) -> Self {
        Self { code: Code::default(), positions: vec![0; block_count], fence: 0 }
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.positions.push(0);
        Label(self.positions.len() as u32 - 1)
    }

    pub(super) fn place(&mut self, label: Label) {
        self.fence = self.code.ops.len();
        self.positions[label.0 as usize] = self.fence as u32;
    }

    pub(super) fn push(&mut self, op: Op, stmt: Stmt) {
        let same_statement = self.code.lines.last().is_some_and(|line| line.1 == stmt.as_u32());
        if let (Op::Get(read), [.., last]) = (op, &mut self.code.ops[self.fence..])
            && *last == Op::Set(read)
            && same_statement
        {
            *last = Op::Tee(read);
            return;
        }
        if !same_statement {
            self.code.lines.push((self.code.ops.len() as u32, stmt.as_u32()));
        }
        self.code.ops.push(op);
    }

    /// Adds a jump table and gives its index.
    pub(super) fn table(&mut self, low: i64, targets: Vec<Label>, default: Label) -> u32 {
        let mut table = JumpTable::default();
        table.low = low;
        table.targets = targets.into_iter().map(|label| label.0).collect();
        table.default = default.0;
        self.code.tables.push(table);
        self.code.tables.len() as u32 - 1
    }

    pub(super) fn finish(mut self) -> Code {
        let resolve = |target: &mut u32| *target = self.positions[*target as usize];
        for op in &mut self.code.ops {
            if let Op::Jump(target) | Op::JumpIf(target) | Op::JumpUnless(target) = op {
                resolve(target);
            }
        }
        for table in &mut self.code.tables {
            table.targets.iter_mut().chain([&mut table.default]).for_each(resolve);
        }
        self.code
    }
}
