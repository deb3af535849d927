function @f(a: i32, b: i32) -> i32 {
    if a < b goto less
    m = b
    goto join
less:
    m = a
join:
    if m >= 0 goto out
    m = 0 - m
out:
    return m
}
