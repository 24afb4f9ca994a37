//! A satellite's trajectory over the Earth, designed or from a catalogue, with the bounds that the
//! access search relies on.
//!
//! Poses are Earth-fixed, and times are in seconds from the scenario's start. The bounds are our own.
//! `tests/access_property.rs` and the coverage study's tests compare the resulting windows with a brute-force search.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        catalog::{ElementSet, Sgp4},
        earth::{self, MU, SIDEREAL_RATE},
        secular::{MeanElements, Pose, SecularOrbit},
        time::{DAY, Instant},
    },
    numeric::linspace,
};

/// An orbit with less eccentricity than this is screened as a circle.
pub const NEAR_CIRCULAR: f64 = 0.01;
/// The maximum osculating eccentricity of an element set that is propagated.
pub const MAX_ECCENTRICITY: f64 = 0.95;
/// An element set's osculating orbit is sampled for its bounds at least this often, s: every 23 days.
const SAMPLE_SPACING: f64 = 2e6;
/// The margin added to the greatest sampled eccentricity, since it may be greater between the samples.
const ECCENTRICITY_MARGIN: f64 = 0.001;
/// The margin on the sampled bounds of the radius, as a fraction of the radius. It is some 70 km in low orbit, where
/// periodic terms move the radius by about 10 km.
const RADIUS_MARGIN: f64 = 0.01;
/// The margin on the sampled angular rate at perigee: a fraction of that rate, and a further fraction for each unit of
/// eccentricity, since the rate at the perigee of a long ellipse is more sensitive.
const RATE_MARGIN: f64 = 0.03;
const RATE_MARGIN_PER_ECCENTRICITY: f64 = 0.2;
/// The margin on the sampled sine of the inclination, which is about 1°.
const INCLINATION_MARGIN: f64 = 0.02;
/// A bound on the ratio of the RAAN's rate to the orbit's angular rate. Under J₂ the mean ratio is at most 1.5·J₂, or
/// 0.0016, and the instantaneous ratio is at most twice that.
const MAX_NODAL_RATE_RATIO: f64 = 0.005;
/// The scale of the margin on the ground rate of a designed elliptical orbit. The perigee turns uniformly, while the
/// bound scales the whole mean rate as if it were the anomaly's.
const APSIDAL_MARGIN: f64 = 0.02;

/// One satellite of a constellation.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Member {
    /// A satellite given by mean elements at the scenario's start, in the frame of date. They drift at J₂'s secular
    /// rates.
    Designed(MeanElements),
    /// A TLE or OMM, which SGP4 propagates.
    Tracked(ElementSet),
}

enum Propagator {
    Secular(SecularOrbit),
    Sgp4 {
        model: Box<Sgp4>,
        /// Greenwich mean sidereal time at the start, rad.
        gmst: f64,
    },
}

/// A propagator, and bounds that hold throughout the analysis interval.
pub struct Path {
    propagator: Propagator,
    /// The time of one revolution, s.
    pub period: f64,
    /// A lower and an upper bound on the distance from the Earth's centre, m.
    pub radii: [f64; 2],
    /// An upper bound on the angular rate of the subsatellite point over the ground, rad/s.
    pub ground_rate: f64,
    /// An upper bound on the Earth-fixed angular rate of the orbit's normal, rad/s.
    pub plane_rate: f64,
    /// An upper bound on the geocentric latitude, rad.
    pub max_latitude: f64,
    /// An upper bound on the eccentricity, which is 0 only for a designed circle.
    pub eccentricity: f64,
    /// An upper bound on the angle between [`Path::rough_pose`] and the true pose, rad.
    pub rough_pose_error: f64,
}

/// Why an element set cannot be propagated.
#[derive(Clone, Copy, Debug)]
pub enum PropagationError {
    /// The satellite has decayed, or SGP4 has broken down, by this many seconds after the start.
    Decayed(f64),
    /// The orbit reaches this eccentricity, which is over [`MAX_ECCENTRICITY`].
    TooEccentric(f64),
}

impl Path {
    /// Returns a satellite's trajectory, with bounds that hold for `duration` seconds from `start`.
    pub fn new(member: &Member, start: Instant, duration: f64) -> Result<Self, PropagationError> {
        match member {
            Member::Designed(elements) => Ok(Self::designed(SecularOrbit::new(*elements, earth::gmst(start)))),
            Member::Tracked(set) => Self::tracked(set, start, duration),
        }
    }

    fn designed(orbit: SecularOrbit) -> Self {
        let a = orbit.elements.semi_major_axis;
        let e = orbit.elements.eccentricity;
        let mean_rate = orbit.arg_latitude_rate;
        let node_rate = orbit.node_longitude_rate;

        // The orbit frame turns about its normal and about the polar axis, which are the inclination apart.
        let frame_rate =
            |rate: f64| (rate * rate + node_rate * node_rate + 2.0 * rate * node_rate * orbit.cos_i).max(0.0).sqrt();

        // The true anomaly's rate is n·(1 + e cos ν)² / (1 − e²)^1.5, so the frame is fastest at perigee or at apogee.
        let true_rate = |p_over_r: f64| mean_rate * p_over_r * p_over_r / (1.0 - e * e).powf(1.5);
        let at_perigee = frame_rate(true_rate(1.0 + e));
        let at_apogee = frame_rate(true_rate(1.0 - e));
        let margin = APSIDAL_MARGIN * e.sqrt() * mean_rate / (1.0 - e).powi(2);

        Self {
            period: TAU / mean_rate,
            radii: [(1.0 - e) * a, (1.0 + e) * a],
            ground_rate: at_perigee.max(at_apogee) + margin,
            plane_rate: (node_rate * orbit.sin_i).abs(),
            max_latitude: orbit.sin_i.abs().asin(),
            eccentricity: e,
            rough_pose_error: 0.0,
            propagator: Propagator::Secular(orbit),
        }
    }

