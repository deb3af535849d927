entry none
import @use(i64)
function @f(i: i64) -> i32 {
    slot $union size 8 align 8
    slot $array size 16 align 4
    slot $shared size 4 align 4
    i64[$union] = i
    high = i32[$union + 4]
    p = $array + i
    i32[p] = high
    i32[$shared] = 1
    @use($shared)
    return high
}
