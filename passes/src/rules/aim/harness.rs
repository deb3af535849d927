//! All that surrounds the sketched functions: their memory, their callees, and `main`.

use std::collections::BTreeMap;

use weir_vm::library::{self, description::Use};

use super::dice::Dice;
use super::sketch::Sketch;
use super::value::{Piece, Role, Shape, Sort, edge};
use crate::ir::{Ty, Value};

/// Pointers start this far from both ends of their object, further than a function can move them.
pub(super) const MIDDLE: i64 = 1024;
/// How many bytes from there on are filled at first, and printed after each call.
const WINDOW: i64 = 32;
/// How often each function is called.
const CALLS: usize = 24;

impl Sketch<'_> {
    fn define(&mut self, name: &str, text: impl FnOnce() -> String) {
        self.definitions.entry(name.into()).or_insert_with(text);
    }

    /// The global that its pointers lead to.
    pub(super) fn memory(&mut self) -> String {
        let name = format!("@{}_memory", self.ty);
        self.define(&name, || format!("global {name} size {}\n", 2 * MIDDLE));
        name
    }

    /// A call that prints a number, or what a pointer points to. All NaNs print alike.
    pub(super) fn show(&mut self, piece: &Piece) -> String {
        let ty = piece.sort.ty;
        if piece.sort.role == Role::Pointer {
            let (cell, name) = (self.ty, format!("@show_{}_at", self.ty));
            let shown = self.show(&named("x", cell));
            self.define(&name, || {
                function(&format!("{name}(p: i64)"), &[&format!("x = {cell}[p]"), &shown])
            });
            return format!("{name}({piece})");
        }
        let (format, text) = if ty.is_int() { ("@integer", "%ld") } else { ("@float", "%a") };
        let widen: &[_] = match ty {
            Ty::I32 => &["y = sext x", "i64[$args] = y"],
            Ty::I64 => &["i64[$args] = x"],
            Ty::F32 => &[
                "y = to_f64 x",
                "c = y != y",
                "y = c ? nan:0x7ff8000000000000 : y",
                "f64[$args] = y",
            ],
            Ty::F64 => &["c = x != x", "x = c ? nan:0x7ff8000000000000 : x", "f64[$args] = x"],
        };
        let (name, print) = (format!("@show_{ty}"), format!("@printf({format}, $args)"));
        let lines = [&["slot $args size 8"], widen, &[&print]].concat();
        self.define("@printf", || "import @printf(i64, i64) -> i32\n".into());
        self.define(format, || format!("constant {format} size 5 = \"{text}\\n\"\n"));
        self.define(&name, || function(&format!("{name}(x: {ty})"), &lines));
        format!("{name}({piece})")
    }

    /// A function of the program that does one of the things that calls may do.
    pub(super) fn helper(&mut self, params: &[Sort], result: Sort) -> Piece {
        let (cell, ty) = (self.ty, result.ty);
        let kind = self.dice.pick(&["counts", "divides", "prints", "pure", "reads", "writes"]);
        let pointer = params.iter().position(|&sort| sort == Sort::POINTER);
        let place = match pointer {
            Some(index) => format!("{cell}[a{index}]"),
            None => format!("{cell}[{} + {MIDDLE}]", self.memory()),
        };
        let number = params.iter().position(|sort| sort.role == Role::Number);
        let source = number.map_or(named("7", Ty::I32), |n| named(&format!("a{n}"), params[n].ty));
        let one = if cell.is_int() { "1" } else { "1.0" };
        let work = match kind {
            "counts" => {
                self.define("@count", || "global @count size 4\n".into());
                format!(
                    "n = i32[@count]\nn = n + 1\ni32[@count] = n\n{}",
                    convert("r", ty, &named("n", Ty::I32))
                )
            }
            "divides" => format!(
                "{}\nn = 99 / n\n{}",
                convert("n", Ty::I32, &source),
                convert("r", ty, &named("n", Ty::I32))
            ),
            "prints" => format!("{}\n{}", self.show(&source), convert("r", ty, &source)),
            "pure" => convert("r", ty, &source),
            "reads" => format!("x = {place}\n{}", convert("r", ty, &named("x", cell))),
            _ => format!(
                "x = {place}\nx = {one} - x\n{place} = x\n{}",
                convert("r", ty, &named("x", cell))
            ),
        };
        let spell =
            |sort: &Sort| format!("_{}{}", sort.ty, format!("{:?}", sort.role).to_lowercase());
        let name = format!("@{kind}_{cell}{}_{ty}", params.iter().map(spell).collect::<String>());
        let list: Vec<_> =
            params.iter().enumerate().map(|(n, it)| format!("a{n}: {}", it.ty)).collect();
        let head = format!("{name}({}) -> {ty}", list.join(", "));
        self.define(&name, || function(&head, &[&work, "return r"]));
        Piece { text: name, sort: Sort::number(ty), shape: Shape::Function(params.into()) }
    }

    /// The function of the library that has this name.
    pub(super) fn import(&mut self, name: &str) -> Option<Piece> {
        let (text, host) =
            (format!("@{name}"), library::lookup(name).filter(|it| !it.is_variadic()));
        let imported =
            host.map(|it| (it.signature(), format!("import {text}{}\n", it.signature())));
        let (signature, definition) = imported.or_else(|| (self.library)(name))?;
        let uses = host.map(|it| it.description().args).unwrap_or_default();
        let is_pointer = |index: usize| uses.get(index).is_some_and(|&it| it != Use::Value);
        let sort = |(index, &ty): (usize, &Ty)| match ty {
            Ty::I64 if is_pointer(index) => Sort::POINTER,
            Ty::I64 if (0..index).any(is_pointer) => Sort::OFFSET,
            _ => Sort::number(ty),
        };
        self.define(&text, || definition);
        let shape = Shape::Function(signature.params.iter().enumerate().map(sort).collect());
        Some(Piece { text, sort: Sort::number(signature.result.unwrap_or(Ty::I32)), shape })
    }

    /// Stores that give the memory around its pointers something to tell apart.
    fn fill(&mut self) -> Vec<String> {
        let (ty, memory, dice) = (self.ty, self.memory(), self.dice);
        let value = || match ty {
            Ty::I32 | Ty::I64 => Value::int(ty, (dice.bits() | 0x8080) as i64),
            _ => edge(ty, &[], dice),
        };
        cells(ty).map(|offset| format!("{ty}[{memory} + {offset}] = {}", value())).collect()
    }

    /// A call that prints the memory around its pointers.
    fn show_memory(&mut self) -> String {
        let (ty, memory) = (self.ty, self.memory());
        let (name, shown) = (format!("@show_{ty}_memory"), self.show(&named("x", ty)));
        let (start, end, size) =
            (format!("p = ({memory} + {MIDDLE})"), MIDDLE + WINDOW, ty.bits() / 8);
        let rest =
            format!("x = {ty}[p]\n{shown}\np = p + {size}\nif p < ({memory} + {end}) goto again");
        self.define(&name, || function(&format!("{name}()"), &[&start, "again:", &rest]));
        format!("{name}()")
    }

    /// One call with its printing, and whether it may well trap.
    fn invocation(&mut self, uses_memory: bool) -> (bool, String) {
        let mut args: Vec<Piece> = Vec::new();
        for sort in self.parameters().map(|it| it.sort).collect::<Vec<_>>() {
            let twin = self.dice.any(args.iter().filter(|it| it.sort == sort)).cloned();
            args.push(
                twin.filter(|_| self.dice.percent(20)).unwrap_or_else(|| self.constant(sort)),
            );
        }
        let is_zero = |arg: &Piece| arg.as_number().and_then(Value::as_int) == Some(0);
        let divides = |line: &String| {
            [" / ", " % ", " divu ", " remu ", "@divides"].iter().any(|it| line.contains(it))
        };
        let may_trap = self.lines.iter().any(divides) && args.iter().any(is_zero);
        let args: Vec<_> = args.into_iter().map(|arg| arg.text).collect();
        let mut lines = format!("@{}({})", self.name, args.join(", "));
        if self.has_result {
            let result = named(&format!("{}_result", self.name), self.ty);
            lines = format!("{result} = {lines}\n{}", self.show(&result));
        }
        if uses_memory {
            lines = format!("{lines}\n{}", self.show_memory());
        }
        (may_trap, lines)
    }
}

