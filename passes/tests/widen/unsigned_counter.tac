function @f(a: i64, u: i32, n: i32) {
test:
    if u geu n goto out
    t0 = zext u
    t1 = a + t0
    u8[t1] = 0
    u = u + 1
    goto test
out:
}
