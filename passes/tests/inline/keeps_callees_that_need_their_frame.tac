function @scratch(size: i64) -> i64 {
    p = stack_alloc(size)
    return p
}
function @mark(buffer: i64) -> i32 {
    r = set_jump(buffer)
    return r
}
function @fail() {
    trap abort
}
function @main() -> i32 {
    p = @scratch(200)
    r = @mark(p)
    @fail()
    return r
}