/// A program without an entry that ends with this function, and the line of its focus.
pub(super) fn alone(sketch: &Sketch<'_>) -> (String, u32) {
    let start = sketch.definitions.values().fold("entry none\n".to_owned(), |text, it| text + it);
    let (function, before_focus) = sketch.text();
    let line = start.lines().count() + before_focus + 1;
    (start + &function, line as u32)
}

/// No pass touches a function that calls `set_jump`, so none sees the arguments that `main` passes.
/// A trap ends the run, so the calls that may well trap come last.
pub(super) fn program(sketches: &[Sketch<'_>], dice: &Dice) -> String {
    let (mut definitions, mut functions) = (BTreeMap::new(), String::new());
    let mut lines = vec!["slot $opaque size 256\nset_jump($opaque)".to_owned()];
    let mut calls = Vec::new();
    for mut sketch in sketches.iter().cloned() {
        functions += &sketch.text().0;
        let uses_memory = sketch.variables.iter().any(|it| it.0.sort == Sort::POINTER)
            || sketch.definitions.keys().any(|name| name.ends_with("_memory"));
        if uses_memory {
            lines.extend(sketch.fill());
        }
        calls.extend((0..CALLS).map(|_| (sketch.invocation(uses_memory), dice.bits())));
        definitions.extend(sketch.definitions);
    }
    calls.sort_by_key(|&((may_trap, _), order)| (may_trap, order));
    lines.extend(calls.into_iter().map(|call| call.0.1).chain(["return 0".into()]));
    let main = function("@main() -> i32", &lines.iter().map(String::as_str).collect::<Vec<_>>());
    definitions.into_values().chain([functions, main]).collect()
}

fn cells(ty: Ty) -> impl Iterator<Item = i64> {
    (MIDDLE..MIDDLE + WINDOW).step_by(ty.bits() as usize / 8)
}

fn function(head: &str, entries: &[&str]) -> String {
    let lines = entries.iter().flat_map(|entry| entry.lines());
    lines.fold(format!("function {head} {{\n"), |text, line| text + "    " + line + "\n") + "}\n"
}

fn named(name: &str, ty: Ty) -> Piece {
    Piece { text: name.into(), sort: Sort::number(ty), shape: Shape::Variable }
}

/// An assignment of a number to a variable of any type.
fn convert(dest: &str, ty: Ty, source: &Piece) -> String {
    match (source.sort.ty, ty) {
        (from, to) if from == to => format!("{dest} = {source}"),
        (Ty::I32, Ty::I64) => format!("{dest} = sext {source}"),
        (Ty::I64, Ty::I32) => format!("{dest} = wrap {source}"),
        _ => format!("{dest} = to_{ty} {source}"),
    }
}