    /// Returns an element set's trajectory. Its bounds are those of osculating orbits sampled through the interval,
    /// with margins for the times between the samples.
    fn tracked(set: &ElementSet, start: Instant, duration: f64) -> Result<Self, PropagationError> {
        let model = Sgp4::new(set, start).ok_or(PropagationError::Decayed(0.0))?;

        let mut min_perigee = f64::MAX;
        let mut max_apogee = 0.0_f64;
        let mut max_rate = 0.0_f64;
        let mut max_eccentricity = 0.0_f64;
        let mut max_sin_inclination = 0.0_f64;
        for t in linspace(0.0, duration, 3 + (duration / SAMPLE_SPACING) as usize) {
            let state = model.state(t).ok_or(PropagationError::Decayed(t))?;
            if set.is_decayed(&state) {
                return Err(PropagationError::Decayed(t));
            }

            let a = state.semi_major_axis();
            let e = state.eccentricity().norm();
            let perigee = a * (1.0 - e);
            min_perigee = min_perigee.min(perigee);
            max_apogee = max_apogee.max(a * (1.0 + e));
            max_rate = max_rate.max(state.momentum().norm() / perigee.powi(2));
            max_eccentricity = max_eccentricity.max(e);
            max_sin_inclination = max_sin_inclination.max(state.momentum().normalize().xy().norm());
        }
        if max_eccentricity > MAX_ECCENTRICITY {
            return Err(PropagationError::TooEccentric(max_eccentricity));
        }

        let eccentricity = max_eccentricity + ECCENTRICITY_MARGIN;
        Ok(Self {
            propagator: Propagator::Sgp4 { model: model.into(), gmst: earth::gmst(start) },
            period: DAY / set.revolutions_a_day,
            radii: [(1.0 - RADIUS_MARGIN) * min_perigee, (1.0 + RADIUS_MARGIN) * max_apogee],
            ground_rate: (1.0 + RATE_MARGIN + RATE_MARGIN_PER_ECCENTRICITY * eccentricity) * max_rate + SIDEREAL_RATE,
            plane_rate: (max_sin_inclination + INCLINATION_MARGIN) * (SIDEREAL_RATE + MAX_NODAL_RATE_RATIO * max_rate),
            max_latitude: (max_sin_inclination + INCLINATION_MARGIN).min(1.0).asin(),
            eccentricity,
            rough_pose_error: if eccentricity < NEAR_CIRCULAR { Sgp4::mean_pose_error(eccentricity) } else { 0.0 },
        })
    }

    /// Returns an upper bound on the Earth-fixed speed, m/s, as the sum of bounds on the horizontal and radial speeds.
    pub fn max_speed(&self) -> f64 {
        let [min_radius, max_radius] = self.radii;
        let max_radial_speed = self.eccentricity * (MU / min_radius).sqrt();
        max_radius * self.ground_rate + max_radial_speed
    }

    /// Returns the Earth-fixed pose `t` seconds after the start.
    #[inline(always)]
    pub fn pose(&self, t: f64) -> Pose {
        match &self.propagator {
            Propagator::Secular(orbit) => orbit.pose(t),
            Propagator::Sgp4 { model, gmst } => model.pose(t, gmst + SIDEREAL_RATE * t),
        }
    }

    /// Returns the Earth-fixed pose `t` seconds after the start, to within `rough_pose_error`. For a near-circular
    /// element set it is the pose of the mean elements, which is quicker to compute; otherwise it is the true pose.
    #[inline(always)]
    pub fn rough_pose(&self, t: f64) -> Pose {
        let mean = match &self.propagator {
            Propagator::Sgp4 { model, gmst } if self.rough_pose_error > 0.0 => {
                model.mean_pose(t, gmst + SIDEREAL_RATE * t)
            }
            _ => None,
        };
        mean.unwrap_or_else(|| self.pose(t))
    }

    /// Returns the true poses at four times, which SGP4 computes in one SIMD evaluation.
    pub fn poses(&self, times: [f64; 4]) -> [Pose; 4] {
        match &self.propagator {
            Propagator::Secular(orbit) => times.map(|t| orbit.pose(t)),
            Propagator::Sgp4 { model, gmst } => model.poses(times, |t| gmst + SIDEREAL_RATE * t),
        }
    }

    /// Returns a bound on the angular frequency of any component of the pose, rad/s, while the satellite is near
    /// `radius`, m, from the Earth's centre. An ellipse turns sharply at perigee, which the factor on the circular rate
    /// allows for.
    pub fn frequency(&self, radius: f64) -> f64 {
        match &self.propagator {
            Propagator::Secular(orbit) if self.eccentricity == 0.0 => {
                orbit.arg_latitude_rate + orbit.node_longitude_rate.abs()
            }
            _ => (1.0 + 2.0 * self.eccentricity.sqrt()) * (MU / radius.powi(3)).sqrt() + SIDEREAL_RATE,
        }
    }
}
