// Unless `is_valid`, `base` may be so large that a test of the follower would overflow.
function @f(base: i64, i: i32, n: i32, is_valid: i32) {
test:
    if i >= n goto out
    if is_valid == 0 goto next
    t0 = sext i
    t1 = t0 * 4
    t2 = base + t1
    i32[t2] = 0
next:
    i = i + 1
    goto test
out:
}
