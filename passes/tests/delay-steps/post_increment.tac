function @f(p: i64, q: i64, n: i32) {
again:
    n = n - 1
    t0 = p
    p = p + 1
    u8[t0] = 0
    if n > 0 goto again
}
