//! Conditions: formulas about one instruction, and regular expressions of them about paths.

use std::ops::Range;

use super::lexer::{Kind, Token};
use super::{Parsed, Parser, joined};
use crate::ir::BinOp;
use crate::rules::language::{
    Arg, Automaton, Clause, Extent, Factors, Formula, MAX_POSITIONS, MAX_STEPS, Meta, MetaSet,
    Path, Predicate, Regex, Span, Spelling,
};
use crate::rules::mistake::Mistake;

/// Definitions can double the size of a formula with each line.
const MAX_FORMULA_SIZE: usize = 500;

/// The distinct steps of the regular expression that is being read.
#[derive(Default)]
struct Steps {
    formulas: Vec<Formula>,
    /// Where each was first spelled, in tokens.
    spellings: Vec<Range<usize>>,
    positions: usize,
}

fn extent(word: &str) -> Option<Extent> {
    match word {
        "fromentry" => Some(Extent::FromEntry),
        "toexit" => Some(Extent::ToExit),
        "paths" => Some(Extent::AroundLoop),
        _ => None,
    }
}

impl Parser<'_> {
    /// What follows `match` or `where`.
    pub(super) fn clause(&mut self) -> Parsed<Clause> {
        let is_negated = self.is_at("not");
        if let Some(extent) = extent(self.peek_at(is_negated.into()).text) {
            self.eat("not");
            let path = self.path(extent, is_negated)?;
            self.scope.bound |= path.sought;
            self.scope.has_loop |= extent == Extent::AroundLoop;
            return Ok(if is_negated { Clause::NotAlways(path) } else { Clause::Always(path) });
        }
        let formula = self.formula()?;
        self.scope.check_formula(&formula)?;
        self.scope.bound |= formula.binds() & self.scope.shared();
        Ok(Clause::Here { formula, keep: self.scope.bound })
    }

    fn path(&mut self, extent: Extent, is_negated: bool) -> Parsed<Path> {
        let start = self.advance().span;
        let through_calls = self.eat("through");
        if through_calls {
            self.expect("calls")?;
        }
        self.expect(":")?;
        let mut steps = Steps::default();
        let regex = self.regex(&mut steps)?;
        let steps = steps.formulas;

        let binds = if is_negated { MetaSet::default() } else { regex.binds(&steps) };
        let given = steps.iter().map(Formula::mentions).collect::<MetaSet>() & self.scope.bound;
        let sought = (binds & self.scope.shared()) - given;
        for step in &steps {
            self.scope.check_step(step, given | sought)?;
        }

        let automaton = Automaton::new(&regex);
        let factors = Factors::new(&automaton, steps.len());
        let factors = factors.ok_or_else(|| too_intricate(self.span_from(start)))?;
        self.path_count += 1;
        let id = self.path_count - 1;
        Ok(Path { id, extent, through_calls, steps, automaton, factors, given, sought })
    }

    fn regex(&mut self, steps: &mut Steps) -> Parsed<Regex> {
        let choices = self.separated("|", |parser| {
            let mut parts = vec![parser.repetition(steps)?];
            while matches!(parser.peek().text, "{" | "(" | "any" | "...") {
                parts.push(parser.repetition(steps)?);
            }
            Ok(joined(parts, Regex::Sequence))
        })?;
        Ok(joined(choices, Regex::Choice))
    }

    fn repetition(&mut self, steps: &mut Steps) -> Parsed<Regex> {
        let is_ellipsis = self.is_at("...");
        let inner = if self.is_at("(") {
            self.parenthesized(|parser| parser.regex(steps))?
        } else {
            self.step(steps)?
        };
        let (may_skip, may_repeat) = if is_ellipsis || self.eat("*") {
            (true, true)
        } else if self.eat("+") {
            (false, true)
        } else if self.eat("?") {
            (true, false)
        } else {
            return Ok(inner);
        };
        Ok(Regex::Repeat { inner: Box::new(inner), may_skip, may_repeat })
    }

    fn step(&mut self, steps: &mut Steps) -> Parsed<Regex> {
        let (first, start) = (self.position, self.peek().span);
        steps.positions += 1;
        if steps.positions > MAX_POSITIONS {
            return Err(too_intricate(start));
        }
        if self.eat("any") || self.eat("...") {
            return Ok(Regex::Step(0));
        }
        if !self.is_at("{") {
            return Err(self.expected("a step in braces, `any` or `...`"));
        }
        let formula = self.braced_formula()?;
        let spelling = first..self.position;
        let words =
            |range: &Range<usize>| self.tokens[range.clone()].iter().map(|token| token.text);
        let seen = steps.spellings.iter().position(|other| words(other).eq(words(&spelling)));
        if seen.is_none() {
            if steps.formulas.len() == MAX_STEPS {
                let message = format!("a condition can have at most {MAX_STEPS} different steps");
                return Err(Mistake::new(self.span_from(start), message));
            }
            steps.formulas.push(formula);
            steps.spellings.push(spelling);
        }
        Ok(Regex::Step(1 << seen.unwrap_or(steps.formulas.len() - 1)))
    }

    pub(super) fn braced_formula(&mut self) -> Parsed<Formula> {
        self.expect("{")?;
        let formula = self.formula()?;
        if self.eat("}") { Ok(formula) } else { Err(self.expected("`and`, `or` or `}`")) }
    }

    pub(super) fn formula(&mut self) -> Parsed<Formula> {
        let start = self.peek().span;
        let choices = self.separated("or", |parser| {
            Ok(joined(parser.separated("and", Self::literal)?, Formula::And))
        })?;
        let formula = joined(choices, Formula::Or);
        if formula.size() > MAX_FORMULA_SIZE {
            return Err(too_intricate(self.span_from(start)));
        }
        Ok(formula)
    }

    /// An operand of `and`.
    fn literal(&mut self) -> Parsed<Formula> {
        let Token { kind, text, span } = self.peek();
        if self.eat("not") {
            Ok(Formula::Not(Box::new(self.nested(Self::literal)?)))
        } else if self.is_at("(") {
            self.parenthesized(Self::formula)
        } else if self.eat("here") {
            let focus = Arg { spelling: Spelling::Meta(Meta::FOCUS), span };
            Ok(Formula::Atom(Predicate::At, vec![focus]))
        } else if self.is_at_instruction() {
            let pattern = self.instruction()?;
            Ok(Formula::Atom(Predicate::Pattern(pattern.form), pattern.args))
        } else if self.is_at_arg() {
            self.relation()
        } else if extent(text).is_some() {
            Err(Mistake::new(span, format!("`{text}` must come straight after a `where`")))
        } else if kind == Kind::Word && self.peek_at(1).text == "=" {
            Err(self.expected("a metavariable, which starts with a capital"))
        } else if kind == Kind::Word {
            self.application()
        } else {
            Err(self.expected("an instruction or a predicate"))
        }
    }

    fn relation(&mut self) -> Parsed<Formula> {
        let (left, op, right) = (self.arg()?, self.comparison()?, self.arg()?);
        let atom = |predicate| Formula::Atom(predicate, vec![left, right]);
        Ok(match op {
            BinOp::Eq => atom(Predicate::Same),
            BinOp::Ne => Formula::Not(Box::new(atom(Predicate::Same))),
            _ => atom(Predicate::Ordered(op)),
        })
    }

    fn application(&mut self) -> Parsed<Formula> {
        let name = self.advance();
        let built_in = Predicate::NAMED.iter().find(|row| row.0 == name.text);
        let defined = self.definitions.iter().position(|definition| definition.name == name.text);
        match (built_in, defined) {
            (_, Some(index)) => self.inline(index, name),
            (Some(&(_, predicate, count)), _) => {
                Ok(Formula::Atom(predicate, self.args(name, count)?))
            }
            (None, None) => {
                let defined = self.definitions.iter().map(|definition| definition.name);
                let known: Vec<_> =
                    defined.chain(Predicate::NAMED.iter().map(|row| row.0)).collect();
                Err(self.unknown("predicate", name, &known))
            }
        }
    }

    fn args(&mut self, name: Token<'_>, count: usize) -> Parsed<Vec<Arg>> {
        let args = self.optional_list(Self::arg)?;
        if args.len() != count {
            let plural = if count == 1 { "" } else { "s" };
            let message =
                format!("`{}` takes {count} argument{plural}, not {}", name.text, args.len());
            return Err(Mistake::new(self.span_from(name.span), message));
        }
        Ok(args)
    }

    /// The body of a definition, with the arguments put in and new metavariables for its own.
    fn inline(&mut self, index: usize, name: Token<'_>) -> Parsed<Formula> {
        let mut actual = self.args(name, self.definitions[index].parameters)?;
        let span = self.span_from(name.span);
        actual.insert(0, Arg { spelling: Spelling::Meta(Meta::FOCUS), span });
        actual.resize(self.definitions[index].metas, Arg { spelling: Spelling::Wildcard, span });
        for arg in actual.iter_mut().filter(|arg| matches!(arg.spelling, Spelling::Wildcard)) {
            arg.spelling = Spelling::Meta(self.scope.add(None, span)?);
        }
        Ok(self.definitions[index].body.map_args(&|arg| match arg.meta() {
            Some(meta) => actual[meta.index()].clone(),
            None => Arg { span, ..arg.clone() },
        }))
    }
}

fn too_intricate(span: Span) -> Mistake {
    Mistake::new(span, "this condition is too intricate: split it into several")
}
