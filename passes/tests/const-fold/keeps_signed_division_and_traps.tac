function @f(x: i32) {
    a = x / 8
    b = x % 8
    c = 1 / 0
    d = x / x
    e = 0 / x
}
