//! Which memory each instruction may touch, in terms that the source has names for.
//!
//! The optimizer's [summaries](Summaries) say which globals a call touches. They lump all pointers
//! together, so this module adds what each function does through each of its parameters.
//!
//! The slicer asks a different question, and has an analysis of its own: it names the objects that
//! a parameter points to in the whole program, where this one says `*p` for all callers at once.
//! The two share their [model of the library](super::library).

mod frame;
mod host;

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_passes::analysis::{CallGraph, Summaries};
use weir_passes::ir::{
    Address, Call, Callee, Footprint, FuncId, GlobalId, Inst, InstKind, Operand, Program, Rvalue,
    Signature, TerminatorKind, Ty,
};

pub(super) use self::frame::{Frame, Root};
use super::library::Features;

/// What may be done with some memory.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Touch {
    pub reads: bool,
    pub writes: bool,
    /// Whether its address may be stored or returned.
    pub keeps: bool,
    /// Whether more of it is used than one scalar at its start.
    pub is_wide: bool,
    /// Whether it is a list of extra arguments, and all this is done through the pointers in it.
    is_list: bool,
}

impl Touch {
    const NONE: Self =
        Self { reads: false, writes: false, keeps: false, is_wide: false, is_list: false };
    const READ: Self = Self { reads: true, ..Self::NONE };
    const WRITE: Self = Self { writes: true, ..Self::NONE };
    const KEEP: Self = Self { keeps: true, ..Self::NONE };
    const WIDE: Self = Self { is_wide: true, ..Self::NONE };
    const LIST: Self = Self { is_list: true, ..Self::NONE };

    pub(super) const fn or(self, other: Self) -> Self {
        Self {
            reads: self.reads | other.reads,
            writes: self.writes | other.writes,
            keeps: self.keeps | other.keeps,
            is_wide: self.is_wide | other.is_wide,
            is_list: self.is_list | other.is_list,
        }
    }

    pub(super) fn accesses(self) -> bool {
        self.reads || self.writes
    }
}

/// What a call may do with memory outside the callee's own frame.
pub(super) type Interface = BTreeMap<Root, Touch>;

pub(super) fn include(interface: &mut Interface, root: Root, touch: Touch) {
    let old = interface.entry(root).or_default();
    *old = old.or(touch);
}

pub(super) struct Memory<'a> {
    program: &'a Program,
    summaries: Summaries,
    frames: HashMap<FuncId, Frame<'a>>,
    interfaces: SecondaryMap<FuncId, Interface>,
    /// For the signature of each indirect call: its possible targets, and all that they do.
    indirect: HashMap<&'a Signature, (Vec<FuncId>, Interface)>,
}

impl<'a> Memory<'a> {
    pub(super) fn of(program: &'a Program) -> Self {
        let graph = CallGraph::of(program);
        let frames = program.defined().map(|(id, body)| (id, Frame::of(body, program))).collect();
        let (summaries, interfaces) = (Summaries::of(program), SecondaryMap::new());
        let indirect = indirect_targets(program, &graph);
        let mut memory = Self { program, summaries, frames, interfaces, indirect };
        let features = Features::of(&program.decls);
        for (id, decl) in &program.decls.functions {
            memory.interfaces[id] = match program.bodies[id] {
                Some(_) => memory.first_estimate(id),
                None => host::of_import(decl, &program.decls, features),
            };
        }
        let order: Vec<_> = graph.bottom_up().concat();
        while memory.refine(&order) {}
        memory
    }

