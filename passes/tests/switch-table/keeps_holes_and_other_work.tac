function @hole(x: i32) -> i32 {
    switch x [1: a, 2: b, 4: a] else other
a:
    return 1
b:
    return 2
other:
    return x
}
function @unlike(x: i32) -> i32 {
    switch x [1: a, 2: b, 3: a] else done
a:
    y = 1
    goto done
b:
    x = 2
done:
    z = x + y
    return z
}
