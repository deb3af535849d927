import @fill(i64)
global @buffer size 4
global @table size 8 [0: @write]
function @write(p: i64) {
    i32[p] = 1
}
function @main() -> i32 {
    @fill(@buffer)
    @fill(@table)
    f = i64[@table]
    call f as (i64) with (@buffer)
    return 0
}
