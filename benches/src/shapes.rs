//! C programs that grow in one direction each. None can be folded away, since all depend on `argc`.

/// A way for a program to be large.
pub(crate) struct Shape {
    pub name: &'static str,
    /// A size at which compiling takes far longer than starting the compiler.
    pub size: usize,
    pub source: fn(usize) -> String,
}

pub(crate) const SHAPES: &[Shape] = &[
    Shape { name: "many functions", size: 1000, source: many_functions },
    Shape { name: "one huge function", size: 1000, source: huge_function },
    Shape { name: "else-if chain", size: 3000, source: else_if_chain },
    Shape { name: "huge switch", size: 3000, source: huge_switch },
    Shape { name: "huge initializer", size: 20000, source: huge_initializer },
];

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// A `main` that starts with the variable `x`, and returns it.
fn main_with(body: &str) -> String {
    format!("int cells[64];\nint main(int x, char **argv) {{\n{body}\nreturn x;\n}}\n")
}

/// The functions call each other as a binary tree.
fn many_functions(count: usize) -> String {
    let function = |index| {
        let number = count - index;
        let children = [2 * number, 2 * number + 1].into_iter().filter(|&child| child <= count);
        let calls: String = children.map(|child| format!(" + f{child}(sum & 7)")).collect();
        format!(
            "int f{number}(int n) {{ int sum = {number}; \
             for (int i = 0; i < n; i++) sum += i * n ^ sum >> 3; return sum{calls}; }}"
        )
    };
    lines(count, function) + &main_with("x = f1(x);")
}

fn huge_function(count: usize) -> String {
    let stanza = |n| {
        format!(
            "int v{n} = x * {n} + cells[{cell}]; \
             if (v{n} & 4) x += v{earlier}; else x ^= v{n} >> 2; \
             for (int i = 0; i < (x & 7); i++) cells[i * 4] += v{n};",
            cell = n % 64,
            earlier = n / 2,
        )
    };
    main_with(&lines(count, stanza))
}

fn else_if_chain(count: usize) -> String {
    let arm = |n| format!("if (x == {}) x = cells[{}] * x + {n}; else", n * 3, n % 64);
    main_with(&format!("cells[x & 63] = x;\n{} x = 0;", lines(count, arm)))
}

fn huge_switch(count: usize) -> String {
    let case = |n: usize| {
        let ending = if n.is_multiple_of(3) { "" } else { "break;" };
        format!("case {}: x = x * {n} + cells[{}]++; {ending}", n + n / 100 * 1000, n % 64)
    };
    main_with(&format!("for (int i = 0; i < 9; i++) switch (x) {{\n{}}}", lines(count, case)))
}

fn huge_initializer(count: usize) -> String {
    let rows = lines(count, |n| format!("{{{n}, {n}.5, \"row {n}\", &table[{}].key}},", n / 2));
    let table = "struct { int key; double weight; const char *name; int *parent; } table[]";
    format!("{table} = {{\n{rows}}};\n") + &main_with("x = *table[x].parent + table[x].name[4];")
}
