entry none
global @a size 64
global @b size 64
function @f(base: i64) -> i32 {
    x = i32[@b]
    distance = @b - base
    p = @a + distance
    i32[p] = 1
    y = i32[@b]
    return y
}
