//! Parses amounts with units, such as `64M` and `1.5s`.

use std::time::Duration;

const SIZES: &[(&str, f64)] = &[
    ("b", 1.0),
    ("k kb kib", 1024.0),
    ("m mb mib", 1024.0 * 1024.0),
    ("g gb gib", 1024.0 * 1024.0 * 1024.0),
];
const COUNTS: &[(&str, f64)] = &[("k", 1e3), ("m", 1e6), ("g", 1e9)];
const TIMES: &[(&str, f64)] = &[("ms", 1e-3), ("s", 1.0), ("m min", 60.0), ("h", 3600.0)];

pub(super) fn size(text: &str) -> Result<u64, &'static str> {
    whole(text, SIZES).ok_or("expected a size such as 65536, 512K, 64M or 2G")
}

pub(super) fn count(text: &str) -> Result<u64, &'static str> {
    whole(text, COUNTS).ok_or("expected a count such as 5000, 1e9 or 200M")
}

/// A bare number is in seconds.
pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let duration =
        amount(text, TIMES).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a time such as 2, 1.5s, 200ms or 3m")
}

fn whole(text: &str, units: &[(&str, f64)]) -> Option<u64> {
    text.parse().ok().or_else(|| amount(text, units).map(|amount| amount as u64))
}

fn amount(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].to_lowercase();
    let factor = match unit.as_str() {
        "" => 1.0,
        _ => units.iter().find(|(names, _)| names.split(' ').any(|name| name == unit))?.1,
    };
    let amount = factor * number.trim().replace('_', "").parse::<f64>().ok()?;
    (amount >= 0.0 && amount.is_finite()).then_some(amount)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_scale_their_numbers() {
        assert_eq!(size("64M"), Ok(64 << 20));
        assert_eq!(size("1.5 KiB"), Ok(1536));
        assert_eq!(count("1e9"), Ok(1_000_000_000));
        assert_eq!(count("18446744073709551614"), Ok(u64::MAX - 1));
        assert_eq!(duration("250ms"), Ok(Duration::from_millis(250)));
        assert_eq!(duration("2"), Ok(Duration::from_secs(2)));
    }

    #[test]
    fn nonsense_is_refused() {
        for text in ["", "M", "-1", "12 parsecs", "inf", "1e999", "1.2.3"] {
            assert!(
                size(text).is_err() && count(text).is_err() && duration(text).is_err(),
                "{text}"
            );
        }
    }
}
