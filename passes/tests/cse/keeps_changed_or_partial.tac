import @rand() -> i32
function @f(p: i32, q: i32) {
    a = p + q
again:
    b = @rand()
    c = @rand()
    if b < c goto join
    d = p * q
join:
    e = p * q
    f = p + q
    p = c
    goto again
}
