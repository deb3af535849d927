function @f(x: i32) -> i32 {
    if x == 3 goto a
    if x == 1 goto b
    if x == 3 goto b
    if x != 7 goto more
    return 70
more:
    if x == 2 goto a
    return 0
a:
    return 30
b:
    return 10
}
