function @f(i: i32, n: i32) {
again:
    if i == 7 goto out
    i = i + 1
    if i < n goto again
out:
}
