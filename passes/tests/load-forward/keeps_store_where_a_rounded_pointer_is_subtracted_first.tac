entry none
global @result size 64
function @f(out: i64, n: i64) -> i32 {
    slot $buffer size 64
    units = $buffer divu n
    rounded = units * n
    before = out - rounded
    p = before + $buffer
    i32[@result] = 1
    i32[p] = 2
    x = i32[@result]
    return x
}