    pub(super) fn frame(&self, function: FuncId) -> &Frame<'a> {
        &self.frames[&function]
    }

    pub(super) fn interface(&self, function: FuncId) -> &Interface {
        &self.interfaces[function]
    }

    /// Whether a pointer of unknown origin may lead to a global.
    pub(super) fn may_escape(&self, global: GlobalId) -> bool {
        let decls = &self.program.decls;
        // Other files may take the address, if this is only a part of the program.
        self.summaries.may_escape(global)
            || decls.entry.is_none()
            || decls.globals[global].size == 0
    }

    /// The functions that a call may enter.
    pub(super) fn targets(&self, frame: &Frame<'_>, call: &Call) -> Vec<FuncId> {
        match &call.callee {
            Callee::Direct(function) => vec![*function],
            Callee::Indirect(pointer, signature) => {
                frame.functions(*pointer).unwrap_or_else(|| self.indirect[signature].0.clone())
            }
            Callee::Intrinsic(_) => Vec::new(),
        }
    }

    /// Tells `visit` of all that an instruction may touch, with any repeats.
    pub(super) fn for_each_touch(
        &self,
        frame: &Frame<'_>,
        inst: &Inst,
        mut visit: impl FnMut(Root, Touch),
    ) {
        let mut access = |address: Address, touch: Touch| {
            let touch = Touch { is_wide: address.offset != 0, ..touch };
            frame.touch(address.base, touch, &mut visit);
        };
        match &inst.kind {
            InstKind::Assign(_, Rvalue::Load(_, from)) => access(*from, Touch::READ),
            InstKind::Store(_, to, _) if frame.is_list(to.base) => {}
            InstKind::Store(_, to, value) => {
                access(*to, Touch::WRITE);
                frame.touch(*value, Touch::KEEP, &mut visit);
            }
            InstKind::Call(call) => self.touch_by_call(frame, call, &mut visit),
            _ => {}
        }
    }

    fn touch_by_call(&self, frame: &Frame<'_>, call: &Call, visit: &mut impl FnMut(Root, Touch)) {
        let mut apply = |interface: &Interface| {
            for (&root, &touch) in interface {
                match root {
                    Root::Parameter(index) => {
                        call.args.get(index).inspect(|&&it| frame.touch(it, touch, visit));
                    }
                    _ => visit(root, touch),
                }
            }
        };
        match &call.callee {
            Callee::Intrinsic(intrinsic) => apply(&host::of_intrinsic(*intrinsic)),
            Callee::Indirect(pointer, signature) if frame.functions(*pointer).is_none() => {
                apply(&self.indirect[signature].1);
            }
            _ => self.targets(frame, call).into_iter().for_each(|it| apply(&self.interfaces[it])),
        }
    }

    /// The globals that the optimizer knows a defined function to touch.
    fn first_estimate(&self, function: FuncId) -> Interface {
        let (decls, summary) = (&self.program.decls, &self.summaries[function]);
        let globals = |footprint: &Footprint| match footprint.globals() {
            Some(listed) => listed.to_vec(),
            None => decls.globals.keys().filter(|&id| !decls.globals[id].constant).collect(),
        };
        let mut interface = Interface::new();
        for (footprint, touch) in [(&summary.reads, Touch::READ), (&summary.writes, Touch::WRITE)] {
            globals(footprint).into_iter().for_each(|id| include(&mut interface, id.into(), touch));
        }
        interface
    }

    /// Carries what callees do up to their callers, and says whether that changed anything.
    fn refine(&mut self, order: &[FuncId]) -> bool {
        for (targets, merged) in self.indirect.values_mut() {
            let touches = targets.iter().flat_map(|&target| &self.interfaces[target]);
            touches.for_each(|(&root, &touch)| include(merged, root, touch));
        }
        let mut changed = false;
        for (&function, frame) in order.iter().filter_map(|id| self.frames.get_key_value(id)) {
            let mut interface = self.interfaces[function].clone();
            let mut note = |root, touch| match root {
                Root::Object(Operand::Global(id, _)) if self.program.decls.globals[id].constant => {
                }
                Root::Object(Operand::Slot(..) | Operand::Function(_)) => {}
                _ => include(&mut interface, root, touch),
            };
            for block in frame.body.blocks().values() {
                block.insts.iter().for_each(|inst| self.for_each_touch(frame, inst, &mut note));
                if let TerminatorKind::Return(Some(value)) = block.terminator.kind {
                    frame.touch(value, Touch::KEEP, &mut note);
                }
            }
            changed |= interface != self.interfaces[function];
            self.interfaces[function] = interface;
        }
        changed
    }
}

/// An indirect call may enter any function whose address is taken, and which accepts its arguments.
/// Those that declare exactly these arguments are preferred: others need a cast.
fn indirect_targets<'a>(
    program: &'a Program,
    graph: &CallGraph,
) -> HashMap<&'a Signature, (Vec<FuncId>, Interface)> {
    let functions = program.decls.functions.iter().filter(|it| graph.is_address_taken(it.0));
    let candidates: Vec<_> = functions.map(|(id, decl)| (id, &decl.signature)).collect();
    let targets = |call: &Signature| {
        let accepting = candidates.iter().filter(|it| it.1.accepts(call));
        let is_exact = |params: &[Ty]| params == call.params;
        let any_exact = accepting.clone().any(|it| is_exact(&it.1.params));
        accepting.filter(|it| !any_exact || is_exact(&it.1.params)).map(|it| it.0).collect()
    };
    let mut found = HashMap::new();
    for (_, call) in program.defined().flat_map(|(_, body)| body.calls()) {
        if let Callee::Indirect(_, signature) = &call.callee {
            found.entry(signature).or_insert_with(|| (targets(signature), Interface::new()));
        }
    }
    found
}
