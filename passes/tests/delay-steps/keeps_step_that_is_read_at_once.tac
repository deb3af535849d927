function @f(p: i64) {
    p = p + 1
    u8[p] = 0
}
