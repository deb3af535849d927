function @leaf(k: i64) -> i64 {
    slot $triple size 24
    i64[$triple + 16] = k
    x = i64[$triple + 16]
    return x
}

function @main(k: i64) -> i32 {
    x = @leaf(k)
    y = call @main as (i64) -> i32 with (x)
    return y
}
