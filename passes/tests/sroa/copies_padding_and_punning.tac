entry none
function @f(out: i64, x: f32, c: i32) -> i32 {
    slot $a size 8 align 4
    slot $b size 8 align 4
    fill_memory($a, 0, 8)
    f32[$a] = x
    u8[$a + 4] = c
    copy_memory($b, $a, 8)
    copy_memory(out, $b, 8)
    bits = i32[$b]
    small = i8[$b + 4]
    bits = bits + small
    return bits
}
