function @f(i: i32, n: i32, s: i32) -> i32 {
sums:
    s = s + i
    i = i + 1
    if i < n goto sums
chases:
    i = i + 2
    n = n + 1
    if i < n goto chases
recedes:
    i = i - 1
    if i < n goto recedes
    return s
}
