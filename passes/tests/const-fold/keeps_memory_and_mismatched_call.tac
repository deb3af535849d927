global @variable size 4 = "\01"
constant @pointers size 8 [0: @f]
function @f(n: i32) {
    a = i32[@variable]
    b = i32[@pointers + 4]
    c = i32[@pointers + 8]
    call @f as (i64) with (0)
}
