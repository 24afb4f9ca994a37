//! The parameter sweep: a map of one constellation's figures of merit over inclination and altitude.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::summary::Summary;
use crate::{
    astro::{earth::RADIUS, time::Instant},
    format::{
        error::{Checked, Key},
        number,
    },
    model::{
        constellation::Constellation,
        coverage_figure::{Figure, Scope},
        shape::{MIN_ALTITUDE_KM, check_altitude, check_inclination},
    },
    study::access::fleet::Fleet,
};

/// A grid of inclinations and altitudes at which one constellation is evaluated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Sweep {
    /// The index of the constellation that is moved.
    #[serde(default)]
    pub constellation: u32,
    pub inclination_deg: Steps,
    pub altitude_km: Steps,
    /// The figure of merit by which the best cell is chosen.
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
    /// The distance between neighbouring values, in their own unit.
    pub fn step(self) -> f64 {
        (self.to - self.from) / f64::from(self.count - 1)
    }

    /// The values, rounded so that a multiple of the step shows no rounding error.
    pub fn values(self) -> impl Iterator<Item = f64> {
        (0..self.count).map(move |i| number::rounded(self.from + f64::from(i) * self.step(), 12))
    }

    pub fn check(self, key: &Key, check_value: fn(&Key, f64) -> Checked) -> Checked {
        check_value(&key.at("from"), self.from)?;
        check_value(&key.at("to"), self.to)?;
        key.at("from").below(self.from, "to", self.to)?;
        key.at("count").between(self.count, 2.0, 101.0)
    }
}

/// The satellites of a checked, designed constellation once it is moved to a cell of the sweep.
pub fn moved(constellation: &Constellation, altitude_km: f64, inclination_deg: f64, start: Instant) -> Checked<Fleet> {
    let mut design = constellation.clone();
    design.move_to(altitude_km, inclination_deg);
    Fleet::designed(&design, &Key::ROOT, start)
}

impl Sweep {
    /// Checks that a designed constellation can be moved to every cell. Only the lowest altitude can fail, where the
    /// perigee of an ellipse would be too low.
    pub fn check_constellation(&self, key: &Key, constellation: &Constellation, start: Instant) -> Checked {
        let from = self.altitude_km.from;
        let can_fly = moved(constellation, from, self.inclination_deg.from, start).is_ok();

        let eccentricity = constellation.shells().first().map_or(0.0, |shell| shell.shape.eccentricity);
        let radius_km = 1e-3 * RADIUS;
        let min_altitude_km = (radius_km + MIN_ALTITUDE_KM) / (1.0 - eccentricity) - radius_km;
        let allowed = format_args!("at least {}, to keep the perigee above 100 km", min_altitude_km.ceil());
        key.at("altitude_km.from").require(can_fly, from, allowed)
    }

    pub fn check(&self, key: &Key) -> Checked {
        self.inclination_deg.check(&key.at("inclination_deg"), check_inclination)?;
        self.altitude_km.check(&key.at("altitude_km"), check_altitude)
    }

    /// Each cell's altitude, km, and inclination, °, a row of one altitude at a time.
    pub fn cells(&self) -> impl Iterator<Item = (f64, f64)> {
        let row = |altitude| self.inclination_deg.values().map(move |inclination| (altitude, inclination));
        self.altitude_km.values().flat_map(row)
    }

    /// The map, from each cell's summary. A cell that is still being computed has none.
    pub fn report(&self, summaries: impl Iterator<Item = Option<Summary>>) -> SweepReport {
        let mut cells = Vec::new();
        for ((altitude_km, inclination_deg), summary) in self.cells().zip(summaries) {
            if let Some(summary) = summary {
                cells.push(Cell { altitude_km, inclination_deg, summary });
            }
        }

        let ranked = cells.iter().filter_map(|cell| self.rank(cell));
        let best = ranked.min_by(|a, b| a.never_revisited.cmp(&b.never_revisited).then(a.cost.total_cmp(&b.cost)));
        SweepReport { best: best.map(|best| best.cell.clone()), cells }
    }

    fn rank<'a>(&self, cell: &'a Cell) -> Option<Ranked<'a>> {
        let value = cell.summary.ranked(self.figure, self.scope)?;
        let cost = if self.figure.is_wait() { value } else { -value };
        Some(Ranked { cell, never_revisited: cell.summary.grid.census.never_revisited, cost })
    }
}

struct Ranked<'a> {
    cell: &'a Cell,
    never_revisited: usize,
    /// The sweep's figure of merit, with the sign that makes less better.
    cost: f64,
}

/// The constellation's result at one altitude and inclination.
#[derive(Clone, Debug, Serialize)]
pub struct Cell {
    pub altitude_km: f64,
    pub inclination_deg: f64,
    #[serde(flatten)]
    pub summary: Summary,
}

/// The result at each inclination and altitude of a [`Sweep`].
#[derive(Debug, Serialize)]
pub struct SweepReport {
    /// The best figure among the cells that leave the fewest points without a revisit.
    pub best: Option<Cell>,
    pub cells: Vec<Cell>,
}
