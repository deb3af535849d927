reads_arguments import @strlen(i64) -> i64
import @getchar() -> i32
function @f(p: i64, n: i32) {
    slot $text size 8
    a = i32[p]
    b = @strlen($text)
    c = @getchar()
    d = n / 2
}
