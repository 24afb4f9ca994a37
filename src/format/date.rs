//! Dates and times as people and catalogues write them.

use jiff::{
    SignedDuration,
    civil::{Date, Time},
    fmt::temporal::{Pieces, PiecesOffset},
};

use super::error::{Checked, Key, quoted};
use crate::astro::time::Instant;

/// Reads the instant at `key`.
pub fn read(key: &Key, text: &str) -> Checked<Instant> {
    parse(text).ok_or_else(|| {
        key.refuse(quoted(text), "a date from 1957 to 2100 with the year first, such as 2016-06-01T00:00:00Z")
    })
}

/// Reads an ISO 8601 date, by month or by day of the year, with an optional time and offset. With
/// no offset it is UTC. Day-first and month-first dates are not read: 01/02 is ambiguous.
pub fn parse(text: &str) -> Option<Instant> {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ").to_ascii_uppercase();
    let text = text.trim_end_matches("UTC").trim_end();
    let (day, clock) = text.split_once(['T', ' ']).unwrap_or((text, "00:00"));
    let day = calendar_day(day).filter(|day| (1957..=2100).contains(&day.year()))?;
    let clock = clock.replace(' ', "");
    let padding = if clock.find(':') == Some(1) { "0" } else { "" };
    let iso = format!("2000-01-01T{padding}{clock}");
    let pieces = Pieces::parse(&iso).ok().filter(|pieces| pieces.time_zone_annotation().is_none())?;
    let offset = match pieces.offset() {
        Some(PiecesOffset::Numeric(numeric)) => numeric.offset().seconds(),
        _ => 0,
    };
    let civil = day.to_datetime(pieces.time().unwrap_or(Time::MIN));
    let instant = Instant::from_shifted_utc(civil, SignedDuration::from_secs((-offset).into()));
    // The parser reads second 60 as 59.
    if clock.contains(":60") {
        return Some(instant.after(1.0)).filter(|leap| leap.is_leap_second());
    }
    Some(instant)
}

fn calendar_day(text: &str) -> Option<Date> {
    let parts: Vec<&str> = text.split(['-', '/', '.']).collect();
    match parts[..] {
        [year, month, day] => Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok(),
        [year, day] if day.len() == 3 => {
            Date::new(year.parse().ok()?, 1, 1).ok()?.with().day_of_year(day.parse().ok()?).build().ok()
        }
        [digits] if digits.len() == 8 && digits.is_ascii() => {
            calendar_day(&format!("{}-{}-{}", &digits[..4], &digits[4..6], &digits[6..]))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_instant() {
        let spellings = [
            "2016-06-01T00:00:00Z",
            "2016-06-01",
            " 2016-06-01  0:00 ",
            "2016/6/1 00:00:00 UTC",
            "2016-06-01t00:00:00.000000",
            "2016-06-01T09:00:00+09:00",
            "2016-153T00:00:00",
            "20160601T000000Z",
        ];
        for text in spellings {
            assert_eq!(parse(text).map(|at| at.to_string()).as_deref(), Some(spellings[0]), "{text}");
        }
    }

    #[test]
    fn impossible_and_ambiguous_dates_are_refused() {
        for text in ["", "01/02/2024", "2023-02-29", "2023-366", "1900-01-01", "2016-06-01T23:59:60Z"] {
            assert_eq!(parse(text), None, "{text}");
        }
        assert_eq!(parse("2016-12-31T23:59:60Z").unwrap().to_string(), "2016-12-31T23:59:60Z");
    }
}
