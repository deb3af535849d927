entry none
global @table size 400
global @count size 4
function @f(i: i64, v: i32) -> i32 {
    u8[@count] = v
    offset = i * 4
    p = @table + offset
    i32[p] = 0
    x = i8[@count]
    return x
}
