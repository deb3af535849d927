function @f(i: i32, n: i32) {
test:
    t0 = i * i
    if t0 >= n goto out
    @f(i, 0)
    i = i + 1
    goto test
out:
}
