//! Dates and times as people and catalogues write them: ISO 8601, and looser spellings of it.

use chrono::{Datelike, NaiveDate, NaiveTime, TimeDelta};

use super::error::{Checked, Key, quoted};
use crate::astro::time::Instant;

/// Reads the date and time that a scenario gives at `key`, or returns an error that names the key.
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
    let (clock, zone) = clock.split_at(clock.find(['Z', '+', '-']).unwrap_or(clock.len()));
    let offset = utc_offset(zone)?;
    let clock = Clock::parse(clock)?;

    // A leap second is reached from the second before it.
    let is_leap_second = clock.seconds >= 60.0;
    let leap = if is_leap_second { 1.0 } else { 0.0 };
    let shift = TimeDelta::nanoseconds((1e9 * (clock.since_midnight() - leap - offset)).round() as i64);
    let instant = Instant::from_shifted_utc(day.and_time(NaiveTime::MIN), shift).after(leap);
    (!is_leap_second || instant.is_leap_second()).then_some(instant)
}

/// Formats an instant in UTC for a table, such as `2016-06-01 03:00:00`.
pub fn readable(at: Instant) -> String {
    at.to_string().replace('T', " ").replace('Z', "")
}

/// Reads a time zone (`Z`, `+09:00` or nothing) as its offset ahead of UTC, s.
fn utc_offset(zone: &str) -> Option<f64> {
    match zone.split_at_checked(1) {
        None | Some(("Z", "")) => Some(0.0),
        Some(("+", offset)) => Some(Clock::parse(offset)?.since_midnight()),
        Some(("-", offset)) => Some(-Clock::parse(offset)?.since_midnight()),
        Some(_) => None,
    }
}

/// A time of day, with any number of decimals.
struct Clock {
    hours: u8,
    minutes: u8,
    seconds: f64,
}

impl Clock {
    /// Reads `9`, `9:30` or `09:30:15.25`, or such a time with no colons.
    fn parse(text: &str) -> Option<Self> {
        let (whole, decimals) = text.split_once(['.', ',']).unwrap_or((text, ""));
        if !whole.bytes().all(|byte| byte.is_ascii_digit() || byte == b':') {
            return None;
        }
        let parts: Vec<&str> = match whole.len() {
            4 | 6 if !whole.contains(':') => (0..whole.len()).step_by(2).map(|at| &whole[at..at + 2]).collect(),
            _ => whole.split(':').collect(),
        };
        let is_well_formed = parts.len() <= 3
            && parts[1..].iter().all(|part| part.len() == 2)
            && decimals.bytes().all(|byte| byte.is_ascii_digit())
            && (decimals.is_empty() || parts.len() == 3);
        let clock = Self {
            hours: parts[0].parse().ok()?,
            minutes: parts.get(1).unwrap_or(&"0").parse().ok()?,
            seconds: format!("{}.{decimals}", parts.get(2).unwrap_or(&"0")).parse().ok()?,
        };
        (is_well_formed && clock.hours < 24 && clock.minutes < 60 && clock.seconds < 61.0).then_some(clock)
    }

    fn since_midnight(&self) -> f64 {
        3600.0 * f64::from(self.hours) + 60.0 * f64::from(self.minutes) + self.seconds
    }
}

/// Reads a date such as `2016-06-01`, `2016-153` or `20160601`.
fn calendar_day(text: &str) -> Option<NaiveDate> {
    let parts: Vec<&str> = text.split(['-', '/', '.']).collect();
    match parts[..] {
        [year, month, day] => NaiveDate::from_ymd_opt(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?),
        [year, day] if day.len() == 3 => NaiveDate::from_yo_opt(year.parse().ok()?, day.parse().ok()?),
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
    fn seconds_may_have_any_number_of_decimals() {
        let instant = parse("2025-03-01T12:00:00.123456789012345678Z").unwrap();
        assert_eq!(format!("{instant:.6}"), "2025-03-01T12:00:00.123457Z");
    }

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
