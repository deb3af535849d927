function @f(a: i32, b: i32) {
    i = a + 1
    @f(i, i)
    i = b
    if a == 0 goto join
    i = i + 2
join:
    a = 3
    @f(i, a)
}
