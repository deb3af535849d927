//! A function that is being written, line by line.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::Library;
use super::dice::Dice;
use super::value::{Piece, Role, Shape, Sort};
use crate::ir::Ty;

#[derive(Clone)]
pub(super) struct Sketch<'a> {
    pub dice: &'a Dice,
    pub library: Library<'a>,
    pub name: String,
    /// The type of most of its values, of its result, and of what it keeps in memory.
    pub ty: Ty,
    pub has_result: bool,
    /// The numbers that the rule or the function spell out.
    pub literals: Vec<f64>,
    /// Each with whether it is a parameter.
    pub variables: Vec<(Piece, bool)>,
    /// By name: the text of the functions and globals that it needs.
    pub definitions: BTreeMap<String, String>,
    /// An entry may have several lines, between which nothing may come.
    pub lines: Vec<String>,
    /// The entry whose first line is the focus.
    pub focus: usize,
    labels: usize,
}

impl<'a> Sketch<'a> {
    pub(super) fn new(
        name: &str,
        ty: Ty,
        literals: Vec<f64>,
        dice: &'a Dice,
        library: Library<'a>,
    ) -> Self {
        let (variables, definitions, lines, focus, labels) = Default::default();
        let (name, has_result) = (name.into(), true);
        Self {
            dice,
            library,
            name,
            ty,
            has_result,
            literals,
            variables,
            definitions,
            lines,
            focus,
            labels,
        }
    }

    /// Most are parameters, so that they hold edge values from the start.
    pub(super) fn new_variable(&mut self, sort: Sort) -> Piece {
        let prefix = match sort.role {
            Role::Number if self.dice.percent(25) => "t",
            Role::Number => "x",
            Role::Pointer => "p",
            Role::Offset => "d",
            Role::Trips => "trips",
        };
        let text = format!("{prefix}{}", self.variables.len());
        let variable = Piece { text, sort, shape: Shape::Variable };
        self.variables.push((variable.clone(), sort.role != Role::Number || self.dice.percent(92)));
        variable
    }

    pub(super) fn new_label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    pub(super) fn parameters(&self) -> impl Iterator<Item = &Piece> {
        self.variables.iter().filter(|it| it.1).map(|it| &it.0)
    }

    pub(super) fn insert(&mut self, position: usize, line: String) {
        self.focus += usize::from(position <= self.focus);
        self.lines.insert(position, line);
    }

    /// Makes a loop of the entries `start..end`. It may have no iteration if it tests at its top.
    pub(super) fn wrap_in_loop(&mut self, start: usize, end: usize) {
        let trips = self.new_variable(Sort { ty: Ty::I32, role: Role::Trips });
        let (header, exit) = (self.new_label(), self.new_label());
        let step = format!("{trips} = {trips} - 1");
        if self.dice.percent(60) {
            self.insert(end, format!("{step}\ngoto {header}\n{exit}:"));
            self.insert(start, format!("{header}:\nif {trips} <= 0 goto {exit}"));
        } else {
            self.insert(end, format!("{step}\nif {trips} > 0 goto {header}"));
            self.insert(start, format!("{header}:"));
        }
    }

    /// A `return` that can be told from the others.
    pub(super) fn early_return(&self) -> String {
        match (self.has_result, self.ty.is_int()) {
            (false, _) => "return".into(),
            (true, true) => format!("return {}", self.labels),
            (true, false) => format!("return {}.0", self.labels),
        }
    }

    /// The function's text, and how many lines come before the focus.
    pub(super) fn text(&self) -> (String, usize) {
        let declare = |are_parameters| {
            let variables = self.variables.iter().filter(|it| it.1 == are_parameters);
            variables.map(|(it, _)| format!("{it}: {}", it.sort.ty)).collect::<Vec<_>>().join(", ")
        };
        let result = if self.has_result { format!(" -> {}", self.ty) } else { String::new() };
        let mut text = format!("export function @{}({}){result} {{\n", self.name, declare(true));
        if self.variables.iter().any(|it| !it.1) {
            _ = writeln!(text, "    var {}", declare(false));
        }
        let mut before_focus = 0;
        for (position, entry) in self.lines.iter().chain([&self.early_return()]).enumerate() {
            if position == self.focus {
                before_focus = text.lines().count();
            }
            for line in entry.lines() {
                _ = writeln!(text, "{}{line}", if line.ends_with(':') { "" } else { "    " });
            }
        }
        (text + "}\n", before_focus)
    }
}
