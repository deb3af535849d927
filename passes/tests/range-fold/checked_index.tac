function @f(n: i32) -> i32 {
    i = 0
    s = 0
head:
    if i >= n goto done
    if i < 0 goto fail
    if i >= n goto fail
    r = i % 8
    s = s + r
    i = i + 1
    goto head
fail:
    trap abort
done:
    return s
}
