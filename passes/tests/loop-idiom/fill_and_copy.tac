entry none
function @clear(a: i64, i: i32, n: i32) -> i32 {
again:
    t0 = sext i
    t1 = t0 * 4
    t2 = a + t1
    i32[t2] = 0
    i = i + 1
    if i < n goto again
    return i
}
function @copy(to: i64, from: i64, end: i64) {
again:
    t0 = i64[from]
    i64[to] = t0
    to = to + 8
    from = from + 8
    if from != end goto again
}
