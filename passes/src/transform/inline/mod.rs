//! Inlining: which calls are worth it. [`splice`] does the work, and [`frame`] keeps recursion
//! from running out of stack for it.
//!
//! ```text
//! y = @square(a)    =>    x = a; t = x * x; y = t
//! ```
//!
//! Sound because the copy has variables and slots of its own, those that the callee may read
//! unassigned are zeroed again, and a callee that depends on having its own frame is left alone.
//! Callees go first, so a function is copied with its own calls already inlined.

mod frame;
mod splice;

use cranelift_entity::SecondaryMap;

use crate::analysis::CallGraph;
use crate::ir::{Body, Call, FuncId, Program};
use crate::pass::Rewrites;
use frame::Frame;
use splice::{Choice, Template};

/// The largest callee, in instructions, for a call that runs rarely, in a function that runs often,
/// and in a loop.
const SIZE_LIMITS: [usize; 3] = [10, 30, 90];
/// What each constant or address among the arguments adds to the limit, if the call runs often.
const ARGUMENT_BONUS: usize = 6;
/// What each read of such an argument adds instead, if that is more.
const FOLD_BONUS: usize = 2;
/// The largest function that is inlined into itself.
const MAX_RECURSIVE_SIZE: usize = 24;
/// How much a function may grow beyond doubling.
const MAX_GROWTH: usize = 400;
/// The largest function that is inlined because it has only one call.
const MAX_ONLY_CALL_SIZE: usize = 250;
/// The most bytes of slots that a caller takes from one call, since it may return without them.
const MAX_SLOT_BYTES: u64 = 256;

pub(super) fn run(program: &mut Program, rewrites: &mut Rewrites) {
    let graph = CallGraph::of(program);
    let (is_hot, is_in_cycle) = (hot_functions(program, &graph), frame::in_cycles(program, &graph));
    let mut templates = SecondaryMap::<FuncId, Option<Template>>::new();
    for &caller in graph.bottom_up().iter().flatten() {
        let Some(body) = &program.bodies[caller] else { continue };
        if body.returns_twice() {
            continue;
        }
        let template_of = |body: &Body| {
            let is_called = !graph.callers(caller).is_empty();
            (is_called && is_movable(body)).then(|| Template::new(body))
        };
        if graph.callees(caller).contains(&caller) && body.size() <= MAX_RECURSIVE_SIZE {
            templates[caller] = template_of(body);
        }
        let policy = Policy { program, graph: &graph, caller };
        let chosen = policy.choose(body, &templates, is_hot[caller], is_in_cycle[caller]);
        let Some(body) = &mut program.bodies[caller] else { continue };
        for &(at, callee, _) in &chosen {
            let name = &program.decls.functions[callee].name;
            rewrites.rewrote(body.stmt(at), format_args!("inlined `{name}`"));
        }
        splice::all(body, &chosen, &mut program.decls);
        templates[caller] = template_of(body);
    }
}

fn is_movable(body: &Body) -> bool {
    body.size() <= MAX_ONLY_CALL_SIZE
        && frame::slot_bytes(body) <= MAX_SLOT_BYTES
        && !body.manages_stack()
}

/// Guesses which functions run many times: those that loops, recursion or pointers lead to.
fn hot_functions(program: &Program, graph: &CallGraph) -> SecondaryMap<FuncId, bool> {
    let mut is_hot = SecondaryMap::new();
    for &function in graph.bottom_up().iter().rev().flatten() {
        let Some(body) = &program.bodies[function] else { continue };
        is_hot[function] |= graph.is_recursive(function)
            || graph.is_address_taken(function)
            || program.decls.functions[function].exported;
        for (at, callee, _) in body.direct_calls() {
            is_hot[callee] |= is_hot[function] || body.loops().depth(at.block) > 0;
        }
    }
    is_hot
}

struct Policy<'a> {
    program: &'a Program,
    graph: &'a CallGraph,
    caller: FuncId,
}

impl Policy<'_> {
    /// The calls to inline, in layout order.
    fn choose<'t>(
        &self,
        body: &Body,
        templates: &'t SecondaryMap<FuncId, Option<Template>>,
        is_hot: bool,
        is_in_cycle: bool,
    ) -> Vec<Choice<'t>> {
        let mut wanted = Vec::new();
        for (at, callee, call) in body.direct_calls() {
            let Some(template) = &templates[callee] else { continue };
            let heat = if body.loops().depth(at.block) > 0 { 2 } else { usize::from(is_hot) };
            if template.returns && template.size <= self.size_limit(callee, template, call, heat) {
                wanted.push(((template.size >> heat, template.size), (at, callee, template)));
            }
        }
        wanted.sort_by_key(|&(cost, _)| cost);
        let mut room = body.size() + MAX_GROWTH;
        let mut frame_room = (is_in_cycle && !wanted.is_empty()).then(|| Frame::of(body).room());
        let afford = |(_, (at, callee, mut template)): (_, Choice<'t>)| {
            let left = room.checked_sub(template.size.saturating_sub(SIZE_LIMITS[0] / 2))?;
            if let Some(frame_room) = &mut frame_room {
                template = template.slim(&self.program.decls, callee);
                *frame_room = frame_room.checked_sub(template.frame())?;
            }
            room = left;
            Some((at, callee, template))
        };
        let mut chosen: Vec<_> = wanted.into_iter().filter_map(afford).collect();
        chosen.sort_unstable_by_key(|choice| choice.0);
        chosen
    }

    fn size_limit(&self, callee: FuncId, template: &Template, call: &Call, heat: usize) -> usize {
        if self.graph.is_recursive(callee) {
            let is_unrolling = callee == self.caller;
            return if is_unrolling { MAX_RECURSIVE_SIZE } else { SIZE_LIMITS[heat.min(1)] };
        }
        if heat > 0
            && self.graph.callers(callee).len() == 1
            && self.graph.knows_all_callers(self.program, callee)
        {
            return MAX_ONLY_CALL_SIZE;
        }
        let known = call.args.iter().zip(&template.folds).filter(|it| it.0.as_var().is_none());
        let folded = known.clone().map(|(_, reads)| reads).sum::<usize>() * heat.min(1);
        SIZE_LIMITS[heat] + (ARGUMENT_BONUS * known.count().min(heat * 2)).max(FOLD_BONUS * folded)
    }
}
