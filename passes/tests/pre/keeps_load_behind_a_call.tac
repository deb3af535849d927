import @check(i64)
function @f(p: i64, c: i32) -> i32 {
    if c == 0 goto join
    x = i32[p]
join:
    @check(p)
    y = i32[p]
    y = y + x
    return y
}
