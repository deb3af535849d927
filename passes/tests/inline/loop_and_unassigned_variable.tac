// `seen` is read before it is assigned, so every copy must zero it again.
function @step(x: i32) -> i32 {
    var seen: i32
    if x < 0 goto negative
    seen = seen + x
    return seen
negative:
    return 0
}
function @main(n: i32) -> i32 {
again:
    n = @step(n)
    if n > 5 goto again
    return n
}
