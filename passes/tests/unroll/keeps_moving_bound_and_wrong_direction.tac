function @f(i: i32, n: i32) {
first:
    n = n ^ i
    i = i + 1
    if i < n goto first
second:
    i = i + 1
    if i > 5 goto second
}
