function @f(a: i64, i: i32, n: i32) {
again:
    t0 = sext i
    t1 = a + t0
    u8[t1] = i
    i = i + 1
    if i < n goto again
}
