function @f(p: i64, x: i32, y: i32) {
    t0 = u8[p]
    a = t0 & 255
    b = zext t0
    t1 = sext x
    c = wrap t1
    t2 = sext y
    d = t1 < t2
    t3 = x << 24
    e = t3 >> 24
    t4 = sext8 y
    i8[p] = t4
}
