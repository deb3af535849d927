global @total size 4 align 4
function @sum(n: i32) {
head:
    if n <= 0 goto done
    if n == 77 goto done
    old = i32[@total]
    new = old + n
    i32[@total] = new
    n = n - 1
    goto head
done:
    return
}
function @count(p: i64, n: i32) {
head:
    old = u8[p + 4]
    new = old + 1
    u8[p + 4] = new
    n = n - 1
    if n > 0 goto head
    return
}
