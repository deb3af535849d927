entry none
function @f(p: i64, q: i64, v: i32) -> i32 {
    i32[p] = v
    i32[q] = 0
    a = i32[p]
    i32[p] = v
    v = v + 1
    b = i32[p]
    u8[q] = v
    c = i32[q]
    return c
}
