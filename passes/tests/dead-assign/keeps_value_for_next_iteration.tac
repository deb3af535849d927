function @f(p: i64, n: i32) {
    var last: i32
again:
    i32[p] = last
    last = n
    n = n - 1
    if n > 0 goto again
}
