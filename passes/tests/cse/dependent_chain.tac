function @f(base: i64, i: i32) -> i32 {
    t0 = sext i
    t1 = t0 * 4
    t2 = base + t1
    a = i32[t2]
    if a < 0 goto out
    t3 = sext i
    t4 = t3 * 4
    t5 = t4 + base
    b = i32[t5]
    return b
out:
    return 0
}
