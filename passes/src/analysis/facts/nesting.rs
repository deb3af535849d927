//! Rebuilds the source's expression trees, which lowering has cut into one operator each.
//!
//! Equal subtrees become equal operands, because each is spelled as its *representative*: the first
//! temporary that held it.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;

use super::draft::Draft;
use super::{Fact, FactId, Facts};
use crate::analysis::Expr;
use crate::ir::{Body, Declarations, Stmt, Var};

impl<'a> Facts<'a> {
    /// Every expression as the source spells it: in `t = p + q; s = t * r`, both `p + q` and
    /// `(p + q) * r`. An operand that is such a `t` has a [subexpression](Self::subexpression).
    pub fn source_expressions(body: &Body, decls: &'a Declarations) -> Self {
        let assignments = body.write_counts();
        let mut nesting = Nesting::default();
        for (at, inst) in body.insts() {
            let (Some(dest), Some(expr)) = (inst.def(), Expr::of(inst, decls)) else { continue };
            let id = nesting.intern(expr, inst.stmt);
            nesting.draft.sites.push((at, id));
            if body.locals.vars[dest].name.is_none() && assignments[dest] == 1 {
                let representative = *nesting.representatives[id].get_or_insert(dest);
                nesting.inner[dest] = Some((inst.stmt, representative, id));
            }
        }
        nesting.draft.finish(body, decls)
    }
}

#[derive(Default)]
struct Nesting {
    draft: Draft,
    ids: HashMap<Expr, FactId>,
    representatives: SecondaryMap<FactId, Option<Var>>,
    /// For a temporary that holds a subtree: its statement, the representative, and the subtree.
    inner: SecondaryMap<Var, Option<(Stmt, Var, FactId)>>,
    leaves: SecondaryMap<FactId, Vec<Var>>,
}

impl Nesting {
    fn intern(&mut self, expr: Expr, stmt: Stmt) -> FactId {
        let (mut leaves, mut has_inner_load) = (Vec::new(), false);
        let expr = expr.map_vars(|var| match self.inner[var].filter(|inner| inner.0 == stmt) {
            Some((_, representative, id)) => {
                self.draft.subexpressions[representative] = Some(id);
                has_inner_load |= self.draft.facts[id].reads_memory();
                leaves.extend(&self.leaves[id]);
                representative
            }
            None => {
                leaves.push(var);
                var
            }
        });
        *self.ids.entry(expr.clone()).or_insert_with(|| {
            leaves.sort_unstable();
            leaves.dedup();
            let id = self.draft.add(Fact { has_inner_load, ..Fact::new(None, expr) }, &leaves);
            self.leaves[id] = leaves;
            id
        })
    }
}
