function @f(a: i32) -> i32 {
    b = a
    c = b
    if c < 0 goto out
    a = c
    d = b + c
    return d
out:
    return c
}
