//! The input of a lifetime, and all that one decay depends on.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        averaged::{AveragedForces, AveragedOrbit, AveragedPropagator},
        earth::RADIUS,
        forces::Dynamics,
        secular::{MeanElements, SUN_RATE},
        solar_activity::{Activity, Cycle, TABLE_NAME},
    },
    format::{
        date,
        error::{Checked, Key, quoted},
    },
    model::{
        regime::{LEO_CEILING, dips_into_low_orbit},
        spacecraft::Spacecraft,
    },
};

/// The longest decay that is followed, in years.
pub const HORIZON_YEARS: f64 = 200.0;
/// An orbit of a greater eccentricity than this is described by its perigee, and not by its mean altitude.
const MAX_ROUND_ECCENTRICITY: f64 = 0.02;
/// About how long a year of decay takes to compute at the longest step, in seconds of one core.
pub const YEAR_COST: f64 = 2e-3;

/// The settings of the lifetime analysis, which finds when the satellite re-enters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Lifetime {
    pub activity: ActivityKind,
    /// The name of the table of solar activity. A table is named after the last month of its observations.
    pub table: String,
    /// Whether to find the lifetime against altitude and launch date, and what would meet the disposal rule.
    pub trades: bool,
    /// The Δv of one impulsive retrograde burn, at apogee at the mission's end. The Δv budget does not pay for this
    /// burn, and plans its own disposal.
    pub disposal_burn_m_s: Option<f64>,
    /// The date of a real re-entry, to show beside the result.
    pub observed_reentry: Option<String>,
}

/// Where the solar activity comes from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ActivityKind {
    /// The observed solar activity, followed by a forecast.
    Cycle,
    /// The constant solar activity that `forces.drag` gives.
    Constant,
}

impl Default for Lifetime {
    fn default() -> Self {
        Self {
            activity: ActivityKind::Cycle,
            table: TABLE_NAME.into(),
            trades: false,
            disposal_burn_m_s: None,
            observed_reentry: None,
        }
    }
}

impl Lifetime {
    pub fn check(&self, key: &Key) -> Checked {
        if self.table != TABLE_NAME {
            return Err(key.at("table").refuse(quoted(&self.table), quoted(TABLE_NAME)));
        }
        if let Some(delta_v) = self.disposal_burn_m_s {
            key.at("disposal_burn_m_s").between(delta_v, 0.0, 2000.0)?;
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
    /// The mean elements at the epoch.
    pub orbit: MeanElements,
    /// Whether the orbit is Sun-synchronous, so that it keeps its local time when its altitude or its date is changed.
    pub is_sun_synchronous: bool,
    pub mission_end: f64,
    /// Whether thrust makes up for the drag until the mission's end.
    pub is_held: bool,
    pub spacecraft: Spacecraft,
    /// Whether solar radiation pressure is switched on.
    pub has_radiation: bool,
    /// The cross-section from the mission's end on, m², if it changes then.
    pub disposal_area: Option<f64>,
    /// The burn at the mission's end, m/s, if there is one.
    pub disposal_burn: Option<f64>,
}

impl Setup {
    pub fn propagator(&self) -> AveragedPropagator {
        let held_until = if self.is_held { self.mission_end } else { 0.0 };
        AveragedPropagator::new(0.0, AveragedOrbit::new(&self.orbit), held_until)
    }

    /// Returns the propagation at the mission's end, before any disposal, or at an earlier re-entry.
    pub fn at_mission_end(&self) -> AveragedPropagator {
        let mut propagator = self.propagator();
        propagator.propagate(&self.forces, self.mission_end, |_| ());
        propagator
    }

    /// Returns the forces from the mission's end on.
    pub fn forces_after_mission(&self) -> AveragedForces {
        let Some(area) = self.disposal_area else { return self.forces };
        let Spacecraft { mass_kg, cr, cd, .. } = self.spacecraft;
        let cr_area_to_mass = if self.has_radiation { cr * area / mass_kg } else { 0.0 };
        AveragedForces {
            dynamics: Dynamics { cr_area_to_mass, ..self.forces.dynamics },
            cd_area_to_mass: cd * area / mass_kg,
            ..self.forces
        }
    }

    /// Returns the solar cycle of the setup's activity. A constant activity counts as the mean cycle.
    pub fn cycle(&self) -> Cycle {
        match self.forces.activity {
            Activity::Cycle(cycle) => cycle,
            Activity::Constant(_) => Cycle::Mean,
        }
    }

    /// Returns a copy of the setup for each solar cycle, with the mean cycle first. A setup with a constant activity is
    /// returned alone.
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

    /// Returns the mean altitude, or the perigee's height if the orbit is eccentric, m.
    pub fn altitude(&self) -> f64 {
        let eccentricity = if self.is_eccentric() { self.orbit.eccentricity } else { 0.0 };
        self.orbit.semi_major_axis * (1.0 - eccentricity) - RADIUS
    }

    /// Returns the highest altitude, m, that may be given to [`Setup::at_altitude`].
    pub fn max_altitude(&self) -> f64 {
        let [_, apogee] = AveragedOrbit::new(&self.orbit).apsis_heights();
        if self.is_eccentric() { apogee.min(LEO_CEILING) } else { LEO_CEILING }
    }

    /// Returns the setup with another [`Setup::altitude`], m. An eccentric orbit keeps its apogee.
    pub fn at_altitude(self, altitude: f64) -> Self {
        if !self.is_eccentric() {
            return self.with_ellipse(RADIUS + altitude, self.orbit.eccentricity);
        }
        let apogee = self.orbit.semi_major_axis * (1.0 + self.orbit.eccentricity);
        let semi_major_axis = 0.5 * (apogee + RADIUS + altitude);
        self.with_ellipse(semi_major_axis, (apogee / semi_major_axis - 1.0).max(0.0))
    }

    /// Returns the same setup with another semi-major axis, m, and eccentricity.
    pub fn with_ellipse(mut self, semi_major_axis: f64, eccentricity: f64) -> Self {
        self.orbit = MeanElements { semi_major_axis, eccentricity, ..self.orbit };
        if self.is_sun_synchronous {
            self.orbit.inclination = self.orbit.sun_synchronous_inclination().unwrap_or(self.orbit.inclination);
        }
        self
    }

    /// Returns the setup with its launch `delay` seconds later.
    pub fn delayed(mut self, delay: f64) -> Self {
        self.forces.dynamics.epoch = self.forces.dynamics.epoch.after(delay);
        if self.is_sun_synchronous {
            self.orbit.raan += SUN_RATE * delay;
        }
        self
    }
}
