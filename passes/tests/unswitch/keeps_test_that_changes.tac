function @f(p: i64, end: i64, up: i32) {
head:
    if up == 0 goto next
    up = i32[p]
next:
    p = p + 4
    if p ltu end goto head
    return
}
