function @f(x: i32) {
    a = x * 8
    b = x divu 8
    c = x remu 8
    t0 = x & 1023
    d = t0 / 8
    e = t0 % 8
}
