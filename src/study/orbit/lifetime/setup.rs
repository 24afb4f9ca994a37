//! The input of a lifetime, and all that one decay depends on.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        averaged::{AveragedForces, AveragedOrbit, AveragedPropagator},
        earth::RADIUS,
        secular::{MeanElements, SUN_RATE},
        solar_activity::{Activity, Cycle, TABLE_NAME},
        time::YEAR,
    },
    format::{
        date,
        error::{Checked, Key, quoted},
    },
};

/// The longest decay that is followed, in years.
pub const HORIZON_YEARS: f64 = 200.0;
/// The top of the protected region of low orbit, m, in which the disposal rules hold (IADC).
pub const LEO_CEILING: f64 = 2000e3;
/// An orbit of a greater eccentricity is known by its perigee, and not by its mean altitude.
const MAX_ROUND_ECCENTRICITY: f64 = 0.02;
/// About how long a year of decay takes to compute, in seconds of one core.
pub const YEAR_COST: f64 = 2e-3;

/// Returns whether the perigee of a mean orbit lies in the protected region of low orbit. The axis is in m.
pub fn dips_into_low_orbit(semi_major_axis: f64, eccentricity: f64) -> bool {
    semi_major_axis * (1.0 - eccentricity) - RADIUS <= LEO_CEILING
}

/// Asks when the satellite re-enters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Lifetime {
    pub activity: ActivityKind,
    /// The name of the table of solar activity: the last month of its record.
    pub table: String,
    /// Whether to find the lifetime against altitude and launch date, and what would meet the disposal rule.
    pub trades: bool,
    /// The date of a real re-entry, to show beside the result.
    pub observed_reentry: Option<String>,
}

/// Where the solar activity comes from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ActivityKind {
    /// The record, then a forecast.
    Cycle,
    /// That of `forces.drag`.
    Constant,
}

impl Default for Lifetime {
    fn default() -> Self {
        Self { activity: ActivityKind::Cycle, table: TABLE_NAME.into(), trades: false, observed_reentry: None }
    }
}

impl Lifetime {
    pub fn check(&self, key: &Key) -> Checked {
        if self.table != TABLE_NAME {
            return Err(key.at("table").refuse(quoted(&self.table), quoted(TABLE_NAME)));
        }
        if let Some(text) = &self.observed_reentry {
            date::read(&key.at("observed_reentry"), text)?;
        }
        Ok(())
    }
}

/// One satellite's mission and decay. Times are in seconds from the forces' epoch.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Setup {
    pub forces: AveragedForces,
    /// At the epoch.
    pub orbit: MeanElements,
    /// Whether another altitude or date keeps the orbit's local time.
    pub is_sun_synchronous: bool,
    pub mission_end: f64,
    /// Whether thrust makes up for the drag until then.
    pub is_held: bool,
}

impl Setup {
    pub fn propagator(&self) -> AveragedPropagator {
        let held_until = if self.is_held { self.mission_end } else { 0.0 };
        AveragedPropagator::new(0.0, AveragedOrbit::new(&self.orbit), held_until)
    }

    /// The propagation, taken to a time or to re-entry.
    pub fn at(&self, t: f64) -> AveragedPropagator {
        let mut propagator = self.propagator();
        propagator.propagate(&self.forces, t, |_| ());
        propagator
    }

    /// The years to re-entry, if it comes by this time.
    pub fn years(&self, until: f64) -> Option<f64> {
        let end = self.at(until);
        end.has_reentered().then_some(end.t / YEAR)
    }

    /// The cycle of its activity. A constant one counts as the mean.
    pub fn cycle(&self) -> Cycle {
        match self.forces.activity {
            Activity::Cycle(cycle) => cycle,
            Activity::Constant(_) => Cycle::Mean,
        }
    }

    /// The same under each cycle, the mean one first, or under its constant activity alone.
    pub fn under_each_cycle(self) -> Vec<Self> {
        let under = |cycle| Self { forces: AveragedForces { activity: Activity::Cycle(cycle), ..self.forces }, ..self };
        match self.forces.activity {
            Activity::Cycle(_) => Cycle::ALL.map(under).into(),
            Activity::Constant(_) => vec![self],
        }
    }

    pub fn is_eccentric(&self) -> bool {
        self.orbit.eccentricity > MAX_ROUND_ECCENTRICITY
    }

    /// Whether the orbit starts in, or dips into, the region where the disposal rules hold.
    pub fn is_in_low_orbit(&self) -> bool {
        dips_into_low_orbit(self.orbit.semi_major_axis, self.orbit.eccentricity)
    }

    /// The mean altitude, or an eccentric orbit's perigee, m.
    pub fn altitude(&self) -> f64 {
        let eccentricity = if self.is_eccentric() { self.orbit.eccentricity } else { 0.0 };
        self.orbit.semi_major_axis * (1.0 - eccentricity) - RADIUS
    }

    /// The highest that [`Setup::at_altitude`] takes.
    pub fn max_altitude(&self) -> f64 {
        let [_, apogee] = AveragedOrbit::new(&self.orbit).apsis_heights();
        if self.is_eccentric() { apogee.min(LEO_CEILING) } else { LEO_CEILING }
    }

    /// The same at another [`Setup::altitude`]. An eccentric orbit keeps its apogee.
    pub fn at_altitude(mut self, altitude: f64) -> Self {
        if self.is_eccentric() {
            let apogee = self.orbit.semi_major_axis * (1.0 + self.orbit.eccentricity);
            self.orbit.semi_major_axis = 0.5 * (apogee + RADIUS + altitude);
            self.orbit.eccentricity = (apogee / self.orbit.semi_major_axis - 1.0).max(0.0);
        } else {
            self.orbit.semi_major_axis = RADIUS + altitude;
        }

        if self.is_sun_synchronous {
            self.orbit.inclination = self.orbit.sun_synchronous_inclination().unwrap_or(self.orbit.inclination);
        }
        self
    }

    /// The same, launched this many seconds later.
    pub fn delayed(mut self, delay: f64) -> Self {
        self.forces.dynamics.epoch = self.forces.dynamics.epoch.after(delay);
        if self.is_sun_synchronous {
            self.orbit.raan += SUN_RATE * delay;
        }
        self
    }
}
