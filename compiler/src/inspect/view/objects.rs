//! Gives a variable to each object in memory that a function mentions by name.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use weir_passes::analysis::memory::Root;
use weir_passes::ir::{Access, Address, FuncId, InstKind, Locals, Operand, Rvalue, Ty, Var};

use super::Statements;

pub(super) struct Objects {
    /// By address.
    named: BTreeMap<Operand, Object>,
    /// Stands for all other memory.
    rest: Var,
}

struct Object {
    var: Var,
    /// Set if it is a scalar.
    whole: Option<Access>,
    /// Whether a pointer of unknown origin may lead to it.
    is_exposed: bool,
}

impl Objects {
    pub(super) fn new(shared: &Statements<'_>, function: FuncId, locals: &mut Locals) -> Self {
        let (subject, body) = (shared.subject, shared.subject.body(function));
        let mut mentioned = BTreeMap::new();
        body.for_each_operand(|_, operand| {
            let address = operand.split_offset().0;
            mentioned.extend(subject.object(body, address).map(|object| (address, object)));
        });
        let (mut wholes, mut kept) = (HashMap::new(), HashSet::new());
        for (_, inst) in body.insts() {
            if let InstKind::Assign(_, Rvalue::Load(access, at)) | InstKind::Store(access, at, _) =
                inst.kind
                && let Some(&(_, size)) = mentioned.get(&at.base)
                && (at.offset, access.size()) == (0, size)
            {
                wholes.entry(at.base).or_insert(access);
            }
            shared.memory.for_each_touch(function, inst, |root, touch| {
                kept.extend(root.address().filter(|_| touch.keeps()));
            });
        }
        let named = mentioned.into_iter().map(|(address, (name, _))| {
            let whole = wholes.get(&address).copied();
            let is_exposed = kept.contains(&address)
                || matches!(address, Operand::Global(id, _) if shared.memory.summaries.may_escape(id));
            let var = locals.add_var(whole.map_or(Ty::I64, Access::ty), Some(name.into()));
            // Like a parameter, it starts with a value of which nothing is known.
            locals.params.push(var);
            (address, Object { var, whole, is_exposed })
        });
        Self { named: named.collect(), rest: locals.add_temp(Ty::I64) }
    }

    /// The variable of the scalar that an access covers exactly.
    pub(super) fn scalar(&self, access: Access, address: Address) -> Option<Var> {
        let object = self.named.get(&address.base).filter(|_| address.offset == 0)?;
        let is_same = |whole: &Access| (whole.ty(), whole.size()) == (access.ty(), access.size());
        object.whole.filter(is_same).map(|_| object.var)
    }

    pub(super) fn globals(&self) -> impl Iterator<Item = Var> {
        self.named.iter().filter(|it| matches!(it.0, Operand::Global(..))).map(|it| it.1.var)
    }

    /// Adds the variables that stand for what lies at a root.
    pub(super) fn collect(&self, root: Root, vars: &mut Vec<Var>) {
        let is_reached = |address: &Operand, object: &Object| match root {
            Root::Unknown => object.is_exposed,
            // The caller cannot have passed the address of a slot that did not exist yet.
            Root::Parameter(_) => object.is_exposed && matches!(address, Operand::Global(..)),
            _ => false,
        };
        match root.address().and_then(|address| self.named.get(&address)) {
            Some(object) => vars.push(object.var),
            None => {
                let reached = self.named.iter().filter(|it| is_reached(it.0, it.1));
                vars.extend(reached.map(|it| it.1.var).chain([self.rest]));
            }
        }
    }
}
