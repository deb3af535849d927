entry none
function @f(p: i64, a: i32) {
    slot $local size 4 align 4
    i32[p] = a
    if a == 0 goto other
    i32[p] = 1
    return
other:
    i32[$local] = a
    i32[p] = 2
}
