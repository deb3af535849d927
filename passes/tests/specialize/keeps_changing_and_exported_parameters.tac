function @count(n: i32) -> i32 {
    if n == 0 goto done
    m = n - 1
    r = @count(m)
    return r
done:
    return 0
}
export function @double(x: i32) -> i32 {
    y = x + x
    return y
}
function @main() -> i32 {
    a = @count(5)
    b = @double(2)
    return b
}
