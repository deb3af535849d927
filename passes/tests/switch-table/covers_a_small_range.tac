function @f(x: i32) -> i32 {
    low = x & 3
    switch low [0: b1, 1: b2, 2: b1] else b3
b1:
    return 5
b2:
    return 6
b3:
    return 7
}
