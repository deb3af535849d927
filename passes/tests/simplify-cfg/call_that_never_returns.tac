import @exit(i32)
function @f(n: i32) -> i32 {
    if n >= 0 goto fine
    @exit(1)
    n = 0
fine:
    return n
}
