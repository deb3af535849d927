function @f(a: i64, k: i64) {
    p = a + k
    x = i32[p]
    k = k + 4
    i32[p] = x
    q = a + k
    i64[q] = q
}
