function @f(a: i32, b: i32) -> i32 {
    if a == 0 goto other
    x = a * b
    return x
other:
    y = a * b
    y = y + 1
    return y
}
