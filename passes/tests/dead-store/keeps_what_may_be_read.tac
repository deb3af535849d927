entry none
import @show()
function @f(p: i64, q: i64) -> i32 {
    i32[p] = 1
    x = i32[q]
    i32[p] = 2
    @show()
    i32[p] = 3
    p = p + 4
    i32[p] = 4
    return x
}
