global @g size 8
import @any(i64)
function @f(p: i64, q: i64) {
    slot $shared size 4
    a = i32[p]
    f32[q] = 1.0
    b = i32[p]
    u8[p + 3] = 0
    c = i32[p]
    d = i32[@g + 4]
    fill_memory(@g, 0, q)
    e = i32[@g + 4]
    f = i32[$shared]
    @any($shared)
    g = i32[$shared]
}
