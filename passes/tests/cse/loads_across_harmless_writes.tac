global @g size 4
global @h size 4
import @any()
pure import @cos(f64) -> f64
function @f(p: i64, x: f64) {
    slot $private size 4
    a = i32[@g]
    i32[@h] = 1
    b = i32[@g]
    c = i32[p + 4]
    i32[p] = 1
    i32[$private] = 1
    y = @cos(x)
    d = i32[p + 4]
    e = i32[$private]
    @any()
    f = i32[$private]
    z = @cos(x)
}
