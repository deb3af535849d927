//! What a rule does where it applies.

use super::lexer::Kind;
use super::{Parsed, Parser};
use crate::rules::language::{Action, Anchor, Form, MetaSet, Template};
use crate::rules::mistake::Mistake;

impl Parser<'_> {
    pub(super) fn actions(&mut self) -> Parsed<Vec<Action>> {
        let mut actions = Vec::new();
        loop {
            let start = self.peek().span;
            if self.eat("fresh") {
                let metas = self.separated(",", Self::new_meta)?;
                self.scope.fresh |= metas.into_iter().collect();
                continue;
            }
            let Some(action) = self.action()? else { break };
            let edits_focus =
                |a: &Action| matches!(a, Action::Replace(_) | Action::Substitute { .. });
            let is_whole = |a: &Action| matches!(a, Action::Replace(_));
            let clashes = |a: &Action| edits_focus(a) && (is_whole(a) || is_whole(&action));
            if edits_focus(&action) && actions.iter().any(clashes) {
                return Err(Mistake::new(start, "this rule has replaced its instruction already"));
            }
            actions.push(action);
        }
        if actions.iter().all(|action| matches!(action, Action::Let(_))) {
            return Err(self.expected("`where`, `replace`, `insert` or `delete`"));
        }
        Ok(actions)
    }

    fn action(&mut self) -> Parsed<Option<Action>> {
        Ok(Some(if self.eat("delete") {
            Action::Replace(Vec::new())
        } else if self.eat("let") {
            self.computation()?
        } else if self.eat("insert") {
            self.insertion()?
        } else if !self.eat("replace") {
            return Ok(None);
        } else if self.eat("with") {
            Action::Replace(self.templates(true)?)
        } else if self.peek().kind == Kind::Meta {
            let old = self.arg()?;
            self.expect("with")?;
            let new = self.arg()?;
            self.scope.require_value(&old, self.scope.bound)?;
            self.scope.require_value(&new, self.scope.bound)?;
            Action::Substitute { old, new }
        } else {
            return Err(self.expected("`with`, or a metavariable to replace"));
        }))
    }

    fn computation(&mut self) -> Parsed<Action> {
        let position = self.position;
        let dest = self.new_meta()?;
        self.position = position;
        self.scope.fresh |= dest.into();
        let template = self.template()?;
        if !matches!(template.form, Form::Assign | Form::Unary(_) | Form::Binary(_)) {
            return Err(Mistake::new(template.span, "`let` computes with numbers only"));
        }
        Ok(Action::Let(template))
    }

    fn insertion(&mut self) -> Parsed<Action> {
        let (start, outer) = (self.peek().span, self.scope.bound);
        let anchor = if self.eat("before") {
            if self.eat("loop") { Anchor::BeforeLoop } else { Anchor::Before }
        } else if !self.eat("after") {
            return Err(self.expected("`before` or `after`"));
        } else if self.eat("each") {
            let formula = self.braced_formula()?;
            self.scope.check_formula(&formula)?;
            self.scope.bound |= formula.binds();
            Anchor::AfterEach(formula)
        } else {
            Anchor::After
        };
        if matches!(anchor, Anchor::BeforeLoop | Anchor::AfterEach(_)) && !self.scope.has_loop {
            let message = "this needs a loop, and only a `paths` condition finds one";
            return Err(Mistake::new(self.span_from(start), message));
        }
        self.expect(":")?;
        let fresh = self.scope.fresh;
        let templates = self.templates(false)?;
        if matches!(anchor, Anchor::AfterEach(_)) {
            // There may be no such instruction, so nothing that is bound there lasts.
            (self.scope.bound, self.scope.fresh) = (outer, fresh);
        }
        Ok(Action::Insert(anchor, templates))
    }

    fn templates(&mut self, may_end_block: bool) -> Parsed<Vec<Template>> {
        let templates = self.separated(";", Self::template)?;
        if self.is_at_instruction() {
            return Err(self.expected("`;` between instructions"));
        }
        let inner = &templates[..templates.len() - usize::from(may_end_block)];
        match inner.iter().find(|template| template.form.is_terminator()) {
            Some(template) => {
                let message = "`if` and `return` can only be the last of a replacement";
                Err(Mistake::new(template.span, message))
            }
            None => Ok(templates),
        }
    }

    fn template(&mut self) -> Parsed<Template> {
        let template = self.instruction()?;
        let scope = &mut self.scope;
        template.inputs().iter().try_for_each(|arg| scope.require_value(arg, scope.bound))?;
        let assigned = MetaSet::from_iter(template.dest()) & scope.fresh;
        (scope.bound, scope.fresh) = (scope.bound | assigned, scope.fresh - assigned);
        template.args.iter().try_for_each(|arg| scope.require_value(arg, scope.bound))?;
        Ok(template)
    }
}
