constant @one size 4 align 1 = "one"
function @days(month: i32) -> i32 {
    switch month [1: long, 2: short, 4: long] else usual
long:
    n = 31
    goto done
short:
    n = 28
    goto done
usual:
    n = 30
done:
    return n
}
function @name(n: i64) -> i64 {
    switch n [0: none, 1: one, 2: ne] else other
none:
    return 0
one:
    return @one
ne:
    return (@one + 1)
other:
    trap abort
}
