function @f(row: i32, j: i32, n: i32) -> i64 {
    var sum: i64
test:
    if j >= n goto out
    t0 = row + j
    t1 = sext t0
    sum = sum + t1
    j = j + 1
    goto test
out:
    return sum
}
