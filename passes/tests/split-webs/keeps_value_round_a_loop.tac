function @f(n: i32) -> i32 {
again:
    if n == 0 goto skip
    last = n
    goto next
skip:
    last = last + 1
next:
    n = n - 1
    if n != -5 goto again
    return last
}
