entry none
global @source size 200
function @f(out: i64, other: i64) -> i32 {
    slot $temporary size 200
    copy_memory($temporary, @source, 200)
    x = i32[$temporary + 196]
    copy_memory(out, ($temporary + 8), 100)
    fill_memory(other, 255, 40)
    y = i16[other + 38]
    copy_memory(out, other, 40)
    z = x + y
    return z
}
