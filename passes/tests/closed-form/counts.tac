function @f(i: i32, n: i32, s: i64, k: i64) -> i64 {
head:
    s = s - k
    i = i + 3
    if i <= n goto head
    return s
}
