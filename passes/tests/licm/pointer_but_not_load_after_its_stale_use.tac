// On entry to `inner`, `p` is 4 bytes behind, so the first store writes what the load reads.
entry none
function @f(a: i64, n: i32) -> i32 {
    var p: i64, s: i32
outer:
    j = 0
    a = a + 4
inner:
    if p == 0 goto set
    i32[p + 4] = j
set:
    p = a + 8
    x = i32[p]
    s = s + x
    j = j + 1
    if j < n goto inner
    if s < 100 goto outer
    return s
}
