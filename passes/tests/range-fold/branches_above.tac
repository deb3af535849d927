function @f(x: i32, p: i64, q: i64) -> i32 {
    if x <= 10 goto out
    if x <= 5 goto out
    if p == 0 goto out
    i32[q] = 1
    if p == 0 goto out
    low = x & 3
    same = low & 255
    switch same [1: out, 3: out, 9: out] else last
last:
    return 1
out:
    return 0
}
