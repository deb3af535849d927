function @f(i: i32, c: i32, m: i32) {
again:
    a = i * m
    m = a ^ 1
    b = c * 5
    t0 = c + 1
    c = t0 & 255
    d = i * i
    @f(a, b, d)
    i = i + 1
    goto again
}
