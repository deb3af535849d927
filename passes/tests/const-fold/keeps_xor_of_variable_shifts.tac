// With a count of zero this is 0, not `x`.
function @f(x: i32, n: i32) {
    t0 = x << n
    t1 = 32 - n
    t2 = x shru t1
    a = t0 ^ t2
}
