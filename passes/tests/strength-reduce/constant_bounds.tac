function @f() -> i32 {
    sum = 0
    i = 0
test:
    if i >= 100 goto out
    t0 = i * 7
    sum = sum ^ t0
    i = i + 3
    goto test
out:
    return sum
}
