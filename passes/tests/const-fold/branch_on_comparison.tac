function @f(a: i32, b: i32, x: f64) -> i32 {
    t0 = a < b
    t1 = x < 1.0
    if t0 == 0 goto out
    if t1 == 0 goto out
    return 1
out:
    return 0
}
