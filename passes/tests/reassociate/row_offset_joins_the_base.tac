function @f(a: i64, row: i64, j: i64) {
again:
    t0 = j + row
    t1 = t0 * 8
    t2 = a + t1
    i64[t2] = 0
    j = j - 1
    if j > 0 goto again
}
