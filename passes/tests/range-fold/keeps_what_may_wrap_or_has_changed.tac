function @f(n: i32, x: i32, y: i32) -> i32 {
    i = 0
head:
    if i > n goto other
    if i < 0 goto out
    i = i + 1
    goto head
other:
    if x >= y goto out
    if x geu y goto out
    x = x + 1
    if x >= y goto out
    half = x / 2
    return half
out:
    return 0
}
