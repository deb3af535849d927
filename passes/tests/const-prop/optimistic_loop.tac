// `flag` starts as zero, and only code that depends on it could change it.
function @f(n: i32) -> i32 {
    var flag: i32
again:
    if flag == 0 goto next
    flag = n
next:
    n = n - 1
    if n > 0 goto again
    return flag
}
