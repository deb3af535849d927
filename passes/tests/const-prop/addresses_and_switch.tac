global @g size 16
function @f(n: i32) -> i32 {
    p = @g + 4
    if p == 0 goto none
    if n != 2 goto none
    switch n [1: none, 2: two] else none
two:
    x = i32[p]
    return x
none:
    return n
}
