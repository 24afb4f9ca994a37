//! Drag, averaged over one revolution.
//!
//! The density is sampled on the osculating orbit, which J₂ moves from the mean one by up to 10 km. Each step takes
//! other points of the orbit and other hours of the day, so that a few samples are enough.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};

use super::{AveragedForces, orbit::AveragedOrbit};
use crate::astro::{
    Vec3,
    atmosphere::{Atmosphere, TOP_OF_ATMOSPHERE},
    earth::{self, SIDEREAL_RATE},
    elements::{Elements, State},
    forces::Force,
    short_period::with_short_period_terms,
    time::DAY,
};

/// The number of density samples in a revolution. An orbit whose apsides differ by under `NEARLY_CIRCULAR`, m, takes
/// `CIRCLE_SAMPLES`, and any other takes `ELLIPSE_SAMPLES`.
const CIRCLE_SAMPLES: u32 = 6;
const ELLIPSE_SAMPLES: u32 = 12;
const NEARLY_CIRCULAR: f64 = 40e3;
/// Above this multiple of the perigee's height, the air is over a thousand times thinner, and is left out.
const DENSE_LAYER: f64 = 3.5;
/// Multiples of these irrational numbers spread evenly between whole numbers.
const ANOMALY_STRIDE: f64 = 0.618_033_988_749_895;
const HOUR_STRIDE: f64 = 0.414_213_562_373_095;
/// The trial impulse, m/s, whose effect on the mean orbit is scaled to the drag's.
const IMPULSE: f64 = 0.1;

/// The mean rates at which drag changes an orbit.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct DragRates {
    /// The rates of the specific angular momentum, m²/s², and of the eccentricity vector, 1/s. In these variables, drag
    /// at perigee leaves the perigee where it is, even over a long step.
    momentum: Vec3,
    eccentricity: Vec3,
    /// The rates of the magnitudes of the momentum and the eccentricity, which still hold when the orbit has rotated.
    momentum_size: f64,
    eccentricity_size: f64,
    /// The mean magnitude of the drag, m/s².
    pub acceleration: f64,
}

impl DragRates {
    /// Computes the rates at `t` seconds from the epoch. `step` is the step's number, which selects the
    /// points that are sampled.
    pub fn new(orbit: &AveragedOrbit, forces: &AveragedForces, atmosphere: &Atmosphere, t: f64, step: u32) -> Self {
        let mut rates = Self::default();
        let [perigee, apogee] = orbit.apsis_heights();
        if perigee > TOP_OF_ATMOSPHERE {
            return rates;
        }

        // The eccentric anomaly, either side of perigee, within which the orbit is in the dense layer.
        let rise = (DENSE_LAYER - 1.0) * perigee;
        let reach = if rise < apogee - perigee { (1.0 - 2.0 * rise / (apogee - perigee)).acos() } else { PI };
        let samples = if apogee - perigee < NEARLY_CIRCULAR { CIRCLE_SAMPLES } else { ELLIPSE_SAMPLES };
        let spacing = 2.0 * reach / f64::from(samples);

        // A circle has no perigee but for rounding, so a whole revolution is sampled from its node.
        let ellipse = orbit.elements().ellipse();
        let first = if reach < PI { -reach } else { -ellipse.arg_perigee };
        let offset = (f64::from(step) * ANOMALY_STRIDE).fract();

        let instant = forces.dynamics.epoch.after(t);
        let weather = forces.activity.at(instant);
        let osculating = |mean: &Elements| {
            if forces.dynamics.has(Force::Harmonics) { with_short_period_terms(mean) } else { mean.state() }
        };

        for sample in 0..samples {
            let anomaly = first + (f64::from(sample) + offset) * spacing;
            let share_of_time = (1.0 - ellipse.eccentricity * anomaly.cos()) * spacing / TAU;
            let mean = Elements { mean_anomaly: anomaly - ellipse.eccentricity * anomaly.sin(), ..ellipse };
            let state = osculating(&mean);

            let at = instant.after(((f64::from(step * samples + sample) * HOUR_STRIDE).fract() - 0.5) * DAY);
            let density = atmosphere.density(at, earth::turn_axes(state.position, earth::gmst(at)), weather);
            let wind = Vec3::z().cross(&state.position) * SIDEREAL_RATE - state.velocity;
            let acceleration = 0.5 * forces.cd_area_to_mass * density * wind.norm_squared() * share_of_time;

            // An impulse changes the short-period terms too, and the mean orbit takes the rest.
            let before = mean.state();
            let impulse = wind.normalize() * IMPULSE;
            let pushed = State { velocity: before.velocity + impulse, ..before };
            let Some(reached) = Elements::of(&pushed).map(|elements| osculating(&elements)) else { continue };
            let after = State {
                position: before.position - (reached.position - state.position),
                velocity: pushed.velocity - (reached.velocity - state.velocity - impulse),
            };

            rates.momentum += (after.momentum() - before.momentum()) * (acceleration / IMPULSE);
            rates.eccentricity += (after.eccentricity() - before.eccentricity()) * (acceleration / IMPULSE);
            rates.acceleration += acceleration;
        }

        // Under this, the direction of the perigee means little, and the rate along it fades out.
        const FAINT_ECCENTRICITY: f64 = 1e-4;
        rates.momentum_size = rates.momentum.dot(&orbit.normal);
        rates.eccentricity_size =
            rates.eccentricity.dot(&orbit.eccentricity) / ellipse.eccentricity.max(FAINT_ECCENTRICITY);
        rates
    }

    /// Returns the orbit after `duration` seconds at these rates. `orbit` is the orbit for which they were computed.
    pub fn apply(&self, orbit: AveragedOrbit, duration: f64) -> AveragedOrbit {
        let momentum = orbit.momentum() + self.momentum * duration;
        AveragedOrbit::of_vectors(momentum, orbit.eccentricity + self.eccentricity * duration)
    }

    /// Predicts the size and shape of an orbit after `duration` seconds at these rates. The orbit may have rotated
    /// since they were computed.
    pub fn predict(&self, orbit: AveragedOrbit, duration: f64) -> AveragedOrbit {
        let e = orbit.eccentricity.norm();
        let rounding = if e > 0.0 { (1.0 + self.eccentricity_size * duration / e).clamp(0.0, 1.0) } else { 0.0 };
        let momentum = orbit.momentum() + orbit.normal * (self.momentum_size * duration);
        AveragedOrbit::of_vectors(momentum, orbit.eccentricity * rounding)
    }

    /// Returns the rates, m/s, at which the perigee and the apogee fall. Their radii are h²/μ over 1 + e and 1 − e.
    pub fn descent(&self, orbit: &AveragedOrbit) -> [f64; 2] {
        let e = orbit.eccentricity.norm();
        let shrinking = -2.0 * self.momentum_size / orbit.momentum().norm();
        [1.0, -1.0].map(|sign| {
            orbit.semi_major_axis * (1.0 - sign * e) * (shrinking + sign * self.eccentricity_size / (1.0 + sign * e))
        })
    }
}
