//! Calls of the C library: what it reads and writes through pointers, keeps, calls back, and leaves
//! in `errno`.

use crate::difftest::generate::Generator;
use crate::difftest::generate::scope::{Shape, Variable, WINDOW};
use crate::difftest::generate::types::{Range, Type};
use crate::difftest::generate::value::Value;

const STRTOL: &str = "long strtol(const char *, char **, int);";
const QSORT: &str =
    "void qsort(void *, unsigned long, unsigned long, int (*)(const void *, const void *));";
pub(super) const SSCANF: &str = "int sscanf(const char *, const char *, ...);";
pub(super) const SPRINTF: &str = "int sprintf(char *, const char *, ...);";

/// Calls that fail, with what they need, when `X` is a large negative number.
const FAILING_CALLS: &[(&str, &str)] = &[
    ("double log(double);", "log(X)"),
    ("double sqrt(double);", "sqrt(X)"),
    ("double exp(double);", "exp(-X)"),
    ("double acos(double);", "acos(X)"),
    ("double pow(double, double);", "pow(10, -X)"),
    ("double fmod(double, double);", "fmod(1, X - X)"),
    (STRTOL, "strtol(\"99999999999999999999\", 0, 10)"),
];

/// Takes a buffer of 32 characters that holds a number, a space and a word, in fewer than 16.
/// It leaves a string there.
type StringCall = fn(&mut Generator, &Variable);

const STRING_CALLS: &[StringCall] = &[
    Generator::measure,
    Generator::search,
    Generator::parse,
    Generator::print_into,
    Generator::scan,
    Generator::copy_string,
    Generator::duplicate,
];

impl Generator {
    pub(super) fn pure_library_call(&mut self, depth: usize) -> Value {
        let text = match self.random.below(3) {
            0 => format!("__builtin_labs({})", self.integer(depth).cast(Type::Int)),
            1 => format!("__builtin_strlen(\"literal\" + {})", self.integer(0).below(8).operand()),
            _ => {
                let round = self.random.pick(&["floor", "ceil", "trunc", "round"]);
                let number = self.integer(depth).cast(Type::Short).operand();
                format!("__builtin_{round}({number} / 4.0)")
            }
        };
        Value::primary(format!("(int){text}"), Type::Int, Type::Int.range())
    }

    pub(super) fn string_calls(&mut self) {
        let text = self.text_buffer();
        self.random.pick(STRING_CALLS)(self, &text);
        self.observe(&text.at(0));
        self.observe(&Value::unknown(format!("__builtin_strlen({})", text.name), Type::Long));
    }

    fn text_buffer(&mut self) -> Variable {
        let text = Variable::new(self.fresh("t"), Shape::Array(32), Type::SignedChar, true);
        let (t, number) = (&text.name, self.random.between(10, 99_999));
        self.line(format_args!("char {t}[32] = \"{number} word\";"));
        let digit = self.integer(0).below(8).operand();
        self.line(format_args!("{t}[1] = '0' + {digit};"));
        text
    }

    /// The same call before and after a store that changes its result.
    fn measure(&mut self, text: &Variable) {
        let t = &text.name;
        let call = self.random.pick(&[
            format!("__builtin_strlen({t})"),
            format!("__builtin_strspn({t}, \"0123456789\")"),
            format!("(__builtin_strcmp({t}, \"5\") > 0)"),
            format!("(__builtin_memcmp({t}, \"55\", 2) > 0)"),
        ]);
        self.repeat(2, |this, _| {
            this.observe(&Value::unknown(call, Type::UnsignedLong));
            this.line(format_args!("{t}[0] = 0;"));
        });
    }

    /// Writes through a pointer that the library has made into its argument.
    fn search(&mut self, text: &Variable) {
        let (t, p) = (&text.name, self.fresh("p"));
        let call = self.random.pick(&[
            format!("strchr({t}, ' ')"),
            format!("strrchr({t}, ' ')"),
            format!("strstr({t}, \" w\")"),
            format!("strpbrk({t}, \" \")"),
            format!("memchr({t}, ' ', 16)"),
        ]);
        self.line(format_args!("char *{p} = __builtin_{call};"));
        self.probe_within(text, &p);
    }

    /// `p` points into the text, behind its start.
    fn probe_within(&mut self, text: &Variable, p: &str) {
        let first = Value::unknown(format!("{p}[{} - {p}]", text.name), text.ty);
        self.probe(&text.at(0), &first);
        self.observe(&Value::unknown(format!("({p} - {})", text.name), Type::Long));
    }

    fn parse(&mut self, text: &Variable) {
        self.need(STRTOL);
        let end = self.fresh("p");
        self.line(format_args!("char *{end} = 0;"));
        let call = Value::unknown(format!("strtol({}, &{end}, 10)", text.name), Type::Long);
        match self.random.percent(50) {
            true => self.observe(&call),
            false => self.line(format_args!("{call};")),
        }
        self.probe_within(text, &end);
    }

    fn print_into(&mut self, text: &Variable) {
        let print = if self.random.percent(50) {
            self.need(SPRINTF);
            "sprintf".into()
        } else {
            self.helper("void", "char *to, const char *format, ...", |this| {
                this.line("__builtin_va_list list;");
                this.line("__builtin_va_start(list, format);");
                this.line("__builtin_vsnprintf(to, 32, format, list);");
                this.line("__builtin_va_end(list);");
            })
        };
        let (count, number) = (self.private(Type::Int, 0), self.integer(0).cast(Type::Int));
        let other = self.text_buffer().name;
        self.line(format_args!("{print}({}, \"%d%n%s\", {number}, &{count}, {other});", text.name));
        self.line(format_args!("{other}[1] = 0;"));
        self.observe(&count);
    }

