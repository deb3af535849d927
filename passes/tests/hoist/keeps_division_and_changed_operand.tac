import @report()
function @f(a: i32, b: i32) -> i32 {
    if a == 0 goto other
    x = a / b
    x = a * b
    return x
other:
    @report()
    y = a / b
    b = y
    y = a * b
    return y
}
