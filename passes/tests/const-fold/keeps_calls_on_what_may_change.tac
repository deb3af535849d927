entry none
import @log(f64) -> f64
reads_arguments import @strlen(i64) -> i64
global @text size 6 = "hello"
constant @unended size 2 = "ab"
function @f() {
    a = @log(0.0)
    b = @strlen(@text)
    c = @strlen(@unended)
}
