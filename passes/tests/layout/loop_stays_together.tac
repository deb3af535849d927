function @f(i: i32) -> i32 {
again:
    if i != 7 goto step
    return 0
step:
    i = i + 1
    if i < 100 goto again
    return 1
}
