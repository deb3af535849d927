//! The driver loop: threads, bisection, skipping and verification.

use super::*;
use crate::ir::text::{self, Style};
use crate::ir::{Program, TerminatorKind};
use crate::pass::Pass;

fn program(functions: usize) -> Program {
    let function = |n| {
        format!("function @f{n}(a: i32) -> i32 {{\nx = {n}\ny = a * x\nz = y + 0\nreturn z\n}}\n")
    };
    text::parse("test.tac", &(0..functions).map(function).collect::<String>()).unwrap()
}

fn listing(program: &Program) -> String {
    text::print(program, Style::Exact)
}

#[test]
fn parallel_and_serial_runs_agree() {
    let (pipeline, options) =
        (Pipeline::level(Level::O1), Options { remarks: true, ..Options::default() });
    let (mut parallel, mut serial) = (program(500), program(500));
    let report = pipeline.run(&mut parallel, &options).unwrap();
    let mut seen = 0;
    let observed = pipeline.run_observed(&mut serial, &options, |_| seen += 1).unwrap();
    assert_eq!(listing(&parallel), listing(&serial));
    assert_eq!((&report.remarks, report.applications()), (&observed.remarks, seen));
    assert_eq!(
        report.remarks[0].display(&parallel.decls).to_string(),
        "test.tac:3:1: remark: replaced `x` by its constant value [const-prop]"
    );
}

#[test]
fn a_bisect_limit_stops_after_that_application() {
    let pipeline = Pipeline::level(Level::O1);
    let mut steps = Vec::new();
    let options = Options { print_changed: true, ..Options::default() };
    pipeline.run_observed(&mut program(2), &options, |step| steps.push(step)).unwrap();
    let after = |limit| {
        let mut program = program(2);
        pipeline
            .run(&mut program, &Options { bisect_limit: Some(limit), ..Options::default() })
            .unwrap();
        listing(&program)
    };
    for step in &steps {
        assert_eq!(after(step.number - 1) != after(step.number), step.changed, "{step}");
    }
    assert_eq!(steps[1].to_string(), "#2 const-prop on f0");
    assert!(steps[1].diff.as_ref().unwrap().contains("-    y = a * x\n+    y = a * 0\n"));
}

#[test]
fn a_pass_is_skipped_until_something_changes() {
    let restless =
        Pass::program("restless", "always reports a change", |_, log| log.mark_changed());
    let group = Pipeline::from_names(["cse", "cse", "restless"], &[restless]).unwrap();
    let report =
        Pipeline::new().then_repeat(3, group).run(&mut program(1), &Options::default()).unwrap();
    assert_eq!(report.passes.iter().map(|pass| pass.applications).collect::<Vec<_>>(), [3, 3]);
}

#[test]
fn verify_each_names_the_culprit() {
    let verdict = |pass| {
        let options = Options { verify_each: true, ..Options::default() };
        Pipeline::level(Level::O1)
            .then(pass)
            .run(&mut program(1), &options)
            .unwrap_err()
            .to_string()
    };
    let careless = Pass::function("careless", "forgets the result", |body, cx| {
        body.set_terminator(body.entry(), TerminatorKind::Return(None));
        cx.rewrites.mark_changed();
    });
    assert_eq!(
        verdict(careless),
        "pass `careless` left invalid IR: function `f0`, end of b0: the function must return an i32"
    );
    let silent =
        Pass::function("silent", "does not report", |body, _| _ = body.locals.add_slot(1, 1, None));
    assert_eq!(verdict(silent), "pass `silent` changed the IR but reported no change");
}

#[test]
fn no_pass_sees_a_body_that_returns_twice() {
    let mut program =
        text::parse("test.tac", "function @f(p: i64) {\nx = 1\nset_jump(p)\n}").unwrap();
    let report = Pipeline::level(Level::O1).run(&mut program, &Options::default()).unwrap();
    assert_eq!(report.applications(), 0);
}

#[test]
fn names_are_checked() {
    let pipeline = Pipeline::from_names(["cse", "dead-assign", "cse"], &[]).unwrap();
    assert_eq!(pipeline.clone().skip("cse").unwrap().to_string(), "dead-assign");
    assert_eq!(
        pipeline.skip("constprop").unwrap_err().to_string(),
        "there is no pass `constprop`; did you mean `const-prop`?"
    );
    assert_eq!(find_pass("xyzzy", &[]).unwrap_err().suggestion, None);
}
