//! Ticks at round dates and times of UTC.

use std::iter::successors;

use chrono::{Datelike, Months, NaiveDateTime, NaiveTime, TimeDelta, Timelike};

use crate::astro::time::{DAY, HOUR, Instant};

const MONTH_NAMES: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/// The mean month, s.
const MONTH: f64 = 30.44 * DAY;
/// The steps that are taken under a month, s, and then in months.
const SHORT_STEPS: [f64; 19] = [
    1.0,
    2.0,
    5.0,
    10.0,
    30.0,
    60.0,
    120.0,
    300.0,
    600.0,
    1800.0,
    HOUR,
    2.0 * HOUR,
    3.0 * HOUR,
    6.0 * HOUR,
    12.0 * HOUR,
    DAY,
    2.0 * DAY,
    7.0 * DAY,
    14.0 * DAY,
];
const MONTH_STEPS: [u32; 11] = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200];
/// Bounds the work for an absurd range.
const MAX_TICKS: usize = 100;

/// A grid line at a round time.
pub struct DateTick {
    pub at: Instant,
    pub label: String,
}

fn month_name(at: NaiveDateTime) -> &'static str {
    MONTH_NAMES[at.month() as usize - 1]
}

/// Formats a date in the form "21 Dec".
fn day_and_month(at: NaiveDateTime) -> String {
    format!("{} {}", at.day(), month_name(at))
}

/// A label that gives only what has changed at this tick, which comes `step` seconds after the last.
fn label(at: NaiveDateTime, step: f64) -> String {
    if step >= MONTH {
        if at.month() == 1 { at.year().to_string() } else { month_name(at).into() }
    } else if at.time() == NaiveTime::MIN {
        day_and_month(at)
    } else if step >= 60.0 {
        format!("{:02}:{:02}", at.hour(), at.minute())
    } else {
        format!("{:02}:{:02}:{:02}", at.hour(), at.minute(), at.second())
    }
}

/// The ticks from one instant to another, at least `rough_step` seconds apart.
pub fn ticks(from: Instant, to: Instant, rough_step: f64) -> Vec<DateTick> {
    let start = from.civil();
    let (times, step) = match SHORT_STEPS.into_iter().find(|&step| step >= rough_step) {
        Some(step) => (every_seconds(start, step as u32), step),
        None => {
            let months =
                MONTH_STEPS.into_iter().find(|&months| f64::from(months) * MONTH >= rough_step).unwrap_or(1200);
            (every_months(start, months), f64::from(months) * MONTH)
        }
    };

    let all = times.into_iter().map(|at| DateTick { at: Instant::from_utc(at), label: label(at, step) });
    all.skip_while(|tick| tick.at < from).take_while(|tick| tick.at <= to).collect()
}

/// Multiples of a step from midnight, starting with the last that is not after `start`.
fn every_seconds(start: NaiveDateTime, step: u32) -> Vec<NaiveDateTime> {
    let excess = TimeDelta::seconds((start.num_seconds_from_midnight() % step).into());
    let next = |at: &NaiveDateTime| at.checked_add_signed(TimeDelta::seconds(step.into()));
    successors(start.checked_sub_signed(excess), next).take(MAX_TICKS).collect()
}

/// Returns the multiples of a step in months, counted from the year 0, starting with the last that is
/// not after `start`.
fn every_months(start: NaiveDateTime, step: u32) -> Vec<NaiveDateTime> {
    let excess = Months::new((12 * start.year().unsigned_abs() + start.month0()) % step);
    let first = start.date().with_day(1).and_then(|day| day.checked_sub_months(excess));
    let days = successors(first, |day| day.checked_add_months(Months::new(step)));
    days.take(MAX_TICKS).map(|day| day.and_time(NaiveTime::MIN)).collect()
}

/// Returns the title of an axis of dates, which gives the part of the date that the ticks leave out.
pub fn title(from: Instant, to: Instant) -> String {
    let start = from.civil();
    if to.tt() - from.tt() > 24.0 * MONTH {
        "Year".into()
    } else {
        format!("UTC, from {} {}", day_and_month(start), start.year())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::date;

    #[test]
    fn ticks_fall_on_round_times_and_name_each_new_day_or_year() {
        let labels = |from: &str, to: &str, step: f64| {
            let ticks = ticks(date::parse(from).unwrap(), date::parse(to).unwrap(), step);
            ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>()
        };
        assert_eq!(labels("2016-12-31 13:10", "2017-01-01 06:00", 5.0 * HOUR), ["18:00", "1 Jan", "06:00"]);
        assert_eq!(labels("2025-08-20", "2026-05-01", 80.0 * DAY), ["Oct", "2026", "Apr"]);
        assert_eq!(labels("2027-03-01", "2051-01-01", 100.0 * MONTH), ["2030", "2040", "2050"]);
    }
}
