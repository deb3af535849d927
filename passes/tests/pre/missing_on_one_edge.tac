function @f(a: i32, b: i32) -> i32 {
    if a == 0 goto join
    x = a * b
join:
    y = a * b
    y = y + x
    return y
}
