function @f(i: i32) -> i32 {
    if i == 0 goto other
    i = i * 3
    goto out
other:
    i = 5
out:
    return i
}
