function @walk(n: i32, base: i32) -> i32 {
again:
    n = n / base
    if n > 1000 goto again
    if n == 0 goto done
    n = @walk(n, base)
done:
    return n
}
function @main(n: i32) -> i32 {
    a = @walk(n, 10)
    b = @walk(a, n)
    return b
}
