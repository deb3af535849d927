entry none
import @any()
function @f(p: i64, q: i64) -> i32 {
    slot $temporary size 40
    copy_memory($temporary, p, 40)
    i32[q] = 0
    a = i32[$temporary]
    copy_memory($temporary, p, 40)
    p = p + 4
    b = i32[$temporary]
    copy_memory($temporary, ($temporary + 4), 36)
    c = i32[$temporary]
    fill_memory(q, 0, 40)
    d = i32[q + 37]
    e = i32[q - 1]
    @any()
    f = i32[q]
    return f
}
