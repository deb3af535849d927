entry none
function @sum(n: i32, x: f64) -> f64 {
    if n == 0 goto done
    m = n - 1
    r = @sum(m, x)
    s = r + x
    return s
done:
    return x
}
function @chain(n: i32, previous: i64) -> i32 {
    slot $link size 8 align 8
    if n == 0 goto done
    i64[$link] = previous
    m = n - 1
    r = @chain(m, $link)
    return r
done:
    return 0
}
function @endless(n: i32) -> i32 {
    r = @endless(n)
    return r
}
