function @f(a: i32, b: i32, c: i32) -> i32 {
    if a == 0 goto out
    zero = c
    c = c + 1
    @f(c, c, zero)
out:
    old = a
    a = a * b
    t0 = old + a
    t1 = t0 + zero
    return t1
}
