entry none
function @f(heap: i64, n: i64, is_small: i32) -> i32 {
    slot $buffer size 16
    units = heap divu n
    p = units * n
    if is_small == 0 goto use
    p = $buffer
use:
    i32[heap] = 1
    i32[p] = 2
    x = i32[heap]
    return x
}
