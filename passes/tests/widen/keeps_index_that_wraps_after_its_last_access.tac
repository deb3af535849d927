function @f(base: i64, row: i32, j: i32, n: i32) -> i64 {
test:
    t0 = row + j
    last = sext t0
    if j >= n goto out
    t1 = base + last
    u8[t1] = 0
    j = j + 1
    goto test
out:
    return last
}
