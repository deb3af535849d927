import @abs(i32) -> i32
import @toupper(i32) -> i32
function @apply(f: i64, x: i32, scale: i32, unused: i32) -> i32 {
    y = call f as (i32) -> i32 with (x)
    y = y * scale
    return y
}
function @main(n: i32) -> i32 {
    a = @apply(@abs, n, 3, n)
    b = @apply(@toupper, a, 3, 7)
    return b
}
