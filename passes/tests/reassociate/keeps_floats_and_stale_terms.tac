function @f(a: f64, b: f64, x: f64, c: i32, d: i32, i: i32) {
again:
    t0 = x + a
    x = t0 + b
    t1 = i + c
    i = i ^ 5
    t2 = t1 + d
    if t2 > 0 goto again
}
