import @unused(i32)
global @orphan size 8 [0: @ping]
global @table size 8 [0: @kept]
function @ping() {
    @pong()
}
function @pong() {
    @unused(1)
    i64[@orphan] = 0
    @ping()
}
function @kept() {
}
function @main() -> i32 {
    f = i64[@table]
    @kept()
    return 0
}
