function @f(x: i32, y: i32) -> i32 {
    if x == 1 goto out
    if x == 2 goto out
    x = x + y
    if x == 3 goto out
    if x == 4 goto out
    if y == 5 goto out
    if y == 1000 goto out
    if y == 2000 goto out
    if y == 3000 goto out
    return 1
out:
    return 0
}
