function @f(x: i32) -> i32 {
    i = 0
test:
    if i >= 1000 goto out
    x = x * x
    i = i + 1
    goto test
out:
    return x
}
