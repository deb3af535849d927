function @leaf(k: i64) -> i32 {
    slot $buffer size 64
    p = $buffer + k
    u8[p] = 1
    x = u8[p]
    return x
}

function @main(k: i64) -> i32 {
    x = @leaf(k)
    y = call @main as (i64) -> i32 with (k)
    return x
}
