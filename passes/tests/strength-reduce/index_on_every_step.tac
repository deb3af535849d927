// No test bounds `up`, but it cannot wrap without an invalid access. It is live afterwards.
global @keys size 48
function @f(up: i32, pivot: i32) -> i32 {
again:
    up = up + 1
    t0 = sext up
    t1 = t0 << 2
    t2 = @keys + t1
    t3 = i32[t2]
    if t3 < pivot goto again
    return up
}