    /// The second conversion fails, so its variable keeps its value.
    fn scan(&mut self, text: &Variable) {
        self.need(SSCANF);
        let [read, kept] = [1, 2].map(|number| self.private(Type::Int, number));
        self.line(format_args!("sscanf({}, \"%d %d\", &{read}, &{kept});", text.name));
        self.observe(&read);
        self.observe(&kept);
    }

    fn copy_string(&mut self, text: &Variable) {
        let (t, other, p) = (&text.name, self.text_buffer().name, self.fresh("p"));
        let call = self.random.pick(&[
            format!("strcpy({t}, {other})"),
            format!("strcat({t}, {other})"),
            format!("strncpy({t}, {other}, 3)"),
            format!("memcpy({t}, {other}, 16)"),
        ]);
        self.line(format_args!("char *{p} = __builtin_{call};"));
        self.line(format_args!("{other}[1] = 0;"));
        self.probe_within(text, &p);
    }

    /// The copy is of the text as it was, and is an object of its own.
    fn duplicate(&mut self, text: &Variable) {
        let copy = Variable { name: self.fresh("p"), ..text.clone() };
        self.line(format_args!("char *{} = __builtin_strdup({});", copy.name, text.name));
        self.probe(&text.at(1), &copy.at(1));
        self.line(format_args!("__builtin_free({});", copy.name));
    }

    /// Arithmetic that gives a second result through a pointer, and whose first may be unused.
    pub(super) fn second_result(&mut self) {
        let number = self.integer(0).cast(Type::Short).cast(Type::Double).operand();
        let (ty, function, rest) = self.random.pick(&[
            (Type::Int, "frexp", ""),
            (Type::Double, "modf", " / 8"),
            (Type::Int, "sadd_overflow", " > 0, 2147483647"),
        ]);
        let second = self.private(ty, 77);
        self.private(Type::Double, format_args!("__builtin_{function}({number}{rest}, &{second})"));
        self.observe(&second);
    }

    /// `raise` calls a function that it was not given, which reads and writes a global.
    pub(super) fn raise(&mut self) {
        self.need("#include <signal.h>");
        let global = self.reported_global();
        let handler = self.helper("void", "int number", |this| this.update_place(&global));
        self.line(format_args!("signal(SIGINT, {handler});"));
        self.assign(&global);
        self.line("raise(SIGINT);");
        self.observe(&global);
    }

    /// `strtok` writes through a pointer that it has kept from an earlier call.
    pub(super) fn tokens(&mut self) {
        self.need("char *strtok(char *, const char *);");
        let t = self.fresh("t");
        self.line(format_args!("char {t}[] = \"a b c d\";"));
        self.line(format_args!("strtok({t}, \" \");"));
        self.line(format_args!("{t}[3] = ',';"));
        self.line("strtok(0, \",\");");
        self.observe(&Value::unknown(format!("{t}[3]"), Type::SignedChar));
    }

    /// The comparison reads one global and writes another, in ways that no order of calls changes.
    pub(super) fn sort(&mut self) {
        self.need(QSORT);
        self.need("static int direction, has_compared;");
        let ty = self.random.pick(Type::INTEGERS);
        let compare = self.helper("int", "const void *p, const void *q", |this| {
            this.line(format_args!("{ty} a = *(const {ty} *)p, b = *(const {ty} *)q;"));
            this.line("has_compared = 1;");
            this.line("return ((a > b) - (a < b)) * direction;");
        });
        self.with_array(ty, |this, array| {
            (1..3).for_each(|index| this.assign(&array.at(index)));
            let direction = this.random.pick(&[1, -1]);
            this.line(format_args!("direction = {direction}, has_compared = 0;"));
            this.line(format_args!("qsort({}, {WINDOW}, sizeof({ty}), {compare});", array.name));
            this.line("direction = 0;");
            this.observe(&Value::primary("has_compared", Type::Int, Range::new(0, 1)));
            (0..2).for_each(|index| this.observe(&array.at(index)));
        });
    }

    /// A call whose result is unused, and one of the ways to see what it left in `errno`.
    pub(super) fn errno_after_call(&mut self) {
        let (declaration, call) = self.random.pick(FAILING_CALLS);
        self.need(declaration);
        let number = self.hidden(Type::Int, -1000);
        let call = call.replace('X', &number.to_string());
        if self.random.percent(40) {
            return self.read_errno(&call);
        }
        self.private(Type::Double, call);
        match self.random.below(5) {
            0 => {
                self.need("void perror(const char *);");
                self.line("perror(\"failed\");");
            }
            1 => {
                let format = self.fresh("t");
                self.line(format_args!("char {format}[] = \"%d%%\\n\";"));
                self.line(format_args!("{format}[3] = 'm' + zero;"));
                self.line(format_args!("printf({format}, 1);"));
            }
            2 => {
                let (format, test) = (self.fresh("p"), self.hidden_truth(true));
                self.line(format_args!("const char *{format} = {test} ? \"%m\\n\" : \"\";"));
                self.line(format_args!("printf({format}, 1);"));
            }
            _ => self.line("printf(\"%m\\n\");"),
        }
    }

    fn read_errno(&mut self, call: &str) {
        self.need("#include <errno.h>");
        let errno = match self.random.percent(30) {
            true => format!("{}()", self.helper("int", "void", |this| this.line("return errno;"))),
            false => "errno".into(),
        };
        self.repeat(2, |this, _| {
            this.line("errno = 0;");
            this.private(Type::Double, call);
            this.observe(&Value::unknown(errno, Type::Int));
        });
    }
}
