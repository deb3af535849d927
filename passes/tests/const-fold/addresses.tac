global @table size 64
function @f(p: i64) {
    slot $pair size 16
    t0 = p + 8
    t1 = t0 + 4
    a = i32[t1 + 4]
    t2 = $pair + 8
    i32[t2] = a
    t3 = @table + 40
    n = t3 - @table
}
