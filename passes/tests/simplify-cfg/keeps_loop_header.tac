// The first test is known to hold, but the loop keeps its one entrance.
function @f() -> i32 {
    i = 0
test:
    if i >= 10 goto out
    i = i + 1
    goto test
out:
    return i
}
