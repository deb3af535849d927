// The address gets a follower, but only `i` can tell when the loop ends.
function @f(base: i64, i: i32) {
again:
    t0 = sext i
    t1 = t0 * 4
    t2 = base + t1
    i32[t2] = 0
    i = i + 1
    if i > 0 goto again
}
