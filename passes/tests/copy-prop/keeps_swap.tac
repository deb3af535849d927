function @f(a: i32, b: i32) {
again:
    t0 = a + b
    a = b
    b = t0
    goto again
}
