function @f(n: i32, other: i32) -> i32 {
    state = 0
head:
    n = n - 1
    if n < 0 goto done
    switch state [0: first, 1: second] else third
first:
    state = 1
    goto head
second:
    if n > 9 goto stay
    state = other
    goto head
stay:
    n = n - 2
    goto head
third:
    state = 0
    goto head
done:
    return state
}
