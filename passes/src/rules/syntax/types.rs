//! Finds the replacements that are ill formed wherever their rule applies.
//!
//! Rules are generic in types, so this only narrows down the types that each metavariable can have.
//! One that is ill typed just for some of them is caught where it is built.

use super::Parsed;
use crate::ir::{BinOp, Ty};
use crate::rules::language::{
    Action, Anchor, Arg, Clause, Form, Formula, MetaSet, Predicate, Property, Rule, Span, Spelling,
    Template,
};
use crate::rules::mistake::Mistake;

/// A set of types.
type Types = u8;

fn types(is_member: impl Fn(Ty) -> bool) -> Types {
    Ty::ALL.iter().filter(|&&ty| is_member(ty)).map(|&ty| only(ty)).sum()
}

fn only(ty: Ty) -> Types {
    1 << ty as u8
}

fn describe(set: Types) -> String {
    let members = Ty::ALL.iter().filter(|&&ty| set & only(ty) != 0);
    members.map(|ty| ty.name()).collect::<Vec<_>>().join(" or ")
}

pub(super) fn check(rule: &Rule) -> Parsed<()> {
    let count = rule.condition.names.len();
    let mut checker = Checker {
        rule,
        classes: (0..count).collect(),
        types: vec![types(|_| true); count],
        operands: MetaSet::default(),
        numbers: MetaSet::default(),
        focus: None,
    };
    rule.condition.clauses.iter().try_for_each(|clause| checker.clause(clause))?;
    rule.actions.iter().try_for_each(|action| checker.action(action))
}

struct Checker<'a> {
    rule: &'a Rule,
    /// By metavariable: one of those that must have its type, the same for all of them.
    classes: Vec<usize>,
    /// By class.
    types: Vec<Types>,
    /// The metavariables that some condition shows to be no more than an operand.
    operands: MetaSet,
    /// Those that cannot be assigned.
    numbers: MetaSet,
    /// The form of the focus, if a pattern fixes it.
    focus: Option<Form>,
}

