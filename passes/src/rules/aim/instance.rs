//! Writes the instructions of a plan, and gives each metavariable a value on the way.
//!
//! This guesses, and a guess that leads nowhere costs only another attempt.

use hashbrown::HashMap;

use super::Library;
use super::dice::Dice;
use super::filler::load;
use super::plan::{Atom, Goal, Plan};
use super::sketch::Sketch;
use super::value::{Piece, Role, Shape, Sort};
use crate::ir::text::operator;
use crate::ir::{Access, BinOp, Ty, UnOp, Value};
use crate::rules::language::{Arg, Form, Meta, Predicate, Property, Spelling};
use crate::rules::matching::number;

/// How many values are tried for a metavariable.
const GUESSES: usize = 40;

struct Instance<'a, 'p> {
    sketch: Sketch<'a>,
    plan: &'p Plan<'p>,
    bound: HashMap<Meta, Piece>,
    /// Of the metavariables that are no plain numbers.
    roles: HashMap<Meta, Role>,
    /// The variables that the instruction at hand should read, and the one that it should assign.
    reads: Vec<Piece>,
    writes: Option<Piece>,
}

pub(super) fn of<'a>(
    plan: &Plan<'_>,
    name: &str,
    dice: &'a Dice,
    library: Library<'a>,
) -> Option<Sketch<'a>> {
    let patterns = || plan.goals().flat_map(|goal| &goal.atoms).copied();
    let accessed = patterns().find_map(|(predicate, _)| match predicate {
        Predicate::Pattern(Form::Load(access) | Form::Store(access)) => Some(access.ty()),
        _ => None,
    });
    let ty = accessed
        .unwrap_or_else(|| dice.pick(&[Ty::I32, Ty::I32, Ty::I64, Ty::I64, Ty::F32, Ty::F64]));
    let mut sketch = Sketch::new(name, ty, plan.literals.clone(), dice, library);
    sketch.has_result =
        !patterns().any(|it| it.0 == Predicate::Pattern(Form::Return) && it.1.is_empty());
    let (bound, roles, reads, writes) = Default::default();
    let mut instance = Instance { sketch, plan, bound, roles, reads, writes };
    // A role passes from one pattern to the next.
    (0..3).flat_map(|_| patterns()).for_each(|atom| instance.infer_roles(atom));
    instance.lay_out()?;
    Some(instance.sketch)
}

