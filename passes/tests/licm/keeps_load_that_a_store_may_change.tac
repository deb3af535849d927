function @f(p: i64, q: i64, n: i32) {
again:
    t0 = i32[p]
    t1 = t0 + 1
    u8[q] = t1
    n = n - 1
    if n > 0 goto again
}
