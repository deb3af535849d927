global @g size 4
function @f(a: i32, b: i32, p: i64, n: i32) -> i32 {
again:
    t0 = a * b
    t1 = t0 + 7
    t2 = i32[p]
    n = n - t1
    if n < t2 goto out
    t3 = i32[@g]
    n = n - t3
    goto again
out:
    return n
}
