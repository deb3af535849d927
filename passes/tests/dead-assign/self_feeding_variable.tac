function @f(n: i32) -> i32 {
    count = 0
again:
    t0 = count + 1
    count = t0
    n = n - 1
    if n > 0 goto again
    return n
}
