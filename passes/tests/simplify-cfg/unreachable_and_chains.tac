function @f(n: i32) -> i32 {
    if 1 < 2 goto first
    n = 0
first:
    goto second
third:
    n = n * 2
    switch n [1: out, 2: out, 3: zero] else out
second:
    n = n + 1
    goto third
zero:
    n = 0
out:
    return n
}
