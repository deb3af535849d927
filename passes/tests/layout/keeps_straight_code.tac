function @f(i: i32) -> i32 {
    if i == 0 goto out
    i = i * 3
out:
    return i
}
