function @f(a: i64, i: i32) {
    t0 = sext i
    t1 = t0 * 4
    t2 = a + t1
    t3 = i32[t2]
    t4 = t3 + 1
    i32[t2] = t4
}
