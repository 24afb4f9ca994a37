//! The parameter sweep: a map of one constellation's figures of merit over inclination and altitude.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::summary::Summary;
use crate::{
    astro::{earth::RADIUS, time::Instant},
    format::error::{Checked, Key},
    model::{
        constellation::Constellation,
        coverage_figure::{Figure, Scope},
        shape::{MIN_ALTITUDE_KM, check_altitude, check_inclination},
    },
    study::access::fleet::Fleet,
    trade::{Trade, design::Design, steps::Steps},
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

/// Returns the satellites of a checked, designed constellation once it is moved to a cell of the sweep.
pub fn moved(constellation: &Constellation, design: Design, start: Instant) -> Checked<Fleet> {
    let mut moved = constellation.clone();
    design.apply(&mut moved);
    Fleet::designed(&moved, &Key::ROOT, start)
}

impl Sweep {
    /// Checks that a designed constellation can be moved to every cell. Only the lowest altitude can fail, where the
    /// perigee of an ellipse would be too low.
    pub fn check_constellation(&self, key: &Key, constellation: &Constellation, start: Instant) -> Checked {
        let from = self.altitude_km.from;
        let can_fly =
            moved(constellation, Design { altitude_km: from, inclination_deg: Some(self.inclination_deg.from) }, start)
                .is_ok();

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

    /// Returns the sweep's cells.
    pub fn trade(&self) -> Trade<Design> {
        Design::over_grid(self.inclination_deg, self.altitude_km)
    }

    /// Returns the map, given each cell's summary in order. A cell that is still being computed has no summary.
    pub fn report(&self, mut summaries: impl Iterator<Item = Option<Summary>>) -> SweepReport {
        let cell = |(design, summary): (&Design, Summary)| Cell {
            altitude_km: design.altitude_km,
            inclination_deg: design.inclination_deg.unwrap_or_default(),
            summary,
        };
        let cells: Vec<Cell> = self.trade().gather(|_| summaries.next()?).into_iter().map(cell).collect();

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
