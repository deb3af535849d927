function @f(a: i64, i: i32, n: i32, u: i32) -> i64 {
    var sum: i64
test:
    if i > n goto out
    t0 = sext i
    t1 = t0 * 3
    sum = sum + t1
    t2 = zext u
    t3 = t2 * 3
    sum = sum + t3
    if sum != 0 goto next
    t4 = sext i
    t5 = t4 * 4
    t6 = a + t5
    i32[t6] = 0
next:
    i = i + 1
    u = u + 1
    goto test
out:
    return sum
}
