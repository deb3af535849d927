function @f(x: i32) -> i32 {
    if x > 0 goto b1 else b2
b1:
    state = 1
    goto b3
b2:
    state = 2
    goto b3
b3:
    switch state [1: b4] else b5
b4:
    return 5
b5:
    return 7
}
