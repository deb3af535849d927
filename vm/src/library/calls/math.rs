//! `math.h`.
//!
//! Most of Rust's own methods call the system's library, and so give its results to the last bit.
//! The `libm` crate supplies the functions that Rust lacks or only approximates. Those, and `cbrt`,
//! may differ from glibc's in the last bits.

use libm::Libm;

use super::Table;
use crate::library::bessel;
use crate::library::errno::Errno;
use crate::library::function::{Word, functions};
use crate::library::host::{Host, Trapping};
use crate::scalar::{Access, UnOp};

/// Makes two tables from rows that name a function for `double`, `long double` and `float`, and in
/// which `Real` stands for the type.
macro_rules! in_each_precision {
    ($(
        $double:ident $long:ident $float:ident $params:tt -> $output:ty $({ $($fields:tt)* })?
            = $body:expr;
    )*) => {[
        {
            type Real = f64;
            functions! { $($double | $long $params -> $output $({ $($fields)* })? = $body;)* }
        },
        {
            type Real = f32;
            functions! { $($float $params -> $output $({ $($fields)* })? = $body;)* }
        },
    ]};
}

pub(super) const IN_EACH_PRECISION: [Table; 2] = in_each_precision! {
    sin sinl sinf(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.sin());
    cos cosl cosf(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.cos());
    tan tanl tanf(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.tan());
    asin asinl asinf(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.asin());
    acos acosl acosf(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.acos());
    atan atanl atanf(_, x: Real) -> Real = x.atan();
    atan2 atan2l atan2f(_, y: Real, x: Real) -> Real = y.atan2(x);
    sinh sinhl sinhf(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.sinh());
    cosh coshl coshf(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.cosh());
    tanh tanhl tanhf(_, x: Real) -> Real = x.tanh();
    asinh asinhl asinhf(_, x: Real) -> Real = Libm::<Real>::asinh(x);
    acosh acoshl acoshf(host, x: Real) -> Real { errno: Sets } =
        checked(host, [x], Libm::<Real>::acosh(x));
    atanh atanhl atanhf(host, x: Real) -> Real { errno: Sets } =
        checked(host, [x], Libm::<Real>::atanh(x));

    exp expl expf(host, x: Real) -> Real { errno: Sets } = checked_nonzero(host, [x], x.exp());
    exp2 exp2l exp2f(host, x: Real) -> Real { errno: Sets } = checked_nonzero(host, [x], x.exp2());
    exp10 exp10l exp10f(host, x: Real) -> Real { errno: Sets } =
        checked_nonzero(host, [x], Real::powf(10.0, x));
    expm1 expm1l expm1f(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.exp_m1());
    log logl logf(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.ln());
    log2 log2l log2f(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.log2());
    log10 log10l log10f(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.log10());
    log1p log1pl log1pf(host, x: Real) -> Real { errno: Sets } = checked(host, [x], x.ln_1p());
    pow powl powf(host, x: Real, y: Real) -> Real { errno: Sets } =
        checked_nonzero(host, [x, y], x.powf(y));
    sqrt sqrtl sqrtf(host, x: Real) -> Real { errno: Sets, builtin: Some(Operation(UnOp::Sqrt)) } =
        checked(host, [x], x.sqrt());
    cbrt cbrtl cbrtf(_, x: Real) -> Real = x.cbrt();
    hypot hypotl hypotf(host, x: Real, y: Real) -> Real { errno: Sets } =
        checked(host, [x, y], x.hypot(y));

    erf erfl erff(_, x: Real) -> Real = Libm::<Real>::erf(x);
    erfc erfcl erfcf(host, x: Real) -> Real { errno: Sets } =
        checked_nonzero(host, [x], Libm::<Real>::erfc(x));
    lgamma lgammal lgammaf(host, x: Real) -> Real { errno: Sets } =
        checked(host, [x], Libm::<Real>::lgamma(x));
    tgamma tgammal tgammaf(host, x: Real) -> Real { errno: Sets } =
        checked_nonzero(host, [x], Libm::<Real>::tgamma(x));

    floor floorl floorf(_, x: Real) -> Real = x.floor();
    ceil ceill ceilf(_, x: Real) -> Real = x.ceil();
    trunc truncl truncf(_, x: Real) -> Real = x.trunc();
    round roundl roundf(_, x: Real) -> Real = x.round();
    rint rintl rintf(_, x: Real) -> Real = x.round_ties_even();
    nearbyint nearbyintl nearbyintf(_, x: Real) -> Real = x.round_ties_even();
    lround lroundl lroundf(_, x: Real) -> i64 = to_long(x.round());
    llround llroundl llroundf(_, x: Real) -> i64 = to_long(x.round());
    lrint lrintl lrintf(_, x: Real) -> i64 = to_long(x.round_ties_even());
    llrint llrintl llrintf(_, x: Real) -> i64 = to_long(x.round_ties_even());

    fmod fmodl fmodf(host, x: Real, y: Real) -> Real { errno: Sets } = checked(host, [x, y], x % y);
    remainder remainderl remainderf(host, x: Real, y: Real) -> Real { errno: Sets } =
        checked(host, [x, y], Libm::<Real>::remainder(x, y));
    remquo remquol remquof(host, x: Real, y: Real, to: Write) -> Trapping<Real> =
        store_second(host, to, Libm::<Real>::remquo(x, y));
    modf modfl modff(host, x: Real, to: Write) -> Trapping<Real> =
        store_second(host, to, Libm::<Real>::modf(x));
    frexp frexpl frexpf(host, x: Real, to: Write) -> Trapping<Real> =
        store_second(host, to, Libm::<Real>::frexp(x));
    ldexp ldexpl ldexpf(host, x: Real, n: i32) -> Real { errno: Sets } =
        checked_nonzero(host, [x], Libm::<Real>::scalbn(x, n));
    scalbn scalbnl scalbnf(host, x: Real, n: i32) -> Real { errno: Sets } =
        checked_nonzero(host, [x], Libm::<Real>::scalbn(x, n));
    scalbln scalblnl scalblnf(host, x: Real, n: i64) -> Real { errno: Sets } =
        checked_nonzero(host, [x], Libm::<Real>::scalbn(x, n.clamp(-9999, 9999) as i32));
    ilogb ilogbl ilogbf(_, x: Real) -> i32 = Libm::<Real>::ilogb(x);
    logb logbl logbf(_, x: Real) -> Real =
        if x == 0.0 || !x.is_finite() { x.abs().log2() } else { Libm::<Real>::ilogb(x) as Real };

    fabs fabsl fabsf(_, x: Real) -> Real { builtin: Some(Operation(UnOp::Abs)) } = x.abs();
    copysign copysignl copysignf(_, x: Real, y: Real) -> Real = x.copysign(y);
    fmax fmaxl fmaxf(_, x: Real, y: Real) -> Real = if x > y || y.is_nan() { x } else { y };
    fmin fminl fminf(_, x: Real, y: Real) -> Real = if x < y || y.is_nan() { x } else { y };
    fdim fdiml fdimf(host, x: Real, y: Real) -> Real { errno: Sets } =
        checked(host, [x, y], if x <= y { 0.0 } else { x - y });
    fma fmal fmaf(_, x: Real, y: Real, z: Real) -> Real = x.mul_add(y, z);
    nan nanl nanf(_, _tag: u64) -> Real = Real::NAN;
    nextafter nextafterl nextafterf(host, x: Real, y: Real) -> Real { errno: Sets } =
        checked(host, [x], Libm::<Real>::nextafter(x, y));
    nexttoward nexttowardl nexttowardf(host, x: Real, y: f64) -> Real { errno: Sets } =
        checked(host, [x], Libm::<Real>::nextafter(x, direction(x, y) as Real));
    sincos sincosl sincosf(host, x: Real, sine: Write, cosine: Write) -> Trapping<()> =
        store(host, sine, x.sin()).and_then(|()| store(host, cosine, x.cos()));
};

