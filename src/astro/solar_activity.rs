//! Solar activity through the years: monthly means of the record, then a forecast with low, mean and high cycles.
//!
//! The record and the mean forecast are CelesTrak's. Beyond either end of the table, the forecast's last eleven years
//! repeat. The high cycle is that forecast, with its flux in excess of the quiet Sun's scaled to match the strongest
//! complete cycle of the record. The low cycle is scaled by the inverse factor.
//!
//! Limits: there are no geomagnetic storms, and every future cycle has the forecast's timing.

use std::{ops::Range, sync::LazyLock};

use crate::astro::time::calendar;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    forces::SpaceWeather,
    time::{Instant, YEAR},
};

/// The table's name, which is the last month of its record. A later table gets a new name, and this table is kept.
pub const TABLE_NAME: &str = "2026-02";
const TABLE: &str = include_str!("../../data/solar-2026-02.tsv");

const MONTH: f64 = YEAR / 12.0;
const CYCLE_MONTHS: usize = 132;
/// The minima that bound solar cycles 20 to 24 (SILSO, Royal Observatory of Belgium).
const MINIMA: [&str; 6] = ["1964-10", "1976-03", "1986-09", "1996-08", "2008-12", "2019-12"];
/// F10.7 at a deep minimum, sfu.
const QUIET_FLUX: f64 = 68.0;
/// The low and high cycles diverge from the mean forecast over this many months after the record ends, since the near
/// future is known best.
const PARTING_MONTHS: f64 = 24.0;

/// The strength of the future solar cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Cycle {
    Low,
    #[default]
    Mean,
    High,
}

impl Cycle {
    pub const ALL: [Self; 3] = [Self::Mean, Self::Low, Self::High];
}

/// The space weather at any date.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Activity {
    Constant(SpaceWeather),
    Cycle(Cycle),
}

struct Table {
    start: Instant,
    /// The mean F10.7 of each month of the record and the forecast, sfu.
    flux: Vec<f64>,
    /// The mean Ap of each month of the record.
    ap: Vec<f64>,
    /// The factor by which the high cycle multiplies the forecast's flux in excess of the quiet Sun's.
    high_scale: f64,
    /// The forecast's Ap: the means of the weakest complete cycle, of all of them, and of the strongest.
    low_ap: f64,
    mean_ap: f64,
    high_ap: f64,
}

static MONTHLY: LazyLock<Table> = LazyLock::new(Table::read);

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

impl Table {
    fn read() -> Self {
        let column = |index: usize| -> Vec<f64> {
            TABLE.lines().filter_map(|line| line.split('\t').nth(index)?.parse().ok()).collect()
        };
        let flux = column(1);
        let ap = column(2);

        let minima = MINIMA.map(|month| TABLE.lines().take_while(|line| !line.starts_with(month)).count());
        let excess = |months: &Range<usize>| mean(&flux[months.clone()]) - QUIET_FLUX;
        let mut cycles: Vec<Range<usize>> = minima.windows(2).map(|pair| pair[0]..pair[1]).collect();
        cycles.sort_by(|a, b| excess(a).total_cmp(&excess(b)));
        let weakest = &cycles[0];
        let strongest = &cycles[cycles.len() - 1];

        Self {
            start: Instant::from_utc(calendar([1957, 10, 1], [0, 0, 0])),
            high_scale: excess(strongest) / excess(&(flux.len() - CYCLE_MONTHS..flux.len())),
            low_ap: mean(&ap[weakest.clone()]),
            mean_ap: mean(&ap[minima[0]..minima[MINIMA.len() - 1]]),
            high_ap: mean(&ap[strongest.clone()]),
            flux,
            ap,
        }
    }

    /// F10.7 and Ap in a month, which is counted from the table's first.
    fn month(&self, month: i64, cycle: Cycle) -> [f64; 2] {
        let listed = usize::try_from(month).ok().filter(|&index| index < self.flux.len());
        if let Some(index) = listed
            && index < self.ap.len()
        {
            return [self.flux[index], self.ap[index]];
        }

        let last_cycle = self.flux.len() - CYCLE_MONTHS;
        let repeated = last_cycle + (month - last_cycle as i64).rem_euclid(CYCLE_MONTHS as i64) as usize;
        let forecast = self.flux[listed.unwrap_or(repeated)];

        let [scale, ap] = match cycle {
            Cycle::Low => [self.high_scale.recip(), self.low_ap],
            Cycle::Mean => [1.0, self.mean_ap],
            Cycle::High => [self.high_scale, self.high_ap],
        };
        let parted = ((month - self.ap.len() as i64).abs() as f64 / PARTING_MONTHS).min(1.0);
        [forecast + parted * (scale - 1.0) * (forecast - QUIET_FLUX), self.mean_ap + parted * (ap - self.mean_ap)]
    }
}

/// Returns the start and the end of the record of observed solar activity.
pub fn record() -> [Instant; 2] {
    [MONTHLY.start, MONTHLY.start.after(MONTHLY.ap.len() as f64 * MONTH)]
}

impl Activity {
    /// Returns the space weather at an instant. A month's means hold at its middle, and are interpolated linearly in
    /// between. The mean of three months approximates the 81-day mean.
    pub fn at(self, instant: Instant) -> SpaceWeather {
        let cycle = match self {
            Self::Constant(weather) => return weather,
            Self::Cycle(cycle) => cycle,
        };

        let months = (instant.tt() - MONTHLY.start.tt()) / MONTH - 0.5;
        let share = months - months.floor();
        let near = [-1, 0, 1, 2].map(|offset| MONTHLY.month(months.floor() as i64 + offset, cycle));
        let between =
            |first: usize, column: usize| near[first][column] * (1.0 - share) + near[first + 1][column] * share;

        let f107 = between(1, 0);
        SpaceWeather { f107, f107_mean: (between(0, 0) + f107 + between(2, 0)) / 3.0, ap: between(1, 1) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flux(cycle: Cycle, year: u32, month: u32) -> f64 {
        Activity::Cycle(cycle).at(Instant::from_utc(calendar([year, month, 16], [0, 0, 0]))).f107
    }

    /// Natural Resources Canada gives 69.2 sfu for December 2008, and 235 for December 2001.
    #[test]
    fn every_cycle_has_the_record_and_then_its_own_forecast() {
        for cycle in Cycle::ALL {
            assert!((flux(cycle, 2008, 12) - 69.2).abs() < 0.5 && (flux(cycle, 2001, 12) - 235.0).abs() < 3.0);
            assert!((flux(cycle, 2035, 1) - flux(cycle, 2035 + 11 * 15, 1)).abs() < 0.5);
        }
        assert!(record()[1].to_string().starts_with("2026-03"));

        let [mean, low, high] = Cycle::ALL.map(|cycle| flux(cycle, 2035, 1));
        assert!(low < 125.0 && (mean - 154.7).abs() < 0.5 && (200.0..240.0).contains(&high), "{low} {mean} {high}");
    }
}
