//! The parameters of a station-keeping plan: the box, the cycles, the thrust, and the limits on the eccentricity and
//! the inclination.
//!
//! The relations are those of Soop, "Handbook of Geostationary Orbits" (1994).

use std::f64::consts::TAU;

use nalgebra::Vector2;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        elements::State,
        environment::{Environment, ROTATION_RATE, rotation_angle},
        forces::{Dynamics, SOLAR_PRESSURE},
        geo::GeoBelt,
        secular::SUN_RATE,
    },
    study::orbit::slot::{Keeping, Slot},
};

pub const SIDEREAL_DAY: f64 = TAU / ROTATION_RATE;
/// The bounds on a cycle that the planner chooses, in sidereal days.
const MIN_CYCLE_DAYS: f64 = 2.0;
const MAX_CYCLE_DAYS: f64 = 28.0;
/// The planner looks about this many days ahead, a lunar month, within the bounds below on the number of cycles.
const DAYS_AHEAD: f64 = 28.0;
const MIN_CYCLES_AHEAD: f64 = 2.0;
const MAX_CYCLES_AHEAD: f64 = 5.0;

/// The share of the longitude deadband that is given to the drift of the mean longitude. The tight share applies when
/// the eccentricity needs as much of the deadband as it can get.
const DRIFT_SHARE: f64 = 0.4;
const TIGHT_DRIFT_SHARE: f64 = 0.12;
/// About how far the Sun and Moon swing the longitude, °.
pub const LUNISOLAR_SWING_DEG: f64 = 0.012;

/// The daily mean inclination stays inside the latitude deadband by this share of it, or by this angle if that is less.
const INCLINATION_MARGIN: f64 = 0.1;
const MAX_INCLINATION_MARGIN_DEG: f64 = 0.05;
/// The share of the box's full height that the inclination vector may cross between two burns.
const CROSSING_SHARE: f64 = 0.8;
/// The fastest lunisolar drift of the inclination vector, and its mean over the years, °/day.
const MAX_INCLINATION_RATE: f64 = 0.005;
pub const MEAN_INCLINATION_RATE: f64 = 0.0023;
/// North-south burns come often enough that each lasts about this long at most, s. An arc of this length loses 2.6 %.
const USUAL_ARC: f64 = SIDEREAL_DAY / 8.0;

/// A vector in the true equator of date.
pub type Equatorial = Vector2<f64>;

/// The speed in GEO, m/s.
pub fn speed() -> f64 {
    ROTATION_RATE * GeoBelt::radius()
}

/// Returns the inclination vector of a GCRF state: the equatorial part of the unit orbit normal.
pub fn inclination_vector(environment: &Environment, state: &State) -> Equatorial {
    (environment.to_equator * state.momentum()).normalize().xy()
}

/// The unit vector toward the Sun's right ascension, `t` seconds from the epoch.
pub fn sunward(dynamics: &Dynamics, t: f64) -> Equatorial {
    let environment = dynamics.environment(t);
    (environment.to_equator * environment.sun).xy().normalize()
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Control {
    /// The slot without its `keeping`, so that a plan does not depend on the specific impulse.
    pub slot: Slot,
    /// The length of a station-keeping cycle, in sidereal days.
    pub cycle_days: u32,
    /// The length of cycle that the planner would choose by itself, in sidereal days.
    pub usual_cycle_days: u32,
    /// The sidereal days from one north-south burn to the next. They are fewer than a cycle's if the latitude deadband
    /// is narrow or the thrust is weak.
    pub north_south_days: u32,
    /// The thrust divided by the mass, m/s², or `None` for impulsive burns.
    pub acceleration: Option<f64>,
    /// The longitude's acceleration by the geopotential, °/day².
    pub drift_acceleration: f64,
    /// The radius of the circle that solar radiation pressure makes the eccentricity vector run round in a year.
    pub natural_eccentricity: f64,
}

impl Control {
    pub fn new(slot: Slot, keeping: Keeping, dynamics: &Dynamics, mass_kg: f64) -> Self {
        let drift_acceleration = GeoBelt::new(dynamics.degree, dynamics.order).acceleration(slot.longitude_deg);
        let natural_eccentricity = 1.5 * SOLAR_PRESSURE * dynamics.cr_area_to_mass / (speed() * SUN_RATE);
        let acceleration = keeping.thrust_n.map(|thrust| thrust / mass_kg);

        // Over a cycle T the mean longitude follows a parabola that reaches λ̈T²/16 either side of the centre.
        let spare_deg = slot.half_width_deg - LUNISOLAR_SWING_DEG - 2.0 * natural_eccentricity.to_degrees();
        let drift_share = (spare_deg / slot.half_width_deg).clamp(TIGHT_DRIFT_SHARE, DRIFT_SHARE);
        let drift_days = (16.0 * drift_share * slot.half_width_deg / drift_acceleration.abs()).sqrt();

        // One day is subtracted for the day in which the next burn falls.
        let crossing_days = 2.0 * CROSSING_SHARE * slot.half_height_deg / MAX_INCLINATION_RATE - 1.0;
        let daily_delta_v = speed() * MAX_INCLINATION_RATE.to_radians();
        let thrust_days = acceleration.map_or(f64::INFINITY, |acceleration| acceleration * USUAL_ARC / daily_delta_v);

        let usual_cycle_days = drift_days.min(crossing_days).clamp(MIN_CYCLE_DAYS, MAX_CYCLE_DAYS) as u32;
        let cycle_days = keeping.cycle_days.unwrap_or(usual_cycle_days);
        Self {
            slot: Slot { keeping: None, ..slot },
            cycle_days,
            usual_cycle_days,
            north_south_days: (crossing_days.min(thrust_days) as u32).clamp(1, cycle_days),
            acceleration,
            drift_acceleration,
            natural_eccentricity,
        }
    }

    /// Returns the length of a cycle, s.
    pub fn cycle(&self) -> f64 {
        f64::from(self.cycle_days) * SIDEREAL_DAY
    }

    /// Returns the number of cycles ahead for which the east-west burns are planned.
    pub fn cycles_ahead(&self) -> u32 {
        (DAYS_AHEAD / f64::from(self.cycle_days)).round().clamp(MIN_CYCLES_AHEAD, MAX_CYCLES_AHEAD) as u32
    }

    /// Returns roughly the largest eccentricity whose daily libration, of ±2e, fits in the box.
    pub fn max_eccentricity(&self) -> f64 {
        let parabola_deg = self.drift_acceleration.abs() * f64::from(self.cycle_days).powi(2) / 16.0;
        0.5 * (self.slot.half_width_deg - parabola_deg - LUNISOLAR_SWING_DEG).max(0.0).to_radians()
    }

    /// The radius of the inclination vector's control circle.
    pub fn max_inclination(&self) -> f64 {
        let deadband_deg = self.slot.half_height_deg;
        (deadband_deg - (INCLINATION_MARGIN * deadband_deg).min(MAX_INCLINATION_MARGIN_DEG)).to_radians().sin()
    }

    /// The slot's right ascension, rad, `t` seconds from the epoch.
    pub fn right_ascension(&self, dynamics: &Dynamics, t: f64) -> f64 {
        rotation_angle(dynamics.epoch.after(t)) + self.slot.longitude_deg.to_radians()
    }
}
