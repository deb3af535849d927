entry none
global @cell size 8
global @flag size 1
import @abs(i32) -> i32
import @show(i32, f64)

function @set() {
    i32[@cell] = 1
    i32[@cell] = 2
}

function @all(a: i32, d: f64) -> i32 {
    folded = 9 - 2
    shifted = a * 16
    half = d / 2.0
    minus = neg shifted
    plus = neg minus
    chosen = a ? plus : plus
    @set()
    stored = i32[@cell]
    size = @abs(chosen)
    bit = u8[@flag]
    @show(folded, half)
again:
    product = a * 3
    @show(product, half)
    a = 1 + a
    if a > 9 goto again
    total = stored + size
    total = total + bit
    result = total
    return result
}
