function @f(c: i32) -> i32 {
    x = 1
    if c < 0 goto join
    x = 2
join:
    y = 1 / 0
    return x
}
