//! What the comments in `cases/programs` say that the passes achieve.

use weir_compiler::{Compiler, Level, Pipeline};
use weir_passes::ir::{BinOp, Body, InstKind, Rvalue, TerminatorKind};
use weir_testsuite::{body_of, lower, optimize, repository};

fn optimized(case: &str, function: &str, pipeline: &Pipeline) -> Body {
    let file = repository().join("testsuite/cases/programs").join(case);
    body_of(&optimize(lower(Compiler::new().file(file)), pipeline), function).clone()
}

/// What the `return` that is reached first gives, if that is a constant.
fn returned_constant(body: &Body) -> Option<i64> {
    let mut block = body.entry();
    loop {
        match body.blocks()[block].terminator.kind {
            TerminatorKind::Jump(next) => block = next,
            TerminatorKind::Return(value) => return value?.as_int(),
            _ => return None,
        }
    }
}

/// The multiplications and shifts in each loop that is inside another.
fn scalings_in_inner_loops(body: &Body) -> Vec<usize> {
    let loops = body.loops();
    let inner = loops.ids().filter(|&id| loops[id].parent.is_some());
    let count = |id| {
        let insts = loops.blocks(id).iter().flat_map(|&block| &body.blocks()[block].insts);
        let scales = |kind: &&InstKind| {
            matches!(kind, InstKind::Assign(_, Rvalue::Binary(BinOp::Mul | BinOp::Shl, ..)))
        };
        insts.map(|inst| &inst.kind).filter(scales).count()
    };
    inner.map(count).collect()
}

#[test]
fn constant_propagation_leaves_width_returning_a_constant() {
    let width = |pipeline| optimized("all_constant.c", "width", &pipeline);
    assert_eq!(returned_constant(&width(Pipeline::new())), None);
    assert_eq!(
        returned_constant(&width(Pipeline::from_names(["const-prop"], &[]).unwrap())),
        Some(6)
    );
    let classical = width(Pipeline::level(Level::O1));
    assert_eq!((returned_constant(&classical), classical.insts().count()), (Some(6), 0));
}

#[test]
fn neither_scanning_loop_of_partition_multiplies_or_shifts() {
    let scalings = |pipeline| scalings_in_inner_loops(&optimized("partition.c", "sort", &pipeline));
    let named = ["cse", "copy-prop", "strength-reduce", "dead-assign"];
    assert_eq!(scalings(Pipeline::new()), [1, 1]);
    assert_eq!(scalings(Pipeline::from_names(named, &[]).unwrap()), [0, 0]);
    assert_eq!(scalings(Pipeline::level(Level::O1)), [0, 0]);
}
