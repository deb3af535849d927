// The cycle of `guard` and `divide` has two entrances, so either may run first.
function @main(a: i32, d: i32, n: i32) -> i32 {
    var s: i32
again:
    if s > n goto divide
guard:
    if d == 0 goto done
divide:
    q = a / d
    s = s + q
    if s < 0 goto guard
    if s < 99 goto again
done:
    return s
}
