function @f(x: f64, y: f64) -> i32 {
    if x < y goto one
    if x >= y goto one
    return 0
one:
    return 1
}
