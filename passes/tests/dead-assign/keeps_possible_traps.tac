function @f(a: i32, b: i32) {
    c = b - 1
    d = a / c
    e = a remu 0
}
