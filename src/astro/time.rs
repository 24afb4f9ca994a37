//! Instants, and the UTC, TAI and TT scales in which they are read and printed.
//!
//! Limits: UT1 is taken equal to UTC (they differ by under 0.9 s). Before 1972 TAI − UTC is held
//! at 10 s, and no leap second after the last one in the table is foreseen.

use std::{fmt, sync::LazyLock};

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, TimeDelta, Timelike};
use serde::{Deserialize, Serialize};

/// Seconds in a day.
pub const DAY: f64 = 86_400.0;
/// Seconds in an hour.
pub const HOUR: f64 = 3_600.0;
/// Seconds in a Julian year.
pub const YEAR: f64 = 365.25 * DAY;
/// Seconds in a Julian century.
pub const CENTURY: f64 = 36_525.0 * DAY;

/// TT − TAI, s, which is exact by definition.
const TT_MINUS_TAI: f64 = 32.184;
/// TAI − UTC at the start of 1972, before the first leap second, s.
const FIRST_TAI_MINUS_UTC: f64 = 10.0;
const J2000: NaiveDateTime = calendar([2000, 1, 1], [12, 0, 0]);

/// Months that began just after a leap second (IERS Bulletin C).
#[rustfmt::skip]
const LEAP_MONTHS: [(u32, u32); 27] = [
    (1972, 7), (1973, 1), (1974, 1), (1975, 1), (1976, 1), (1977, 1), (1978, 1), (1979, 1),
    (1980, 1), (1981, 7), (1982, 7), (1983, 7), (1985, 7), (1988, 1), (1990, 1), (1991, 1),
    (1992, 7), (1993, 7), (1994, 7), (1996, 1), (1997, 7), (1999, 1), (2006, 1), (2009, 1),
    (2012, 7), (2015, 7), (2017, 1),
];

/// UTC clock readings, from J2000 in days of 86,400 s, at which each leap second ended.
static LEAPS: LazyLock<[f64; LEAP_MONTHS.len()]> =
    LazyLock::new(|| LEAP_MONTHS.map(|(year, month)| (calendar([year, month, 1], [0, 0, 0]) - J2000).as_seconds_f64()));

/// Returns a date and time of day from constants in the code. It panics if the date or the time does not exist.
pub const fn calendar([year, month, day]: [u32; 3], [hour, minute, second]: [u32; 3]) -> NaiveDateTime {
    let date = NaiveDate::from_ymd_opt(year as i32, month, day).expect("the date exists");
    date.and_hms_opt(hour, minute, second).expect("the time exists")
}

/// The date and whole second of a UTC clock reading.
fn civil(reading: f64) -> NaiveDateTime {
    const UNIX_J2000: i64 = 946_728_000;
    let second = (reading.floor() as i64).saturating_add(UNIX_J2000);
    DateTime::from_timestamp(second, 0).map_or(NaiveDateTime::MAX, |moment| moment.naive_utc())
}

/// What a UTC clock shows at an instant.
struct UtcClock {
    /// Seconds from J2000, in days of 86,400 s. A leap second repeats the second before it.
    reading: f64,
    in_leap_second: bool,
}

/// A moment in time, to about 0.1 µs.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Instant {
    /// Seconds of TAI from J2000.
    tai: f64,
}

impl Instant {
    /// The instant at which a UTC clock shows `civil`.
    pub fn from_utc(civil: NaiveDateTime) -> Self {
        Self::from_shifted_utc(civil, TimeDelta::zero())
    }

    /// The instant at which a UTC clock shows `civil` moved on by `shift`, in days of 86,400 s.
    pub fn from_shifted_utc(civil: NaiveDateTime, shift: TimeDelta) -> Self {
        let reading = (civil - J2000 + shift).as_seconds_f64();
        let leaps = LEAPS.partition_point(|&leap| leap <= reading);
        Self { tai: reading + FIRST_TAI_MINUS_UTC + leaps as f64 }
    }

    /// The instant this many SI seconds later.
    pub fn after(self, seconds: f64) -> Self {
        Self { tai: self.tai + seconds }
    }

    /// Seconds of Terrestrial Time from J2000.
    pub fn tt(self) -> f64 {
        self.tai + TT_MINUS_TAI
    }

    /// Returns TDB − TT at the geocentre, s, by SOFA's series. It is under 2 ms.
    pub fn tdb_minus_tt(self) -> f64 {
        const J2000_JULIAN_DATE: f64 = 2_451_545.0;
        sofars::ts::dtdb(J2000_JULIAN_DATE, self.tt() / DAY, 0.0, 0.0, 0.0, 0.0)
    }

    /// Seconds of UT1 from J2000. A leap second repeats the second before it.
    pub fn ut1(self) -> f64 {
        self.utc().reading
    }

    /// The day of the year, from 1, and the seconds of UTC since midnight.
    pub fn day_and_seconds(self) -> (i32, f64) {
        let reading = self.ut1();
        (civil(reading).ordinal() as i32, (reading + 0.5 * DAY).rem_euclid(DAY))
    }

    /// The date and the whole second that a UTC clock shows.
    pub fn civil(self) -> NaiveDateTime {
        civil(self.ut1())
    }

    /// Whether this instant lies inside a leap second.
    pub fn is_leap_second(self) -> bool {
        self.utc().in_leap_second
    }

    fn utc(self) -> UtcClock {
        let mut reading = self.tai - FIRST_TAI_MINUS_UTC;
        for &leap in LEAPS.iter() {
            if reading < leap {
                break;
            }
            reading -= 1.0;
            if reading < leap {
                return UtcClock { reading, in_leap_second: true };
            }
        }
        UtcClock { reading, in_leap_second: false }
    }
}

/// ISO 8601 in UTC, to the second or to the formatter's precision (at most six decimals).
impl fmt::Display for Instant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let decimals = f.precision().unwrap_or(0).min(6);
        let ticks_per_second = 10_f64.powi(decimals as i32);
        let ticks = (self.tai * ticks_per_second).round();
        let whole_seconds = (ticks / ticks_per_second).floor();

        let clock = Self { tai: whole_seconds }.utc();
        let civil = civil(clock.reading);
        let second = if clock.in_leap_second { civil.second() + 1 } else { civil.second() };

        write!(f, "{:04}-{:02}-{:02}", civil.year(), civil.month(), civil.day())?;
        write!(f, "T{:02}:{:02}:{second:02}", civil.hour(), civil.minute())?;
        if decimals > 0 {
            write!(f, ".{:0decimals$}", (ticks - whole_seconds * ticks_per_second) as i64)?;
        }
        f.write_str("Z")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tt_leads_utc_by_64_184_s_at_j2000_and_69_184_s_since_2017() {
        for (year, lead) in [(2000, 64.184), (2016, 68.184), (2026, 69.184)] {
            let instant = Instant::from_utc(calendar([year, 1, 1], [12, 0, 0]));
            assert!((instant.tt() - instant.ut1() - lead).abs() < 1e-6);
        }
    }

    #[test]
    fn a_leap_second_is_counted_and_printed() {
        let before = Instant::from_utc(calendar([1997, 6, 30], [23, 59, 59]));
        assert_eq!(before.after(1.0).to_string(), "1997-06-30T23:59:60Z");
        assert_eq!(format!("{:.3}", before.after(1.25)), "1997-06-30T23:59:60.250Z");
        assert_eq!(before.after(2.0), Instant::from_utc(calendar([1997, 7, 1], [0, 0, 0])));
        assert_eq!(before.after(2.0).to_string(), "1997-07-01T00:00:00Z");
    }
}
