//! Ways to get an address back after it has been out of an alias analysis's plain sight.

use super::library::{SPRINTF, SSCANF};
use crate::difftest::generate::Generator;
use crate::difftest::generate::scope::{Shape, Variable, WINDOW};
use crate::difftest::generate::types::Type;

/// Takes the name of an array or pointer, and the type of its elements. Writes what statements it
/// needs, and gives an expression for the same address.
type Disguise = fn(&mut Generator, &str, Type) -> String;

/// These pass a pointer on whole, so that the memory checker still knows its object.
const CARRIERS: &[(usize, Disguise)] = &[
    (4, Generator::through_hidden_cell),
    (3, Generator::through_memory),
    (3, Generator::through_call),
    (2, Generator::chosen_over_another),
    (1, Generator::one_of_many),
];

/// These compute with the address, or take it apart.
const REBUILDERS: &[(usize, Disguise)] = &[
    (3, Generator::through_integer),
    (6, Generator::beside_cancelled_address),
    (3, Generator::against_zero_or_address),
    (3, Generator::plus_index_or_address),
    (2, Generator::taken_apart),
    (2, Generator::through_union),
    (2, Generator::through_bytes),
    (3, Generator::through_library),
];

impl Generator {
    /// Declares a pointer that has an array's address, under up to three disguises.
    pub(super) fn disguised(&mut self, array: &Variable) -> Variable {
        let recipes: [&[_]; 5] = [
            &[CARRIERS],
            &[REBUILDERS],
            &[CARRIERS, REBUILDERS],
            &[CARRIERS, REBUILDERS],
            &[CARRIERS, REBUILDERS, CARRIERS],
        ];
        self.random.pick(&recipes).iter().fold(array.clone(), |known, disguises| {
            let address = self.random.weighted(disguises)(self, &known.name, known.ty);
            let alias = Variable::new(self.fresh("p"), Shape::Array(WINDOW), known.ty, false);
            self.line(format_args!("{} *{} = {address};", alias.ty, alias.name));
            alias
        })
    }

    /// The address of another object, which is never accessed.
    fn decoy(&mut self, ty: Type) -> String {
        let name = self.fresh("a");
        let storage = self.random.pick(&["", "static "]);
        self.line(format_args!("{storage}{ty} {name}[4];"));
        name
    }

    /// Another address is added, and a copy of it that arithmetic has rebuilt is taken away.
    fn beside_cancelled_address(&mut self, address: &str, ty: Type) -> String {
        let [own, other] =
            [address.into(), self.decoy(Type::Long)].map(|it| format!("(unsigned long){it}"));
        let unit = self.hidden(Type::UnsignedLong, 8);
        let copy = self.private(Type::UnsignedLong, format_args!("{other} / {unit} * {unit}"));
        let sum = match self.random.below(7) {
            0 | 1 => format!("{own} - {copy} + {other}"),
            2 | 3 => format!("{own} + ({other} - {copy})"),
            4 => format!("{own} + -{copy} + {other}"),
            5 => format!("{own} + {other} + ~{copy} + 1"),
            _ => format!("{own} ^ {other} ^ {copy}"),
        };
        format!("({ty} *)({sum})")
    }

    /// The distance from an origin that is either the address itself or zero.
    fn against_zero_or_address(&mut self, address: &str, ty: Type) -> String {
        let (is_based, number) = (self.random.percent(40), format!("(unsigned long){address}"));
        let test = self.hidden_truth(is_based);
        let origin = self.private(Type::UnsignedLong, format_args!("{test} ? {number} : 0"));
        let distance = self.private(Type::UnsignedLong, format_args!("{number} - {origin}"));
        match self.random.percent(30) {
            true => format!("({ty} *)({origin} + {distance})"),
            false => format!("({ty} *){}", if is_based { origin } else { distance }),
        }
    }

