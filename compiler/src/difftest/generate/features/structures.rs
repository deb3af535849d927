//! Data structures: pointers that are kept in memory, and structs that passes take apart.

use crate::difftest::generate::Generator;
use crate::difftest::generate::scope::{Shape, Variable, WINDOW};
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

impl Generator {
    /// A header and its data, in blocks of their own unless the data is the header's own cells.
    pub(super) fn vector(&mut self) {
        self.need("struct vector { long length; long *data; long cells[4]; };");
        let (v, is_inline) = (self.fresh("h"), self.random.percent(40));
        let make = |this: &mut Self| {
            let test = this.hidden_truth(is_inline);
            this.line(format_args!("struct vector *{v} = __builtin_calloc(1, sizeof *{v});"));
            this.line(format_args!("{v}->length = {WINDOW};"));
            let block = format!("__builtin_calloc({WINDOW}, sizeof(long))");
            match is_inline || this.random.percent(30) {
                true => this.line(format_args!("{v}->data = {test} ? {v}->cells : {block};")),
                false => this.line(format_args!("{v}->data = {block};")),
            }
        };
        if self.random.percent(50) {
            make(self);
        } else {
            let new = self.helper("struct vector *", "void", |this| {
                make(this);
                this.line(format_args!("return {v};"));
            });
            self.line(format_args!("struct vector *{v} = {new}();"));
        }
        let [data, cells] = ["data", "cells"]
            .map(|it| Variable::new(format!("{v}->{it}"), Shape::Array(WINDOW), Type::Long, true));
        let i = self.fresh("i");
        self.braces(format_args!("for (long {i} = 0; {i} < {v}->length; {i}++)"), |this| {
            this.enter_loop(None, WINDOW, &[]);
            this.assign(&data.at(&i));
            this.observe(&cells.at(1));
            if this.random.percent(30) {
                this.guarded(format_args!("{i} == 1"), format_args!("{v}->length--;"));
            }
        });
        self.probe(&data.at(2), &cells.at(2));
        self.guarded(
            format_args!("{v}->data != {v}->cells"),
            format_args!("__builtin_free({v}->data);"),
        );
        self.line(format_args!("__builtin_free({v});"));
    }

    /// Many blocks come from one call of `malloc`, and null ends their chain.
    pub(super) fn linked_list(&mut self) {
        self.need("struct node { struct node *next; unsigned value; };");
        let [head, node] = [(); 2].map(|()| self.fresh("h"));
        let value_of = |node: &str| Value::unknown(format!("{node}->value"), Type::Unsigned);
        self.line(format_args!("struct node *{head} = 0, *{node};"));
        self.repeat(3, |this, _| {
            this.line(format_args!("{node} = __builtin_malloc(sizeof *{node});"));
            this.assign(&value_of(&node));
            this.line(format_args!("{node}->next = {head};"));
            this.braces(format_args!("if ({head})"), |this| this.update_place(&value_of(&head)));
            this.observe(&value_of(&node));
            this.line(format_args!("{head} = {node};"));
        });
        let other = self.random.pick(&[node.clone(), format!("{node}->next")]);
        self.probe(&value_of(&head), &value_of(&other));
        self.braces(format_args!("for (; {head}; {head} = {node})"), |this| {
            this.observe(&value_of(&head));
            this.line(format_args!("{node} = {head}->next;"));
            this.line(format_args!("__builtin_free({head});"));
        });
    }

    /// Two local structs that are filled, copied in whole or in part, and read by member.
    pub(super) fn small_aggregates(&mut self) {
        let count = self.random.pick(&[1, 2, 3, 4, 7, 18]);
        let types: Vec<_> = (0..count).map(|_| self.any_type()).collect();
        let members: String =
            types.iter().enumerate().map(|(index, ty)| format!("{ty} m{index}; ")).collect();
        let [a, b] = [(); 2].map(|()| self.fresh("s"));
        self.line(format_args!("struct {{ {members}}} {a} = {{0}}, {b} = {{1}};"));
        let member =
            |name: &str, index: usize| Value::unknown(format!("{name}.m{index}"), types[index]);
        for _ in 0..self.random.between(3, 5) {
            let (index, mut names) = (self.random.below(count), [&a, &b]);
            self.random.shuffle(&mut names);
            let [to, from] = names;
            let prefix = format!("__builtin_offsetof(__typeof__({a}), m{index})");
            match self.random.below(7) {
                0 => self.line(format_args!("{to} = {from};")),
                1 => {
                    let byte = self.random.pick(&[0, 1, 0xc0]);
                    self.line(format_args!("__builtin_memset(&{to}, {byte}, sizeof {to});"));
                }
                2 => self.line(format_args!("__builtin_memcpy(&{to}, &{from}, {prefix});")),
                _ => self.update_place(&member(to, index)),
            }
        }
        for name in [&a, &b] {
            let index = self.random.below(count);
            self.observe(&member(name, index));
        }
    }
}