/// The Bessel functions of POSIX, which come in one precision. Those of any order can take long, so
/// they do not count as pure, which would let a pass call them on speculation.
pub(super) const EXTENSIONS: Table = functions! {
    j0(_, x: f64) -> f64 = libm::j0(x);
    j1(_, x: f64) -> f64 = libm::j1(x);
    jn(host, n: i32, x: f64) -> Trapping<f64> { states: &[Machine] } =
        bessel::jn(n, x, host.tab);
    y0(host, x: f64) -> f64 { errno: Sets } = checked(host, [x], libm::y0(x));
    y1(host, x: f64) -> f64 { errno: Sets } = checked(host, [x], libm::y1(x));
    yn(host, n: i32, x: f64) -> Trapping<f64> { states: &[Machine], errno: Sets } =
        bessel::yn(n, x, host.tab).map(|y| checked(host, [x], y));
};

/// Gives `result`, and sets `errno` if it is a NaN or an infinity that the inputs did not bring.
#[inline]
fn checked<R: Into<f64> + Copy, const N: usize>(host: &mut Host, inputs: [R; N], result: R) -> R {
    let (inputs, value): ([f64; N], f64) = (inputs.map(Into::into), result.into());
    if value.is_nan() && !inputs.iter().any(|input| input.is_nan()) {
        host.set_errno(Errno::EDOM);
    } else if value.is_infinite() && inputs.iter().all(|input| input.is_finite()) {
        host.set_errno(Errno::ERANGE);
    }
    result
}

/// Like [`checked`], for a function that finite, non-zero inputs take to zero only by underflow.
#[inline]
fn checked_nonzero<R: Into<f64> + Copy, const N: usize>(
    host: &mut Host,
    inputs: [R; N],
    result: R,
) -> R {
    if result.into() == 0.0
        && inputs.map(Into::into).iter().all(|&input: &f64| input.is_finite() && input != 0.0)
    {
        host.set_errno(Errno::ERANGE);
    }
    checked(host, inputs, result)
}

/// What does not fit becomes the least `long`, as on x86-64.
fn to_long(whole: impl Into<f64>) -> i64 {
    let whole = whole.into();
    if whole < -(i64::MIN as f64) { whole as i64 } else { i64::MIN }
}

/// A value that lies on the same side of `from` as `toward` does, in any precision.
fn direction(from: impl Into<f64>, toward: f64) -> f64 {
    let from = from.into();
    if from == toward { toward } else { (toward - from) * f64::INFINITY }
}

fn store<T: Word>(host: &mut Host, to: u64, value: T) -> Trapping<()> {
    host.memory.store(Access::of(T::TY), to, value.encode())
}

fn store_second<R, T: Word>(host: &mut Host, to: u64, (result, second): (R, T)) -> Trapping<R> {
    store(host, to, second).and(Ok(result))
}
