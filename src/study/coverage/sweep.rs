//! The map of one constellation's figures over inclination and altitude.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    constellation::{check_altitude, check_inclination},
    figures::{Figure, Scope},
    fleet::Fleet,
    path::Member,
    report::Summary,
    shape::ALTITUDES_KM,
};
use crate::astro::{earth::RADIUS, secular::MeanElements};
use crate::format::{
    error::{Checked, Key},
    number,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Sweep {
    /// The index of the constellation that is moved.
    #[serde(default)]
    pub constellation: u32,
    pub inclination_deg: Steps,
    pub altitude_km: Steps,
    /// The figure by which the best cell is chosen.
    #[serde(default)]
    pub figure: Figure,
    #[serde(default)]
    pub scope: Scope,
}

/// Evenly spaced values that include both ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Steps {
    pub from: f64,
    pub to: f64,
    pub count: u32,
}

impl Steps {
    pub fn step(self) -> f64 {
        (self.to - self.from) / f64::from(self.count - 1)
    }

    pub fn values(self) -> impl Iterator<Item = f64> {
        (0..self.count).map(move |i| number::rounded(self.from + f64::from(i) * self.step(), 12))
    }

    fn check(self, key: &Key, check_value: fn(&Key, f64) -> Checked) -> Checked {
        check_value(&key.at("from"), self.from)?;
        check_value(&key.at("to"), self.to)?;
        key.at("from").below(self.from, "to", self.to)?;
        key.at("count").between(self.count, 2.0, 101.0)
    }
}

/// A designed constellation at another altitude and inclination.
pub fn moved(fleet: &Fleet, (altitude_km, inclination_deg): (f64, f64)) -> Vec<Member> {
    let (semi_major_axis, inclination) = (RADIUS + 1e3 * altitude_km, inclination_deg.to_radians());
    fleet.designs().map(|orbit| Member::Designed(MeanElements { semi_major_axis, inclination, ..*orbit })).collect()
}

impl Sweep {
    pub fn check_fleet(&self, key: &Key, fleet: &Fleet) -> Checked {
        let designed = fleet.designs().next();
        let e = designed
            .ok_or_else(|| {
                key.at("constellation")
                    .fault("is of catalogued satellites, which cannot be moved; choose a designed one")
            })?
            .eccentricity;
        let least = (1e-3 * RADIUS + ALTITUDES_KM[0]) / (1.0 - e) - 1e-3 * RADIUS;
        let allowed = format_args!("at least {}, to keep the perigee above 100 km", least.ceil());
        key.at("altitude_km.from").require(self.altitude_km.from >= least - 1e-6, self.altitude_km.from, allowed)
    }

    pub fn check(&self, key: &Key) -> Checked {
        self.inclination_deg.check(&key.at("inclination_deg"), check_inclination)?;
        self.altitude_km.check(&key.at("altitude_km"), check_altitude)
    }

    /// Each cell's altitude and inclination, a row of one altitude at a time.
    pub fn cells(&self) -> impl Iterator<Item = (f64, f64)> {
        self.altitude_km.values().flat_map(|altitude| self.inclination_deg.values().map(move |tilt| (altitude, tilt)))
    }

    /// The map, from each cell's summary. A cell that is still being computed has none.
    pub fn report(&self, summaries: impl Iterator<Item = Option<Summary>>) -> SweepReport {
        let cell = |((altitude_km, inclination_deg), summary): (_, Option<Summary>)| {
            Some(Cell { altitude_km, inclination_deg, summary: summary? })
        };
        let cells: Vec<Cell> = self.cells().zip(summaries).filter_map(cell).collect();
        let sign = if self.figure.is_wait() { 1.0 } else { -1.0 };
        let ranked = cells.iter().filter_map(|cell| {
            Some((cell.summary.grid.census.never_revisited, sign * cell.summary.ranked(self.figure, self.scope)?, cell))
        });
        let best = ranked.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(.., cell)| cell.clone());
        SweepReport { best, cells }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Cell {
    pub altitude_km: f64,
    pub inclination_deg: f64,
    #[serde(flatten)]
    pub summary: Summary,
}

#[derive(Debug, Serialize)]
pub struct SweepReport {
    /// The best figure among the cells that leave the fewest points without a revisit.
    pub best: Option<Cell>,
    pub cells: Vec<Cell>,
}
