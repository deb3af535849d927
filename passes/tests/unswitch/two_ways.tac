function @f(p: i64, end: i64, up: i32) {
head:
    x = i32[p]
    if up == 0 goto down
    x = x + 1
    goto next
down:
    x = x - 1
next:
    i32[p] = x
    p = p + 4
    if p ltu end goto head
    return
}
