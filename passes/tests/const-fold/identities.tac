function @f(x: i32, y: i32, r: f64) {
    a = 0 + x
    b = x * 0
    c = x ^ x
    d = x * -1
    e = x % -1
    f = x ltu 0
    g = 3 < x
    t0 = x + y
    h = t0 - y
    t1 = x - 1
    i = t1 + 5
    t2 = x << 2
    j = t2 * 3
    t3 = neg y
    k = x - t3
    l = r / 4.0
}
