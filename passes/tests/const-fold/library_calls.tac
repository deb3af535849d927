entry none
pure import @atan(f64) -> f64
reads_arguments import @strlen(i64) -> i64
constant @text size 6 = "hello"
function @f() {
    a = @atan(0.0)
    b = @strlen((@text + 1))
}
