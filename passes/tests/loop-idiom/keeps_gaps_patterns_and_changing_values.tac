entry none
function @gaps(p: i64, end: i64) {
again:
    u8[p] = 0
    p = p + 2
    if p ltu end goto again
}
function @pattern(p: i64, end: i64) {
again:
    i32[p] = 1
    p = p + 4
    if p ltu end goto again
}
function @counting(p: i64, i: i32) {
again:
    u8[p] = i
    p = p + 1
    i = i + 1
    if i < 100 goto again
}
function @until_zero(to: i64, from: i64) {
again:
    t0 = u8[from]
    u8[to] = t0
    to = to + 1
    from = from + 1
    if t0 != 0 goto again
}
