function @f(n: i32) -> i32 {
    x = 4
    if x <= 9 goto join
    x = n
join:
    y = x + 1
    return y
}
