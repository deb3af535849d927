function @f(p: i64, state: i32) {
head:
    switch state [0: step, 1: done] else step
step:
    state = i32[p]
    p = p + 4
    goto head
done:
    return
}
