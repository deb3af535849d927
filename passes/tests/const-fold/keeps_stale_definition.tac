// On one path `x` changes after `t0` is computed.
function @f(x: i32, c: i32) -> i32 {
    t0 = x + 1
    if c == 0 goto join
    x = c
join:
    y = t0 + 2
    return y
}
