//! Bessel functions of integer order, which take a step for each unit of it.
//!
//! `libm` cannot be stopped, so for high orders the recurrence `f(k+1) = 2k/x f(k) - f(k-1)` is
//! followed here, and each step is paid for as it is taken.

use super::host::Trapping;
use super::tab::Tab;

const HIGH_ORDER: u32 = 1 << 16;

pub(super) fn jn(order: i32, x: f64, tab: &Tab) -> Trapping<f64> {
    let n = order.unsigned_abs();
    if n < HIGH_ORDER {
        return tab.charge(n.into()).map(|()| libm::jn(order, x));
    }
    let value = match x.abs() {
        x if !x.is_finite() => libm::j0(x),
        // This is below (ex/2n)^n.
        x if x < f64::from(n / 2) => 0.0,
        x if x < f64::from(n) => downward(n, x, tab)?,
        x => upward(n, x, [libm::j0(x), libm::j1(x)], tab)?,
    };
    Ok(if n % 2 == 1 && (order < 0) != x.is_sign_negative() { -value } else { value })
}

pub(super) fn yn(order: i32, x: f64, tab: &Tab) -> Trapping<f64> {
    let n = order.unsigned_abs();
    if n < HIGH_ORDER {
        return tab.charge(n.into()).map(|()| libm::yn(order, x));
    }
    let value = upward(n, x, [libm::y0(x), libm::y1(x)], tab)?;
    Ok(if n % 2 == 1 && order < 0 { -value } else { value })
}

/// The function of order `n`, from those of orders 0 and 1.
fn upward(n: u32, x: f64, [mut lower, mut value]: [f64; 2], tab: &Tab) -> Trapping<f64> {
    for k in 1..n {
        if !value.is_finite() {
            break;
        }
        tab.charge(1)?;
        (lower, value) = (value, 2.0 * f64::from(k) / x * value - lower);
    }
    Ok(value)
}

/// Miller's method, for orders past `x`, where going upward is unstable: go down from any values
/// far enough above `n`, and scale the result so that orders 0 and 1 come out right.
fn downward(n: u32, x: f64, tab: &Tab) -> Trapping<f64> {
    const HUGE: f64 = 1e150;
    let start = n + 16 * f64::from(n).cbrt() as u32;
    let (mut higher, mut value, mut wanted) = (0.0, 1.0_f64, 0.0);
    for k in (1..=start).rev() {
        tab.charge(1)?;
        if k == n {
            wanted = value;
        }
        (higher, value) = (value, 2.0 * f64::from(k) / x * value - higher);
        if value.abs() > HUGE {
            [higher, value, wanted] = [higher, value, wanted].map(|it| it / HUGE);
        }
    }
    let (j0, j1) = (libm::j0(x), libm::j1(x));
    Ok(if j0.abs() > j1.abs() { wanted / value * j0 } else { wanted / higher * j1 })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::TrapKind;
    use crate::meter::Meter;

    #[test]
    fn high_orders_agree_with_libm() {
        let mut meter = Meter::new(None);
        let tab = Tab::open(&mut meter);
        for n in [70_000, 70_001, -70_001] {
            for x in [0.0, 3.0, 4e4, 68e3, 69_990.0, -69_990.0, 7e4, 1e6, f64::INFINITY, f64::NAN] {
                for (found, expected) in
                    [(jn(n, x, &tab), libm::jn(n, x)), (yn(n, x, &tab), libm::yn(n, x))]
                {
                    let found = found.unwrap();
                    let is_same = found == expected || found.is_nan() && expected.is_nan();
                    assert!(
                        is_same || (found / expected - 1.0).abs() < 1e-9,
                        "{n} {x}: {found} {expected}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_highest_order_stops_at_the_deadline_having_done_little() {
        for function in [jn, yn] {
            let mut meter = Meter::new(None);
            meter.start_clock(Some(Duration::ZERO));
            let stop = function(i32::MAX, 2e9, &Tab::open(&mut meter)).unwrap_err();
            assert_eq!(stop.trap_kind(), Some(TrapKind::Timeout));
            assert!(meter.spent() < 1 << 20);
        }
    }
}
