function @f(x: i32) -> i32 {
    i = 0
test:
    if i >= 2 goto out
    x = x * x
    i = i + 1
    goto test
out:
    return x
}
