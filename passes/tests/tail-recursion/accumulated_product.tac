entry none
function @factorial(n: i32) -> i32 {
    if n == 0 goto done
    m = n - 1
    r = @factorial(m)
    p = n * r
    return p
done:
    return 1
}
