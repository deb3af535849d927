function @f(a: i32, b: i32, p: i64, n: i32) -> i32 {
again:
    if n <= 0 goto out
    t0 = a / b
    t1 = i32[p]
    n = n - t0
    n = n - t1
    goto again
out:
    return n
}
