//! The universes of facts that the passes and the tables choose from.

use hashbrown::HashMap;

use super::draft::Draft;
use super::{Fact, FactId, Facts};
use crate::analysis::Expr;
use crate::ir::{Address, Body, Declarations, Inst, InstKind, Location, Rvalue, Var};

impl<'a> Facts<'a> {
    /// Every expression as the instructions spell it, with one operator each.
    pub fn expressions(body: &Body, decls: &'a Declarations) -> Self {
        let mut draft = Draft::default();
        draft.add_expressions(body, 1, |inst| Expr::of(inst, decls));
        draft.finish(body, decls)
    }

    /// The copies `x = y` between variables.
    pub fn copies(body: &Body, decls: &'a Declarations) -> Self {
        let (mut draft, mut ids) = (Draft::default(), HashMap::new());
        for (at, inst) in body.insts() {
            if let Some((dest, source)) = inst.as_copy().filter(|_| !inst.is_self_copy()) {
                let fact = Fact::new(Some(dest), Expr::Value(Rvalue::Copy(source.into())));
                let add = || draft.add(fact, &[source]);
                let id = *ids.entry((dest, source)).or_insert_with(add);
                draft.sites.push((at, id));
            }
        }
        draft.finish(body, decls)
    }

    /// For each assignment that `is_wanted`, a fact of its own: that its variable still equals its
    /// right side. Where that fact holds, the assignment dominates.
    pub fn assignments(
        body: &Body,
        decls: &'a Declarations,
        is_wanted: impl Fn(Var, Rvalue) -> bool,
    ) -> Self {
        let mut draft = Draft::default();
        draft.add_assignments(body, |inst| match inst.kind {
            InstKind::Assign(dest, value) if is_wanted(dest, value) => Some(Expr::Value(value)),
            _ => None,
        });
        draft.finish(body, decls)
    }

    /// For each store that `is_wanted`, a fact of its own: that its place still holds its value.
    pub(crate) fn stores(
        body: &Body,
        decls: &'a Declarations,
        is_wanted: impl Fn(Address) -> bool,
    ) -> Self {
        let mut draft = Draft::default();
        for (at, inst) in body.insts() {
            if let InstKind::Store(access, address, value) = inst.kind
                && is_wanted(address)
            {
                let vars: Vec<_> =
                    [address.base, value].iter().filter_map(|x| x.as_var()).collect();
                let place = Expr::Value(Rvalue::Load(access, address));
                let id = draft.add(Fact::new(None, place), &vars);
                draft.sites.push((at, id));
            }
        }
        draft.finish(body, decls)
    }

    /// The expressions that occur twice or more, together with all [assignments](Self::assignments)
    /// of expressions; both in [canonical](Expr::canonical) form.
    pub(crate) fn for_reuse(body: &Body, decls: &'a Declarations) -> Self {
        let expr_of = |inst: &Inst| Expr::of(inst, decls).map(Expr::canonical);
        let mut draft = Draft::default();
        draft.add_expressions(body, 2, expr_of);
        draft.add_assignments(body, expr_of);
        draft.finish(body, decls)
    }
}

impl Draft {
    /// Adds the expressions that occur at least `least` times, which is once or twice.
    fn add_expressions(&mut self, body: &Body, least: u8, expr_of: impl Fn(&Inst) -> Option<Expr>) {
        let mut seen = HashMap::<Expr, (Location, Option<FactId>)>::with_capacity(body.size());
        for (at, inst) in body.insts() {
            let Some(expr) = expr_of(inst) else { continue };
            let (first, id) = seen.entry(expr.clone()).or_insert((at, None));
            if id.is_none() && (least == 1 || *first != at) {
                let vars = expr.vars();
                let new = *id.insert(self.add(Fact::new(None, expr), &vars));
                self.sites.push((*first, new));
            }
            self.sites.extend(id.map(|id| (at, id)));
        }
    }

    fn add_assignments(&mut self, body: &Body, expr_of: impl Fn(&Inst) -> Option<Expr>) {
        for (at, inst) in body.insts() {
            let (Some(dest), Some(expr)) = (inst.def(), expr_of(inst)) else { continue };
            let vars = expr.vars();
            if !vars.contains(&dest) {
                let id = self.add(Fact::new(Some(dest), expr), &vars);
                self.sites.push((at, id));
            }
        }
    }
}