impl Checker<'_> {
    fn clause(&mut self, clause: &Clause) -> Parsed<()> {
        match clause {
            Clause::Here { formula, .. } => {
                self.note_operands(formula);
                self.assume(formula)
            }
            Clause::Always(path) => {
                path.steps.iter().for_each(|step| self.note_operands(step));
                Ok(())
            }
            Clause::NotAlways(_) => Ok(()),
        }
    }

    fn note_operands(&mut self, formula: &Formula) {
        use Property::*;
        formula.for_each_atom(&mut |predicate, args| {
            let operands = match predicate {
                Predicate::Pattern(Form::Assign) => &args[..1],
                Predicate::Stores | Predicate::Mentions => &args[1..],
                Predicate::Is(Constant | Number | Variable | Temporary | Operand) => args,
                Predicate::Is(_) | Predicate::At | Predicate::Changes => &[],
                _ => args,
            };
            self.operands |= operands.iter().filter_map(Arg::meta).collect();
        });
    }

    /// Takes in what must be true of the focus.
    fn assume(&mut self, formula: &Formula) -> Parsed<()> {
        match formula {
            Formula::And(parts) => parts.iter().try_for_each(|part| self.assume(part)),
            Formula::Atom(Predicate::Pattern(form), args) => {
                self.focus = Some(*form);
                self.instruction(*form, args)
            }
            Formula::Atom(Predicate::Is(property), args) => match *property {
                Property::Integer => self.narrow(&args[0], types(Ty::is_int)),
                Property::Float => self.narrow(&args[0], types(|ty| !ty.is_int())),
                Property::Typed(ty) => self.narrow(&args[0], only(ty)),
                Property::Constant | Property::Number => {
                    self.numbers |= args[0].meta().into_iter().collect();
                    Ok(())
                }
                _ => Ok(()),
            },
            _ => Ok(()),
        }
    }

    fn action(&mut self, action: &Action) -> Parsed<()> {
        match action {
            Action::Let(template) => {
                self.template(template)?;
                self.numbers |= template.dest().into_iter().collect();
                Ok(())
            }
            Action::Substitute { old, new } => self.unify(old, new),
            Action::Replace(templates) => {
                templates.iter().try_for_each(|template| self.template(template))?;
                templates.last().map_or(Ok(()), |last| self.check_ending(last.form, last.span))
            }
            Action::Insert(anchor, templates) => {
                if let Anchor::AfterEach(formula) = anchor {
                    self.note_operands(formula);
                }
                templates.iter().try_for_each(|template| self.template(template))
            }
        }
    }

    fn check_ending(&self, new: Form, span: Span) -> Parsed<()> {
        let message = match (self.focus, new) {
            (Some(Form::Branch(_)), Form::Branch(_)) | (Some(Form::Return), Form::Return) => None,
            (Some(Form::Branch(_)), _) => Some("what replaces an `if` must end in an `if`"),
            (Some(Form::Return), _) => Some("what replaces a `return` must end in a `return`"),
            (Some(_), _) if new.is_terminator() => Some("a rule cannot add an `if` or a `return`"),
            _ => None,
        };
        message.map_or(Ok(()), |message| Err(Mistake::new(span, message)))
    }

    fn template(&mut self, template: &Template) -> Parsed<()> {
        let is_whole = |arg: &&Arg| arg.meta().is_some_and(|meta| !self.operands.contains(meta));
        if let Some(arg) = template.inputs().iter().find(is_whole)
            && template.form != Form::Assign
        {
            let name = self.name(arg);
            let problem = "may be a whole expression, and an operand is needed here";
            let message = format!("`{name}` {problem}: add `where operand({name})`");
            return Err(Mistake::new(arg.span, message));
        }
        if template.dest().is_some_and(|dest| self.numbers.contains(dest)) {
            let dest = &template.args[0];
            let message = format!("`{}` is a constant, and cannot be assigned", self.name(dest));
            return Err(Mistake::new(dest.span, message));
        }
        self.operands |= template.dest().into_iter().collect();
        self.instruction(template.form, &template.args)
    }

    fn instruction(&mut self, form: Form, args: &[Arg]) -> Parsed<()> {
        match form {
            Form::Assign => self.unify(&args[0], &args[1]),
            Form::Unary(op) => {
                self.narrow(&args[1], types(|ty| op.result(ty).is_some()))?;
                let inputs = self.types_of(&args[1]);
                let is_result = |result| inputs & types(|ty| op.result(ty) == Some(result)) != 0;
                self.narrow(&args[0], types(is_result))
            }
            Form::Binary(op) => {
                self.operands_of(op, &args[1], &args[2])?;
                if op.is_comparison() {
                    return self.narrow(&args[0], only(Ty::I32));
                }
                self.unify(&args[0], &args[1]).and(self.unify(&args[0], &args[2]))
            }
            Form::Select => {
                self.narrow(&args[1], only(Ty::I32))?;
                self.unify(&args[0], &args[2]).and(self.unify(&args[0], &args[3]))
            }
            Form::Load(access) => self.access(&args[1..], &args[0], access.ty()),
            Form::Store(access) => self.access(&args[..2], &args[2], access.ty()),
            Form::Branch(op) => self.operands_of(op, &args[0], &args[1]),
            Form::Call { .. } | Form::Return => Ok(()),
        }
    }

    fn operands_of(&mut self, op: BinOp, left: &Arg, right: &Arg) -> Parsed<()> {
        self.narrow(left, types(|ty| op.result(ty).is_some()))?;
        self.unify(left, right)
    }

    fn access(&mut self, place: &[Arg], value: &Arg, ty: Ty) -> Parsed<()> {
        place.iter().try_for_each(|arg| self.narrow(arg, only(Ty::I64)))?;
        self.narrow(value, only(ty))
    }

    fn types_of(&self, arg: &Arg) -> Types {
        match arg.spelling {
            Spelling::Meta(meta) => self.types[self.classes[meta.index()]],
            Spelling::Wildcard => types(|_| true),
            Spelling::Int(_) => types(Ty::is_int),
            Spelling::Float(_) => types(|ty| !ty.is_int()),
            Spelling::Symbol(_) => only(Ty::I64),
        }
    }

    fn narrow(&mut self, arg: &Arg, wanted: Types) -> Parsed<()> {
        let possible = self.types_of(arg);
        if possible & wanted == 0 {
            let (name, is, needed) = (self.name(arg), describe(possible), describe(wanted));
            let message = format!("`{name}` is {is}, but must be {needed} here");
            return Err(Mistake::new(arg.span, message));
        }
        if let Some(meta) = arg.meta() {
            self.types[self.classes[meta.index()]] &= wanted;
        }
        Ok(())
    }

    fn unify(&mut self, a: &Arg, b: &Arg) -> Parsed<()> {
        self.narrow(b, self.types_of(a))?;
        self.narrow(a, self.types_of(b))?;
        if let (Some(a), Some(b)) = (a.meta(), b.meta()) {
            let (kept, merged) = (self.classes[a.index()], self.classes[b.index()]);
            for class in self.classes.iter_mut().filter(|class| **class == merged) {
                *class = kept;
            }
        }
        Ok(())
    }

    fn name(&self, arg: &Arg) -> String {
        match &arg.spelling {
            Spelling::Meta(meta) => {
                self.rule.condition.names[meta.index()].as_deref().unwrap_or("_").into()
            }
            Spelling::Wildcard => "_".into(),
            Spelling::Int(n) => n.to_string(),
            Spelling::Float(x) => format!("{x:?}"),
            Spelling::Symbol(name) => format!("@{name}"),
        }
    }
}
