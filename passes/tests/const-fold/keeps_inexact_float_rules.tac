function @f(x: f64) {
    a = x + 0.0
    b = x * 0.0
    c = x - x
    d = x == x
    e = x / 3.0
    f = a + 1.0
}
