function @f(x: i32) -> i32 {
again:
    next = x + 1
    if next > 100 goto out
    x = next
    goto again
out:
    return next
}