impl Instance<'_, '_> {
    fn lay_out(&mut self) -> Option<()> {
        let plan = self.plan;
        let focus = self.goal(&plan.focus)?;
        let mut write =
            |goals: &[Goal<'_>]| goals.iter().map(|it| self.goal(it)).collect::<Option<Vec<_>>>();
        let (before, after) = (write(&plan.before)?.concat(), write(&plan.after)?.concat());
        let around = write(plan.around.as_deref().unwrap_or_default())?;
        let (early, late) = around.split_at(self.sketch.dice.below(around.len() + 1));
        let (start, early) = (before.len(), early.concat());
        self.sketch.focus = start + early.len();
        self.sketch.lines = [before, early, focus, late.concat()].concat();
        if plan.around.is_some() {
            self.sketch.wrap_in_loop(start, self.sketch.lines.len());
        }
        self.sketch.lines.extend(after);
        Some(())
    }

    fn infer_roles(&mut self, (predicate, args): Atom<'_>) {
        let roles = match predicate {
            Predicate::Pattern(Form::Load(_)) => vec![Role::Number, Role::Pointer, Role::Offset],
            Predicate::Pattern(Form::Store(_)) => vec![Role::Pointer, Role::Offset],
            Predicate::Pattern(Form::Binary(op)) => self.roles_in(op, args).into(),
            Predicate::Pattern(Form::Assign | Form::Unary(_)) => {
                vec![
                    args.iter()
                        .map(|arg| self.role(arg))
                        .find(|&it| it != Role::Number)
                        .unwrap_or_default();
                    2
                ]
            }
            _ => return,
        };
        let special = args.iter().zip(roles).filter(|it| it.1 != Role::Number);
        self.roles.extend(special.filter_map(|(arg, role)| Some((arg.meta()?, role))));
    }

    fn known(&self, arg: &Arg) -> Option<&Piece> {
        self.bound.get(&arg.meta()?)
    }

    fn role(&self, arg: &Arg) -> Role {
        let inferred = || self.roles.get(&arg.meta()?).copied();
        self.known(arg).map(|it| it.sort.role).or_else(inferred).unwrap_or_default()
    }

    /// Of `X = A op B`.
    fn roles_in(&self, op: BinOp, args: &[Arg]) -> [Role; 3] {
        use Role::*;
        match (op, [0, 1, 2].map(|index| self.role(&args[index]))) {
            (_, [_, Pointer, _] | [_, _, Pointer]) if op.is_comparison() => {
                [Number, Pointer, Pointer]
            }
            (BinOp::Add, [_, _, Pointer]) => [Pointer, Offset, Pointer],
            (BinOp::Add | BinOp::Sub, [Pointer, ..] | [_, Pointer, _]) => {
                [Pointer, Pointer, Offset]
            }
            (_, [Offset, ..]) => [Offset; 3],
            _ => [Number; 3],
        }
    }

    /// The sort that some arguments share, as far as any of them says.
    fn sort_of(&self, args: &[&Arg]) -> Sort {
        let known = args.iter().find_map(|arg| self.known(arg)).map(|it| it.sort);
        known.unwrap_or_else(|| {
            match args.iter().map(|arg| self.role(arg)).find(|&it| it != Role::Number) {
                Some(role) => Sort { ty: Ty::I64, role },
                None => self.sketch.any_sort(),
            }
        })
    }

    /// A type for an operation's operands that suits its arguments, and the type of its result.
    fn types(
        &self,
        dest: Option<&Arg>,
        operands: &[Arg],
        result: impl Fn(Ty) -> Option<Ty>,
    ) -> Option<(Ty, Ty)> {
        let suits = |arg: &Arg, ty| match (&arg.spelling, self.known(arg)) {
            (_, Some(known)) => known.sort.ty == ty,
            (literal @ (Spelling::Int(_) | Spelling::Float(_)), _) => number(literal, ty).is_some(),
            _ => self.role(arg) == Role::Number || ty.is_int(),
        };
        let is_address = |arg: &Arg| self.role(arg) == Role::Pointer;
        let possible =
            Ty::ALL.iter().filter_map(|&ty| Some((ty, result(ty)?))).filter(|&(ty, gives)| {
                operands.iter().all(|arg| suits(arg, ty) && (ty == Ty::I64 || !is_address(arg)))
                    && dest.is_none_or(|dest| suits(dest, gives))
            });
        let own = possible.clone().find(|it| it.0 == self.sketch.ty);
        own.or_else(|| self.sketch.dice.any(possible))
    }

    /// The value of an argument. One that has none gets a guess that passes its tests.
    fn bind(
        &mut self,
        arg: &Arg,
        sort: Sort,
        guess: impl Fn(&mut Sketch<'_>) -> Option<Piece>,
    ) -> Option<Piece> {
        let meta = match &arg.spelling {
            Spelling::Meta(meta) => *meta,
            Spelling::Wildcard => return guess(&mut self.sketch),
            Spelling::Symbol(name) => return self.sketch.import(name),
            literal => return Some(Piece::number(number(literal, sort.ty)?, sort.role)),
        };
        if let Some(known) = self.bound.get(&meta) {
            return known.sort.serves_as(sort).then(|| known.clone());
        }
        for _ in 0..GUESSES {
            let mut sketch = self.sketch.clone();
            let Some(piece) = self.twin(meta, sort).or_else(|| guess(&mut sketch)) else {
                continue;
            };
            self.bound.insert(meta, piece.clone());
            if self.passes_tests(meta) {
                let value = piece.as_number();
                sketch
                    .literals
                    .extend(value.and_then(|it| it.as_float().or(it.as_int().map(|n| n as f64))));
                self.sketch = sketch;
                return Some(piece);
            }
        }
        None
    }

    /// What a metavariable is said to be the same as.
    fn twin(&self, meta: Meta, sort: Sort) -> Option<Piece> {
        self.plan.tests.iter().find_map(|(holds, predicate, args)| {
            let position = args.iter().position(|arg| arg.meta() == Some(meta))?;
            let other = (*holds && *predicate == Predicate::Same).then(|| &args[1 - position])?;
            self.value_of(other, sort)
        })
    }

    fn value_of(&self, arg: &Arg, sort: Sort) -> Option<Piece> {
        let literal = || Some(Piece::number(number(&arg.spelling, sort.ty)?, sort.role));
        self.known(arg).cloned().or_else(literal)
    }

    /// A test that cannot be decided yet passes.
    fn passes_tests(&self, meta: Meta) -> bool {
        let piece = &self.bound[&meta];
        let concerns = |args: &[Arg]| args.iter().any(|arg| arg.meta() == Some(meta));
        self.plan.tests.iter().filter(|test| concerns(&test.2)).all(|(holds, predicate, args)| {
            let values: Option<Vec<_>> =
                args.iter().map(|it| self.value_of(it, piece.sort)).collect();
            let outcome = match (*predicate, values.as_deref()) {
                (Predicate::Is(property), _) => has(piece, property),
                (Predicate::Ordered(_), _) if piece.as_number().is_none() => Some(false),
                (Predicate::Ordered(op), Some([a, b])) => {
                    let numbers = a.as_number().zip(b.as_number());
                    Some(numbers.and_then(|(a, b)| op.eval(a, b)) == Some(Value::from(1)))
                }
                (Predicate::Same, Some([a, b])) => Some(a.text == b.text),
                (Predicate::Mentions, Some([whole, part])) => Some(whole.operands().contains(part)),
                _ => None,
            };
            outcome.is_none_or(|outcome| outcome == *holds)
        })
    }

    fn operand(&mut self, arg: &Arg, sort: Sort) -> Option<Piece> {
        let reads = self.reads.clone();
        self.bind(arg, sort, |sketch| {
            let wanted = sketch.dice.any(reads.iter().filter(|it| it.sort.serves_as(sort)));
            Some(match (wanted, sketch.dice.below(4)) {
                (Some(wanted), 0..3) => wanted.clone(),
                (_, 0) => sketch.constant(sort),
                _ => sketch.variable(sort, 25),
            })
        })
    }

    fn dest(&mut self, arg: &Arg, sort: Sort) -> Option<Piece> {
        let writes = self.writes.clone();
        let dest =
            self.bind(arg, sort, |it| writes.clone().or_else(|| Some(it.variable(sort, 25))));
        dest.filter(|dest| dest.sort == sort)
    }

    /// The entries of one instruction.
    fn goal(&mut self, goal: &Goal<'_>) -> Option<Vec<String>> {
        (self.reads, self.writes) = (Vec::new(), None);
        let find = |wanted: Predicate| goal.atoms.iter().find(|it| it.0 == wanted).map(|it| it.1);
        let pattern = goal.atoms.iter().find_map(|&(predicate, args)| match predicate {
            Predicate::Pattern(form) => Some((form, args)),
            _ => None,
        });
        for &(predicate, args) in &goal.atoms {
            // Beside a pattern, what is not known yet is best left to the pattern.
            if matches!(predicate, Predicate::Uses | Predicate::Defines)
                && (pattern.is_none() || self.known(&args[0]).is_some())
            {
                let sort = self.sort_of(&[&args[0]]);
                let variable = self.bind(&args[0], sort, |it| Some(it.variable(sort, 25)))?;
                match predicate {
                    Predicate::Uses => self.reads.push(variable),
                    _ => self.writes = Some(variable),
                }
            }
        }
        match (pattern, find(Predicate::Stores), find(Predicate::Calls)) {
            (Some((Form::Branch(op), args)), ..) => self.branch(op, args),
            (Some((form, args)), ..) => self.pattern(form, args).map(|line| vec![line]),
            (_, Some([place, value]), _) => self.store(place, value).map(|line| vec![line]),
            (_, _, Some([callee])) => {
                let (params, dest) = ([self.sketch.any_sort()], self.writes.clone());
                let callee = self.callee(callee, &params, dest.as_ref().map(|it| it.sort))?;
                Some(vec![self.sketch.call(&callee, dest.as_ref(), &self.reads)])
            }
            _ => Some(self.loose(goal)),
        }
    }

    /// An instruction of which no form is given.
    fn loose(&mut self, goal: &Goal<'_>) -> Vec<String> {
        let has = |wanted: Predicate| goal.atoms.iter().any(|it| it.0 == wanted);
        let changes = goal.atoms.iter().find(|it| it.0 == Predicate::Changes);
        let changed = changes.and_then(|it| self.known(&it.1[0])).cloned();
        let Self { sketch, reads, writes, .. } = self;
        let variables =
            changed.iter().flat_map(Piece::operands).filter(|it| it.shape == Shape::Variable);
        let dest = writes.as_ref().or(sketch.dice.any(variables));
        let stops = has(Predicate::MayStop) || has(Predicate::HasEffect);
        vec![match (dest, sketch.dice.below(6)) {
            (Some(dest), _) => sketch.assignment(dest, reads),
            (_, 0..3) if stops => sketch.any_call(None, reads),
            (_, 3) if stops => sketch.division(reads),
            _ if stops || changed.is_some() || has(Predicate::WritesMemory) => sketch.store(reads),
            (_, 0) if !reads.is_empty() => {
                let test = sketch.comparison(reads);
                return sketch.branch(&test);
            }
            _ => sketch.instruction(reads),
        }]
    }

    fn pattern(&mut self, form: Form, args: &[Arg]) -> Option<String> {
        let (value, sort) = match (form, args) {
            (Form::Assign, [dest, value]) => {
                let (sort, reads) = (self.sort_of(&[dest, value]), self.reads.clone());
                (self.bind(value, sort, |it| Some(it.expression(sort, &reads)))?.text, sort)
            }
            (Form::Unary(op), [dest, a]) => self.unary(op, dest, a)?,
            (Form::Binary(op), [dest, a, b]) => {
                let [role, left, right] = self.roles_in(op, args);
                let (ty, gives) = self.types(Some(dest), &args[1..], |ty| op.result(ty))?;
                let a = self.operand(a, Sort { ty, role: left })?;
                let b = self.operand(b, Sort { ty, role: right })?;
                (format!("{a} {} {b}", operator(op)), Sort { ty: gives, role })
            }
            (Form::Select, [dest, test, a, b]) => {
                let (test, sort) =
                    (self.operand(test, Sort::number(Ty::I32))?, self.sort_of(&[dest, a, b]));
                (format!("{test} ? {} : {}", self.operand(a, sort)?, self.operand(b, sort)?), sort)
            }
            (Form::Load(access), [_, pointer, offset]) => {
                (self.place(access, pointer, offset)?.text, Sort::number(access.ty()))
            }
            (Form::Store(access), [pointer, offset, value]) => {
                let place = self.place(access, pointer, offset)?;
                return Some(format!("{place} = {}", self.operand(value, place.sort)?));
            }
            (Form::Call { has_dest: true }, [dest, callee, args @ ..]) => {
                self.call(callee, args, Some(self.sort_of(&[dest])))?
            }
            (Form::Call { .. }, [callee, args @ ..]) => {
                return Some(self.call(callee, args, None)?.0);
            }
            (Form::Return, [value]) => {
                return Some(format!(
                    "return {}",
                    self.operand(value, Sort::number(self.sketch.ty))?
                ));
            }
            _ => return Some("return".into()),
        };
        Some(format!("{} = {value}", self.dest(&args[0], sort)?))
    }

    fn unary(&mut self, op: UnOp, dest: &Arg, a: &Arg) -> Option<(String, Sort)> {
        let (ty, gives) = self.types(Some(dest), std::slice::from_ref(a), |ty| op.result(ty))?;
        let role = Some(self.role(dest)).filter(|&role| role != Role::Pointer)?;
        let a = self.operand(a, Sort { ty, role })?;
        Some((format!("{} {a}", op.name()), Sort { ty: gives, role }))
    }

    fn branch(&mut self, op: BinOp, args: &[Arg]) -> Option<Vec<String>> {
        let (ty, _) = self.types(None, args, |ty| op.result(ty))?;
        let has_pointer = args.iter().any(|arg| self.role(arg) == Role::Pointer);
        let sort = if has_pointer { Sort::POINTER } else { Sort::number(ty) };
        let (a, b) = (self.operand(&args[0], sort)?, self.operand(&args[1], sort)?);
        Some(self.sketch.branch(&format!("{a} {} {b}", operator(op))))
    }

    fn place(&mut self, access: Access, pointer: &Arg, offset: &Arg) -> Option<Piece> {
        let pointer = self.operand(pointer, Sort::POINTER)?;
        let offset = self.bind(offset, Sort::OFFSET, |it| Some(it.constant(Sort::OFFSET)))?;
        Some(load(access, pointer, offset.as_number()?.as_int()?))
    }

    fn store(&mut self, place: &Arg, value: &Arg) -> Option<String> {
        let (sort, reads) = (self.sort_of(&[place, value]), self.reads.clone());
        let place = self.bind(place, sort, |it| it.place(sort.ty, &reads))?;
        Some(format!("{place} = {}", self.operand(value, place.sort)?))
    }

    /// The text of a call without its destination, and the sort of its result.
    fn call(&mut self, callee: &Arg, args: &[Arg], result: Option<Sort>) -> Option<(String, Sort)> {
        let sorts: Vec<_> = args.iter().map(|arg| self.sort_of(&[arg])).collect();
        let callee = self.callee(callee, &sorts, result)?;
        let Shape::Function(params) = &callee.shape else { return None };
        let args = args.iter().zip(params).map(|(arg, &sort)| Some(self.operand(arg, sort)?.text));
        Some((format!("{callee}({})", args.collect::<Option<Vec<_>>>()?.join(", ")), callee.sort))
    }

    fn callee(&mut self, arg: &Arg, params: &[Sort], result: Option<Sort>) -> Option<Piece> {
        let known = self.known(arg).map(|it| it.sort);
        let result = known.or(result).unwrap_or(Sort::number(self.sketch.ty));
        self.bind(arg, result, |sketch| Some(sketch.helper(params, result)))
    }
}

/// Whether a piece has a property, if its shape tells.
fn has(piece: &Piece, property: Property) -> Option<bool> {
    Some(match property {
        Property::Pure => return None,
        Property::Constant => matches!(piece.shape, Shape::Number(_) | Shape::Address),
        Property::Number => piece.as_number().is_some(),
        Property::Variable => piece.shape == Shape::Variable,
        Property::Temporary => piece.shape == Shape::Variable && piece.text.starts_with('t'),
        Property::Operand => piece.is_operand() || matches!(piece.shape, Shape::Function(_)),
        Property::Load => matches!(piece.shape, Shape::Load(_)),
        Property::Integer => piece.sort.ty.is_int(),
        Property::Float => !piece.sort.ty.is_int(),
        Property::Typed(ty) => piece.sort.ty == ty,
    })
}
