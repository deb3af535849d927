function @f(a: i32, b: i32) -> i32 {
    if a < b goto yes
    t0 = 0
    goto join
yes:
    t0 = 1
join:
    x = t0
    if x != 0 goto again
    return 7
again:
    a = a + x
    if a < b goto test else out
test:
    if b <= a goto out else again
out:
    return a
}
