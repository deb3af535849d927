function @f(a: i64, row: i32, j: i32, n: i32) {
test:
    if j >= n goto out
    t0 = row + j
    t1 = sext t0
    t2 = a + t1
    u8[t2] = 0
    j = j + 1
    goto test
out:
}
