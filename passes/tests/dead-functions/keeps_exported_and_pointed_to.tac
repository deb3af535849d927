global @table size 8 [0: @handler]
function @handler() {
}
export function @api() -> i64 {
    return @table
}
function @main() -> i32 {
    return 0
}
