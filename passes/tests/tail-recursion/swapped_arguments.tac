entry none
function @gcd(a: i32, b: i32) -> i32 {
    if b == 0 goto done
    r = a % b
    g = @gcd(b, r)
    return g
done:
    return a
}
