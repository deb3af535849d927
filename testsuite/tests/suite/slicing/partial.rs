//! Slices of programs of which some files are not given.

use weir_compiler::Compiler;
use weir_testsuite::run;
use weir_vm::Builder;

use super::at;
use super::laws::{lines, slicer};

fn backward(text: &str, place: &str) -> Vec<u32> {
    lines(&slicer("a.c", text).backward(&at(place)).unwrap())
}

#[test]
fn what_is_not_given_may_use_its_arguments_and_what_it_defines() {
    let text = "extern int mode;\nvoid fill(int *);\nint get(void (*notify)(void)) {\n int a, b;\n \
                fill(&a);\n b = 2;\n notify();\n return a + mode;\n}\n";
    assert_eq!(backward(text, "8"), [5, 7, 8]);
}

#[test]
fn it_may_read_every_global_that_is_not_static_and_finds_its_names_in_the_program() {
    let text = "\
int limit, spare;
static int own;
int over(int), printf(const char *, ...);
int twice(int n) { return 2 * n; }
int main(void) {
    limit = 9;
    own = 1;
    printf(\"%d\", over(5));
}
";
    assert_eq!(backward(text, "8"), [4, 6, 8]);
    let program = slicer("a.c", text).backward(&at("8")).unwrap().program().remove(0).1;
    let other = "extern int limit, spare, twice(int);
                 int over(int n) { return twice(n) + limit + spare; }";
    let whole = Compiler::new().source("a.c", program).source("b.c", other);
    assert_eq!(run(&whole.compile().unwrap().module, Builder::new()).text(), "19");
}

#[test]
fn it_may_call_what_it_is_handed_and_no_other_static_function() {
    let text = "\
static int total;
void each(void (*)(int));
static void add(int n) { total += n; }
static void reset(void) { total = 0; }
int main(void) {
    each(add);
    int sum = total;
    reset();
    return sum;
}
";
    assert_eq!(backward(text, "9"), [3, 6, 7, 9]);
}

#[test]
fn without_a_main_the_functions_may_be_called_in_any_order_with_any_arguments() {
    let text = "static int count;\nvoid set(int n) { count = n; }\n\
                int get(int n) { return count + n; }\nint square(int n) { return n * n; }\n";
    assert_eq!(backward(text, "3"), [2, 3]);
}

#[test]
fn a_pointer_that_is_defined_elsewhere_may_lead_anywhere_that_it_can_name() {
    let text = "extern int *p;\nextern void (*hook)(void);\nint g;\nint main(void) {\n \
                *p = 1;\n hook();\n return g;\n}\n";
    assert_eq!(backward(text, "7"), [5, 6, 7]);
}

#[test]
fn it_may_use_the_state_of_the_library() {
    let text =
        "int rand(void);\nvoid other(void);\nint main(void) {\n other();\n return rand();\n}\n";
    assert_eq!(backward(text, "5"), [4, 5]);
}

#[test]
fn an_object_of_no_size_is_still_defined() {
    let text = "struct {} empty;\nextern int other;\nvoid *both[] = {&empty, &other};\n";
    assert_eq!(slicer("a.c", text).undefined(), ["other"]);
}
