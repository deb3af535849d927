global @total size 8 align 8
import @look()
function @aliased(p: i64, n: i32) {
head:
    i32[@total] = n
    n = i32[p]
    if n > 0 goto head
    return
}
function @seen(n: i32) {
head:
    i32[@total] = n
    @look()
    if n > 0 goto head
    return
}
function @overlapping(n: i32) {
head:
    i32[@total] = n
    n = u8[@total + 1]
    if n > 0 goto head
    return
}
function @unsure(p: i64, n: i32) {
head:
    if n <= 0 goto done
    i32[p] = n
    n = n - 1
    goto head
done:
    return
}
