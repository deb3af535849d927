function @f(p: i64, b: i32) -> i32 {
    if p == 0 goto next
    m = i32[p]
next:
    if b == 0 goto out
    m = m / b
out:
    return m
}
