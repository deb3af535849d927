//! `math.h`.
//!
//! Most of Rust's own methods call the system's library, and so give its results to the last bit.
//! The `libm` crate supplies the functions that Rust lacks or only approximates. Those, and `cbrt`,
//! may differ from glibc's in the last bits.

use libm::Libm;

use super::Table;
use crate::library::errno::Errno;
use crate::library::function::{Word, functions};
use crate::library::host::{Host, Trapping};
use crate::scalar::Access;

/// Makes two tables from rows that name a function for `double`, `long double` and `float`, and in
/// which `Real` stands for the type.
macro_rules! in_each_precision {
    ($(
        $purity:ident $double:ident $long:ident $float:ident $params:tt -> $output:ty = $body:expr;
    )*) => {[
        {
            type Real = f64;
            functions! { $($purity $double | $long $params -> $output = $body;)* }
        },
        {
            type Real = f32;
            functions! { $($purity $float $params -> $output = $body;)* }
        },
    ]};
}

pub(super) const IN_EACH_PRECISION: [Table; 2] = in_each_precision! {
    PureExceptErrno sin sinl sinf(host, x: Real) -> Real = checked(host, [x], x.sin());
    PureExceptErrno cos cosl cosf(host, x: Real) -> Real = checked(host, [x], x.cos());
    PureExceptErrno tan tanl tanf(host, x: Real) -> Real = checked(host, [x], x.tan());
    PureExceptErrno asin asinl asinf(host, x: Real) -> Real = checked(host, [x], x.asin());
    PureExceptErrno acos acosl acosf(host, x: Real) -> Real = checked(host, [x], x.acos());
    Pure atan atanl atanf(_, x: Real) -> Real = x.atan();
    Pure atan2 atan2l atan2f(_, y: Real, x: Real) -> Real = y.atan2(x);
    PureExceptErrno sinh sinhl sinhf(host, x: Real) -> Real = checked(host, [x], x.sinh());
    PureExceptErrno cosh coshl coshf(host, x: Real) -> Real = checked(host, [x], x.cosh());
    Pure tanh tanhl tanhf(_, x: Real) -> Real = x.tanh();
    Pure asinh asinhl asinhf(_, x: Real) -> Real = Libm::<Real>::asinh(x);
    PureExceptErrno acosh acoshl acoshf(host, x: Real) -> Real =
        checked(host, [x], Libm::<Real>::acosh(x));
    PureExceptErrno atanh atanhl atanhf(host, x: Real) -> Real =
        checked(host, [x], Libm::<Real>::atanh(x));

    PureExceptErrno exp expl expf(host, x: Real) -> Real = checked_nonzero(host, [x], x.exp());
    PureExceptErrno exp2 exp2l exp2f(host, x: Real) -> Real = checked_nonzero(host, [x], x.exp2());
    PureExceptErrno exp10 exp10l exp10f(host, x: Real) -> Real =
        checked_nonzero(host, [x], Real::powf(10.0, x));
    PureExceptErrno expm1 expm1l expm1f(host, x: Real) -> Real = checked(host, [x], x.exp_m1());
    PureExceptErrno log logl logf(host, x: Real) -> Real = checked(host, [x], x.ln());
    PureExceptErrno log2 log2l log2f(host, x: Real) -> Real = checked(host, [x], x.log2());
    PureExceptErrno log10 log10l log10f(host, x: Real) -> Real = checked(host, [x], x.log10());
    PureExceptErrno log1p log1pl log1pf(host, x: Real) -> Real = checked(host, [x], x.ln_1p());
    PureExceptErrno pow powl powf(host, x: Real, y: Real) -> Real =
        checked_nonzero(host, [x, y], x.powf(y));
    PureExceptErrno sqrt sqrtl sqrtf(host, x: Real) -> Real = checked(host, [x], x.sqrt());
    Pure cbrt cbrtl cbrtf(_, x: Real) -> Real = x.cbrt();
    PureExceptErrno hypot hypotl hypotf(host, x: Real, y: Real) -> Real =
        checked(host, [x, y], x.hypot(y));

    Pure erf erfl erff(_, x: Real) -> Real = Libm::<Real>::erf(x);
    PureExceptErrno erfc erfcl erfcf(host, x: Real) -> Real =
        checked_nonzero(host, [x], Libm::<Real>::erfc(x));
    PureExceptErrno lgamma lgammal lgammaf(host, x: Real) -> Real =
        checked(host, [x], Libm::<Real>::lgamma(x));
    PureExceptErrno tgamma tgammal tgammaf(host, x: Real) -> Real =
        checked_nonzero(host, [x], Libm::<Real>::tgamma(x));

    Pure floor floorl floorf(_, x: Real) -> Real = x.floor();
    Pure ceil ceill ceilf(_, x: Real) -> Real = x.ceil();
    Pure trunc truncl truncf(_, x: Real) -> Real = x.trunc();
    Pure round roundl roundf(_, x: Real) -> Real = x.round();
    Pure rint rintl rintf(_, x: Real) -> Real = x.round_ties_even();
    Pure nearbyint nearbyintl nearbyintf(_, x: Real) -> Real = x.round_ties_even();
    Pure lround lroundl lroundf(_, x: Real) -> i64 = to_long(x.round());
    Pure llround llroundl llroundf(_, x: Real) -> i64 = to_long(x.round());
    Pure lrint lrintl lrintf(_, x: Real) -> i64 = to_long(x.round_ties_even());
    Pure llrint llrintl llrintf(_, x: Real) -> i64 = to_long(x.round_ties_even());

    PureExceptErrno fmod fmodl fmodf(host, x: Real, y: Real) -> Real = checked(host, [x, y], x % y);
    PureExceptErrno remainder remainderl remainderf(host, x: Real, y: Real) -> Real =
        checked(host, [x, y], Libm::<Real>::remainder(x, y));
    Any remquo remquol remquof(host, x: Real, y: Real, to: u64) -> Trapping<Real> =
        store_second(host, to, Libm::<Real>::remquo(x, y));
    Any modf modfl modff(host, x: Real, to: u64) -> Trapping<Real> =
        store_second(host, to, Libm::<Real>::modf(x));
    Any frexp frexpl frexpf(host, x: Real, to: u64) -> Trapping<Real> =
        store_second(host, to, Libm::<Real>::frexp(x));
    PureExceptErrno ldexp ldexpl ldexpf(host, x: Real, n: i32) -> Real =
        checked_nonzero(host, [x], Libm::<Real>::scalbn(x, n));
    PureExceptErrno scalbn scalbnl scalbnf(host, x: Real, n: i32) -> Real =
        checked_nonzero(host, [x], Libm::<Real>::scalbn(x, n));
    PureExceptErrno scalbln scalblnl scalblnf(host, x: Real, n: i64) -> Real =
        checked_nonzero(host, [x], Libm::<Real>::scalbn(x, n.clamp(-9999, 9999) as i32));
    Pure ilogb ilogbl ilogbf(_, x: Real) -> i32 = Libm::<Real>::ilogb(x);
    Pure logb logbl logbf(_, x: Real) -> Real =
        if x == 0.0 || !x.is_finite() { x.abs().log2() } else { Libm::<Real>::ilogb(x) as Real };

    Pure fabs fabsl fabsf(_, x: Real) -> Real = x.abs();
    Pure copysign copysignl copysignf(_, x: Real, y: Real) -> Real = x.copysign(y);
    Pure fmax fmaxl fmaxf(_, x: Real, y: Real) -> Real = if x > y || y.is_nan() { x } else { y };
    Pure fmin fminl fminf(_, x: Real, y: Real) -> Real = if x < y || y.is_nan() { x } else { y };
    PureExceptErrno fdim fdiml fdimf(host, x: Real, y: Real) -> Real =
        checked(host, [x, y], if x <= y { 0.0 } else { x - y });
    Pure fma fmal fmaf(_, x: Real, y: Real, z: Real) -> Real = x.mul_add(y, z);
    Pure nan nanl nanf(_, _tag: u64) -> Real = Real::NAN;
    PureExceptErrno nextafter nextafterl nextafterf(host, x: Real, y: Real) -> Real =
        checked(host, [x], Libm::<Real>::nextafter(x, y));
    PureExceptErrno nexttoward nexttowardl nexttowardf(host, x: Real, y: f64) -> Real =
        checked(host, [x], Libm::<Real>::nextafter(x, direction(x, y) as Real));
    Any sincos sincosl sincosf(host, x: Real, sine: u64, cosine: u64) -> Trapping<()> =
        store(host, sine, x.sin()).and_then(|()| store(host, cosine, x.cos()));
};

/// The Bessel functions of POSIX, which come in one precision.
pub(super) const EXTENSIONS: Table = functions! {
    Pure j0(_, x: f64) -> f64 = libm::j0(x);
    Pure j1(_, x: f64) -> f64 = libm::j1(x);
    Any jn(host, n: i32, x: f64) -> Trapping<f64> = charge_order(host, n).map(|()| libm::jn(n, x));
    PureExceptErrno y0(host, x: f64) -> f64 = checked(host, [x], libm::y0(x));
    PureExceptErrno y1(host, x: f64) -> f64 = checked(host, [x], libm::y1(x));
    Any yn(host, n: i32, x: f64) -> Trapping<f64> =
        charge_order(host, n).map(|()| checked(host, [x], libm::yn(n, x)));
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

/// A Bessel function takes one step for each unit of its order.
fn charge_order(host: &mut Host, order: i32) -> Trapping<()> {
    host.meter.charge(order.unsigned_abs().into())
}
