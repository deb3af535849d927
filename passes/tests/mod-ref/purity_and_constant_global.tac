global @limit size 4 = "\07"
global @count size 4
function @square(x: i32) -> i32 {
    y = x * x
    return y
}
function @ratio(x: i32) -> i32 {
    y = i32[@limit]
    y = y / x
    return y
}
function @peek() -> i32 {
    y = i32[@count]
    return y
}
function @main() -> i32 {
    i32[@count] = 1
    return 0
}
