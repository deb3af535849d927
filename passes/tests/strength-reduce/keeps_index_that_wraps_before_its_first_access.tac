// From `i` = INT_MAX, every access is to a negative index, and `base` may allow for that.
function @f(base: i64, i: i32, n: i32) {
again:
    i = i + 1
    t0 = sext i
    t1 = t0 * 4
    t2 = base + t1
    i32[t2] = n
    n = n - 1
    if n != 0 goto again
}
