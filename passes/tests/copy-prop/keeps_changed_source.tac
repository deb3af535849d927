function @f(a: i32, c: i32) -> i32 {
    b = a
    if c == 0 goto join
    a = 7
join:
    return b
}
