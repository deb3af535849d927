// Folded temporaries feed the next fold; a named variable is left to const-prop.
function @f() -> i32 {
    t0 = 2147483647 + 1
    t1 = t0 / -1
    x = t1 >> 60
    y = x + 1
    return y
}
