function @f(x: i32, w: i64, n: i32) {
    t0 = x << 5
    t1 = x shru 27
    a = t0 ^ t1
    t2 = sext n
    t3 = w shru t2
    t4 = 64 - n
    t5 = sext t4
    t6 = w << t5
    b = t3 | t6
}
