// The product may wrap, so the test stays.
function @f(k: i32, scale: i32, skip: i32) -> i32 {
    var sum: i32
    if k < 0 goto out
again:
    t0 = k * scale
    sum = sum + t0
    if sum < 0 goto next
    k = k - skip
next:
    k = k + 1
    if k < 40 goto again
out:
    return sum
}
