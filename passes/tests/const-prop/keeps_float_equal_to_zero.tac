// It may be -0.0.
function @f(x: f64) -> f64 {
    if x != 0.0 goto other
    return x
other:
    return 1.0
}
