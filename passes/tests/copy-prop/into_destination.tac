function @f(i: i32, n: i32) -> i32 {
again:
    t0 = i + 1
    i = t0
    t1 = @f(n, t0)
    t2 = t1
    n = t2
    if t0 < n goto again
    return i
}
