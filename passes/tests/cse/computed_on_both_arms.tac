function @f(p: i32, q: i32) -> i32 {
    if p < q goto other
    a = p * q
    goto join
other:
    b = p * q
join:
    c = p * q
    return c
}
