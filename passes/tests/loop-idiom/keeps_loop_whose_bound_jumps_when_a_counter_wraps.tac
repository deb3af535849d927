// The bound stands still only until `up` or `down` wraps.
function @f(p: i64, up: i32, down: i32) {
again:
    u8[p] = 0
    p = p + 1
    up = up + 1
    down = down - 1
    t0 = sext up
    t1 = sext down
    t2 = t0 + t1
    if p < t2 goto again
}