    /// Adds an offset of zero, from a variable that holds a pointer on a path that is not taken.
    fn plus_index_or_address(&mut self, address: &str, ty: Type) -> String {
        let (other, test, u) = (self.decoy(ty), self.hidden_truth(false), self.fresh("u"));
        let offset = if self.random.percent(50) {
            self.line(format_args!("union {{ {ty} *pointer; long offset; }} {u};"));
            self.guarded(test, format_args!("{u}.pointer = {other};"));
            self.line("else");
            self.line(format_args!("    {u}.offset = 0;"));
            format!("{u}.offset")
        } else {
            self.private(Type::Long, format_args!("{test} ? (long){other} : 0")).to_string()
        };
        format!("({ty} *)((char *){address} + {offset})")
    }

    /// An address has fewer than 53 bits.
    fn taken_apart(&mut self, address: &str, ty: Type) -> String {
        let n = self.private(Type::UnsignedLong, format_args!("(unsigned long){address}"));
        let whole = match self.random.below(5) {
            0 => format!("(unsigned long){}", self.private(Type::Double, n)),
            1 => format!("({n} << 8 | 5) >> 8"),
            2 => format!("~{}", self.private(Type::UnsignedLong, format_args!("~{n}"))),
            3 => format!("({n} & 0xffff) + ({n} >> 16) * 0x10000"),
            _ => {
                let low = self.private(Type::Unsigned, &n);
                let high = self.private(Type::Unsigned, format_args!("{n} >> 32"));
                format!("((unsigned long){high} << 32) {} {low}", self.random.pick(&["|", "+"]))
            }
        };
        format!("({ty} *)({whole})")
    }

    fn through_union(&mut self, address: &str, ty: Type) -> String {
        let [from, to] = [(); 2].map(|()| self.fresh("u"));
        let members = format!("{ty} *pointer; unsigned long number; unsigned halves[2];");
        self.line(format_args!("union {{ {members} }} {from} = {{{address}}}, {to};"));
        let parts: &[&str] =
            self.random.pick(&[&[""][..], &[".number"], &[".halves[1]", ".halves[0]"]]);
        parts.iter().for_each(|part| self.line(format_args!("{to}{part} = {from}{part};")));
        self.random.pick(&[format!("{to}.pointer"), format!("({ty} *){to}.number")])
    }

    /// No pass sees through this one.
    fn through_hidden_cell(&mut self, address: &str, ty: Type) -> String {
        let cells = self.fresh("c");
        self.line(format_args!("{ty} *{cells}[2] = {{0, {address}}};"));
        format!("{cells}[!zero]")
    }

    fn through_memory(&mut self, address: &str, ty: Type) -> String {
        let [cell, other] = [(); 2].map(|()| self.fresh("c"));
        match self.random.below(3) {
            0 => {
                let holder = format!("struct {{ int tag; {ty} *pointer; }}");
                self.line(format_args!("{holder} {cell} = {{1, {address}}}, {other} = {cell};"));
                format!("{other}.pointer")
            }
            1 => {
                self.line(format_args!("{ty} *{cell} = 0, **{other} = &{cell};"));
                self.line(format_args!("*{other} = {address};"));
                cell
            }
            _ => {
                self.line(format_args!("{ty} **{cell} = __builtin_malloc(8);"));
                self.line(format_args!("*{cell} = {address};"));
                if self.random.percent(50) {
                    self.line(format_args!("{cell} = __builtin_realloc({cell}, 400);"));
                }
                self.line(format_args!("{ty} *{other} = *{cell};"));
                self.line(format_args!("__builtin_free({cell});"));
                other
            }
        }
    }

    fn through_bytes(&mut self, address: &str, ty: Type) -> String {
        let [from, to] = [(); 2].map(|()| self.fresh("c"));
        self.line(format_args!("{ty} *{from} = {address}, *{to} = 0;"));
        match self.random.pick(&[Some("memcpy"), Some("memmove"), None]) {
            Some(copy) => {
                let size = self.maybe_hidden(Type::Int, 8);
                self.line(format_args!("__builtin_{copy}(&{to}, &{from}, {size});"));
            }
            None => self.repeat(8, |this, i| {
                this.line(format_args!("((char *)&{to})[{i}] = ((char *)&{from})[{i}];"));
            }),
        }
        to
    }

