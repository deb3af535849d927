//! Code that is long enough to pass the limits at which passes and analyses give up.

use crate::difftest::generate::Generator;
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

impl Generator {
    /// A loop around a long run of statements of one kind.
    pub(super) fn bulk(&mut self) {
        let form = self.random.pick(&[
            Self::many_stores,
            Self::many_assignments,
            Self::many_branches,
            Self::backward_chain,
        ]);
        // It takes the place of the rest of its function.
        self.frame.room = 0;
        self.repeat(2, |this, _| form(this));
    }

    fn many_stores(&mut self) {
        let (name, count) = (self.fresh("a"), self.random.pick(&[20, 70, 140]));
        self.line(format_args!("unsigned {name}[{count}] = {{1}};"));
        for index in 1..count {
            let source = self.random.below(index);
            self.line(format_args!("{name}[{index}] = {name}[{source}] + {index};"));
        }
        self.observe(&Value::unknown(format!("{name}[{} + zero]", count - 1), Type::Unsigned));
    }

    fn many_assignments(&mut self) {
        let first = self.integer(0);
        let total = self.private(Type::Unsigned, first);
        let mut copy = total.clone();
        for index in 0..40 {
            copy = self.private(Type::Unsigned, &copy);
            if index % 2 == 0 {
                self.line(format_args!("{total} += {copy} * {index};"));
            }
        }
        self.observe(&total);
    }

    fn many_branches(&mut self) {
        let first = self.integer(0);
        let state = self.private(Type::Unsigned, first);
        for index in 0..30 {
            self.guarded(
                format_args!("{state} & {index}"),
                format_args!("{state} = {state} * 3 + 1;"),
            );
        }
        self.observe(&state);
    }

    /// An address that gets one variable further in each trip, against the order of the code.
    fn backward_chain(&mut self) {
        const LINKS: usize = 12;
        let [near, far] = [0, 1].map(|number| self.private(Type::Unsigned, number));
        let links: Vec<_> = (0..LINKS).map(|_| self.fresh("p")).collect();
        links.iter().for_each(|p| self.line(format_args!("unsigned *{p} = &{near};")));
        self.repeat(LINKS as i128, |this, _| {
            links.windows(2).for_each(|pair| this.line(format_args!("{} = {};", pair[0], pair[1])));
            this.line(format_args!("{} = &{far};", links[LINKS - 1]));
        });
        self.probe(&far, &Value::unknown(format!("{}[0]", links[0]), Type::Unsigned));
    }
}
