function @f(a: i64, n: i32) {
    i = 0
test:
    if i >= n goto out
    t0 = sext i
    t1 = t0 * 4
    t2 = a + t1
    i32[t2] = 0
    t3 = i + 1
    i = t3
    goto test
out:
}