    /// As a result, through a parameter, among variable arguments, or from an earlier call.
    fn through_call(&mut self, address: &str, ty: Type) -> String {
        let (pointer, cell) = (format!("{ty} *"), self.fresh("c"));
        match self.random.below(5) {
            0 => {
                let parameters = format!("{pointer}*to, {pointer}p");
                let put = self.helper("void", &parameters, |this| this.line("*to = p;"));
                self.line(format_args!("{pointer}{cell};"));
                self.line(format_args!("{put}(&{cell}, {address});"));
                cell
            }
            1 => {
                let first = self.helper(&pointer, "int n, ...", |this| {
                    this.line("__builtin_va_list list;");
                    this.line("__builtin_va_start(list, n);");
                    this.line(format_args!("{pointer}p = __builtin_va_arg(list, {pointer});"));
                    this.line("__builtin_va_end(list);");
                    this.line("return p;");
                });
                format!("{first}(1, {address})")
            }
            2 if !self.frame.is_pure => {
                let exchange = self.helper(&pointer, &format!("{pointer}p"), |this| {
                    this.line(format_args!("static {pointer}kept;"));
                    this.line(format_args!("{pointer}old = kept;"));
                    this.line("kept = p;");
                    this.line("return old;");
                });
                self.line(format_args!("{exchange}({address});"));
                format!("{exchange}(0)")
            }
            _ => {
                let parameters = format!("{pointer}p, int n");
                let before = self.helper(&pointer, &parameters, |this| this.line("return p - n;"));
                format!("{before}({address} + 1, {})", self.maybe_hidden(Type::Int, 1))
            }
        }
    }

    /// As the result of a function that returns its argument, or read back from text or a stream.
    fn through_library(&mut self, address: &str, ty: Type) -> String {
        let [text, cell] = ["t", "c"].map(|prefix| self.fresh(prefix));
        match self.random.below(4) {
            0 => format!("__builtin_memset({address}, 0, {})", self.hidden(Type::Int, 0)),
            1 => format!("__builtin_memmove({address}, {address} + 1, sizeof({ty}))"),
            2 => {
                self.need("#include <stdio.h>");
                let file = self.fresh("h");
                self.line(format_args!("FILE *{file} = tmpfile();"));
                self.line(format_args!("void *{cell} = {address};"));
                self.line(format_args!("fwrite(&{cell}, 8, 1, {file});"));
                self.line(format_args!("{cell} = 0;"));
                self.line(format_args!("rewind({file});"));
                self.line(format_args!("fread(&{cell}, 8, 1, {file});"));
                self.line(format_args!("fclose({file});"));
                cell
            }
            _ => {
                self.need(SPRINTF);
                self.need(SSCANF);
                self.line(format_args!("char {text}[24];"));
                self.line(format_args!("void *{cell};"));
                self.line(format_args!("sprintf({text}, \"%p\", (void *){address});"));
                self.line(format_args!("sscanf({text}, \"%p\", &{cell});"));
                cell
            }
        }
    }

    /// More objects than an analysis lists for one pointer.
    fn one_of_many(&mut self, address: &str, ty: Type) -> String {
        let mut objects: Vec<_> = (0..self.random.between(2, 8)).map(|_| self.decoy(ty)).collect();
        let index = self.random.below(objects.len() + 1);
        objects.insert(index, address.into());
        let choice = self.hidden(Type::Int, index as i128);
        let arms = objects.iter().enumerate().map(|(n, it)| format!("{choice} == {n} ? {it} : "));
        arms.collect::<String>() + "0"
    }

    /// On the other path it is null, another local or a new block.
    fn chosen_over_another(&mut self, address: &str, ty: Type) -> String {
        let other = match self.random.below(3) {
            0 => "0".into(),
            1 => self.decoy(ty),
            _ => "__builtin_malloc(32)".into(),
        };
        let (p, comes_first) = (self.fresh("p"), self.random.percent(50));
        let test = self.hidden_truth(!comes_first);
        let [first, second] = if comes_first { [address, &other] } else { [&other, address] };
        self.line(format_args!("{ty} *{p} = {first};"));
        self.guarded(test, format_args!("{p} = {second};"));
        p
    }
}
