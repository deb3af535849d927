function @f(base: i64, i: i32) -> i64 {
again:
    t0 = sext i
    t1 = base + t0
    u8[t1] = 0
    i = i + 1
    t2 = sext i
    last = t2 * 8
    if i > 0 goto again
    return last
}
