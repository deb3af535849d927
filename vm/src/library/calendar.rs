//! Dates in the Gregorian calendar, in UTC, and their formatting by `strftime`.

use super::buffer::Buffer;
use super::host::Trapping;
use super::text::directive::Format;

const SECONDS_PER_DAY: i64 = 86_400;
/// The year that `tm_year` counts from.
const BASE_YEAR: i64 = 1900;
const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
];

/// The fields of a `struct tm`, by their place in it in units of an `int`.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Second,
    Minute,
    Hour,
    Day,
    Month,
    Year,
    Weekday,
    DayOfYear,
    /// `tm_isdst`: positive in summer time, and negative if that is unknown.
    Daylight,
    /// `tm_gmtoff`: the seconds east of UTC.
    ZoneOffset = 10,
}

/// A `struct tm`. It is read field by field, since programs set only those that matter.
pub(super) type Time<'a> = &'a dyn Fn(Field) -> i64;

/// The days from 1970 to the start of a month, which counts from 0 and may lie outside the year.
fn days_until(year: i64, month: i64) -> i64 {
    const BEFORE_MONTH: [i64; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
    let leap_days_through =
        |year: i64| year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    let (year, month) = (year + month.div_euclid(12), month.rem_euclid(12));
    let leap_days = leap_days_through(year - i64::from(month < 2)) - leap_days_through(1969);
    (year - 1970) * 365 + leap_days + BEFORE_MONTH[month as usize]
}

/// The seconds since 1970. A field may be out of its range, and carries into the next.
pub(super) fn to_seconds(time: Time) -> i64 {
    let days = days_until(BASE_YEAR + time(Field::Year), time(Field::Month)) + time(Field::Day) - 1;
    days * SECONDS_PER_DAY
        + time(Field::Hour) * 3600
        + time(Field::Minute) * 60
        + time(Field::Second)
}

/// The same for a local time. UTC has no summer time, so one that claims it is an hour ahead.
pub(super) fn local_to_seconds(time: Time) -> i64 {
    to_seconds(time) - if time(Field::Daylight) > 0 { 3600 } else { 0 }
}

/// The [`Field`]s of the date and time at some seconds since 1970, unless the year is too large.
pub(super) fn from_seconds(seconds: i64) -> Option<[i32; 8]> {
    const DAYS_IN_400_YEARS: i64 = 146_097;
    let (days, second) = (seconds.div_euclid(SECONDS_PER_DAY), seconds.rem_euclid(SECONDS_PER_DAY));
    let estimate = 1970 + (days * 400).div_euclid(DAYS_IN_400_YEARS);
    let year = (estimate - 1..=estimate + 1).rfind(|&year| days_until(year, 0) <= days)?;
    let month = (0..12).rfind(|&month| days_until(year, month) <= days)?;
    let day = days - days_until(year, month) + 1;
    let (weekday, day_of_year) = ((days + 4).rem_euclid(7), days - days_until(year, 0));
    let year = i32::try_from(year - BASE_YEAR).ok()?.into();
    let (hour, minute, second) = (second / 3600, second / 60 % 60, second % 60);
    Some([second, minute, hour, day, month, year, weekday, day_of_year].map(|it| it as i32))
}

/// The year and week by ISO 8601: a week belongs to the year of its Thursday.
fn iso_week(time: Time) -> (i64, i64) {
    let year = BASE_YEAR + time(Field::Year);
    let since_monday = (time(Field::Weekday) + 6).rem_euclid(7);
    let thursday = days_until(year, 0) + time(Field::DayOfYear) - since_monday + 3;
    let year = year - i64::from(thursday < days_until(year, 0))
        + i64::from(thursday >= days_until(year + 1, 0));
    (year, (thursday - days_until(year, 0)) / 7 + 1)
}

/// What one conversion stands for.
enum Piece {
    /// A number, with its usual width and padding.
    Number(i64, u64, u8),
    Text(&'static str),
    Format(&'static str),
    ZoneName,
    /// Seconds east of UTC, to be written as in `+0530`.
    ZoneOffset(i64),
}

/// What a conversion stands for, unless it is unknown.
fn piece(conversion: u8, time: Time) -> Option<Piece> {
    use Field::{Day, DayOfYear, Hour, Minute, Month, Second, Weekday, Year};
    let name = |names: &[&'static str], field, length: usize| {
        let name = names.get(time(field) as usize).unwrap_or(&"?");
        Piece::Text(&name[..length.min(name.len())])
    };
    let number = |value, width| Piece::Number(value, width, b'0');
    let clock_hour = || (time(Hour) + 11) % 12 + 1;
    Some(match conversion {
        b'a' => name(&WEEKDAYS, Weekday, 3),
        b'A' => name(&WEEKDAYS, Weekday, usize::MAX),
        b'b' | b'h' => name(&MONTHS, Month, 3),
        b'B' => name(&MONTHS, Month, usize::MAX),
        b'c' => Piece::Format("%a %b %e %T %Y"),
        b'C' => number((BASE_YEAR + time(Year)).div_euclid(100), 2),
        b'd' => number(time(Day), 2),
        b'D' | b'x' => Piece::Format("%m/%d/%y"),
        b'e' => Piece::Number(time(Day), 2, b' '),
        b'F' => Piece::Format("%Y-%m-%d"),
        b'g' => number(iso_week(time).0.rem_euclid(100), 2),
        b'G' => number(iso_week(time).0, 1),
        b'H' => number(time(Hour), 2),
        b'I' => number(clock_hour(), 2),
        b'j' => number(time(DayOfYear) + 1, 3),
        b'k' => Piece::Number(time(Hour), 2, b' '),
        b'l' => Piece::Number(clock_hour(), 2, b' '),
        b'm' => number(time(Month) + 1, 2),
        b'M' => number(time(Minute), 2),
        b'n' => Piece::Text("\n"),
        b'p' => Piece::Text(if time(Hour) < 12 { "AM" } else { "PM" }),
        b'P' => Piece::Text(if time(Hour) < 12 { "am" } else { "pm" }),
        b'r' => Piece::Format("%I:%M:%S %p"),
        b'R' => Piece::Format("%H:%M"),
        b's' => number(local_to_seconds(time), 1),
        b'S' => number(time(Second), 2),
        b't' => Piece::Text("\t"),
        b'T' | b'X' => Piece::Format("%H:%M:%S"),
        b'u' => number((time(Weekday) + 6) % 7 + 1, 1),
        b'U' => number((time(DayOfYear) + 7 - time(Weekday)) / 7, 2),
        b'V' => number(iso_week(time).1, 2),
        b'w' => number(time(Weekday), 1),
        b'W' => number((time(DayOfYear) + 7 - (time(Weekday) + 6) % 7) / 7, 2),
        b'y' => number(time(Year).rem_euclid(100), 2),
        b'Y' => number(BASE_YEAR + time(Year), 1),
        b'z' if time(Field::Daylight) < 0 => Piece::Text(""),
        b'z' => Piece::ZoneOffset(time(Field::ZoneOffset)),
        b'Z' => Piece::ZoneName,
        b'%' => Piece::Text("%"),
        _ => return None,
    })
}

/// Adds a time to `text` as `strftime` does, and says whether that is then within `limit`.
pub(super) fn format<'a>(
    text: &mut Buffer,
    format: &[u8],
    time: Time,
    zone: &dyn Fn() -> Trapping<&'a str>,
    limit: u64,
) -> Trapping<bool> {
    let mut format = Format(format);
    while text.len() as u64 <= limit {
        let (written, start) = (format.0, text.len());
        match format.next() {
            None => return Ok(true),
            Some(b'%') => {}
            Some(byte) => {
                text.add(&[byte])?;
                continue;
            }
        }
        let flags = format.flags(b"_-0^#");
        let asked_width = format.number().unwrap_or(0);
        // The C locale has no alternative eras or digits.
        _ = format.eat(b'E') || format.eat(b'O');
        let conversion = format.next();
        let mut usual = (0, b' ');
        match conversion.and_then(|it| piece(it, time)) {
            Some(Piece::Number(value, width, padding)) => {
                usual = (width, padding);
                text.add(value.to_string().as_bytes())?;
            }
            Some(Piece::Text(name)) => text.add(name.as_bytes())?,
            Some(Piece::ZoneName) => text.add(zone()?.as_bytes())?,
            Some(Piece::ZoneOffset(seconds)) => {
                let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
                text.add(format!("{sign}{:02}{:02}", minutes / 60, minutes % 60).as_bytes())?;
            }
            Some(Piece::Format(inner)) => {
                _ = self::format(text, inner.as_bytes(), time, zone, limit)?
            }
            None => text.add(&written[..written.len() - format.0.len()])?,
        }
        change_case(&mut text[start..], conversion, flags);
        let (width, padding) = match flags.iter().rfind(|flag| b"_-0".contains(flag)) {
            Some(b'-') => (asked_width, b' '),
            Some(b'_') => (usual.0.max(asked_width), b' '),
            Some(_) => (usual.0.max(asked_width), b'0'),
            None => (usual.0.max(asked_width), usual.1),
        };
        if width > limit {
            break;
        }
        let missing = (width as usize).saturating_sub(text.len() - start);
        text.repeat(padding, missing)?;
        text[start..].rotate_right(missing);
    }
    Ok(false)
}

/// The flag `^` asks for capitals, and `#` for the case that a name does not usually have.
fn change_case(text: &mut [u8], conversion: Option<u8>, flags: &[u8]) {
    match (conversion, flags.contains(&b'#')) {
        (Some(b'P'), _) | (Some(b'p' | b'Z'), true) => text.make_ascii_lowercase(),
        (Some(b'a' | b'A' | b'b' | b'B' | b'h'), true) => text.make_ascii_uppercase(),
        _ if flags.contains(&b'^') => text.make_ascii_uppercase(),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ledger::Ledger;
    use crate::library::tab::Tab;
    use crate::meter::Meter;

    fn formatted(seconds: i64, pattern: &str, limit: u64) -> Option<String> {
        let fields = from_seconds(seconds)?;
        let mut meter = Meter::new(None);
        let (tab, time) = (Tab::open(&mut meter), |field| fields[field as usize].into());
        let mut text = Buffer::new(&Ledger::new(1000), &tab);
        let fits = format(&mut text, pattern.as_bytes(), &time, &|| Ok("UTC"), limit).unwrap();
        fits.then(|| String::from_utf8(text.to_vec()).unwrap())
    }

    #[test]
    fn seconds_and_dates_round_trip() {
        for seconds in (-100_000..100_000).map(|step| step * 1_000_003) {
            let fields = from_seconds(seconds).unwrap();
            assert!((1..=31).contains(&fields[Field::Day as usize]));
            assert_eq!(to_seconds(&|field| fields[field as usize].into()), seconds);
        }
        assert_eq!((from_seconds(i64::MAX), from_seconds(i64::MIN)), (None, None));
    }

    #[test]
    fn known_dates_are_formatted() {
        assert_eq!(formatted(951_782_400, "%c|%j", 99).unwrap(), "Tue Feb 29 00:00:00 2000|060");
        assert_eq!(
            formatted(1_609_459_200, "%G-W%V-%u %-d %^b %Q", 99).unwrap(),
            "2020-W53-5 1 JAN %Q"
        );
        assert_eq!(formatted(-1, "%F %r", 99).unwrap(), "1969-12-31 11:59:59 PM");
    }

    #[test]
    fn text_past_the_limit_is_refused_before_it_is_built() {
        assert_eq!(formatted(0, "%Y", 4).as_deref(), Some("1970"));
        assert_eq!(formatted(0, "%Y.", 4), None);
        assert_eq!(formatted(0, "%99999999999999999999d", 100), None);
    }
}
