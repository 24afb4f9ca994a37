//! A satellite's path over the Earth, designed or from a catalogue, with the bounds that the search
//! relies on.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        catalog::{ElementSet, Sgp4},
        earth::{self, MU, SIDEREAL_RATE},
        secular::{MeanElements, Pose, SecularOrbit},
        time::Instant,
    },
    numeric::spaced,
};

/// One satellite of a constellation.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Member {
    Designed(MeanElements),
    Tracked(ElementSet),
}

enum Motion {
    Designed(SecularOrbit),
    /// With the Earth's angle at the start.
    Tracked(Box<Sgp4>, f64),
}

pub struct Path {
    motion: Motion,
    pub period: f64,
    /// Bounds on the radius, and on the angular rates of the zenith and of the normal.
    pub radii: [f64; 2],
    pub ground_rate: f64,
    pub plane_rate: f64,
    /// A bound on the eccentricity, which is 0 only for a designed circle.
    pub eccentricity: f64,
    /// A bound on the angle between [`Path::rough_pose`] and the true pose.
    pub stray: f64,
}

/// An orbit with less eccentricity than this is screened as a circle.
pub const ROUND: f64 = 0.01;

/// Why an element set cannot be flown.
#[derive(Clone, Copy, Debug)]
pub enum Unflyable {
    /// By this many seconds after the start it has decayed, or the model has broken down.
    Decayed(f64),
    TooEccentric(f64),
}

impl Path {
    pub fn new(member: &Member, start: Instant, span: f64) -> Result<Self, Unflyable> {
        match member {
            Member::Designed(elements) => Ok(Self::designed(SecularOrbit::new(*elements, earth::gmst(start)))),
            Member::Tracked(set) => Self::tracked(set, start, span),
        }
    }

    fn designed(orbit: SecularOrbit) -> Self {
        let (e, own, node) = (orbit.elements.eccentricity, orbit.arg_latitude_rate, orbit.node_longitude_rate);
        // The norm of the orbit frame's Earth-fixed spin, which is greatest at perigee or at apogee.
        let spin = |own: f64| (own * own + node * node + 2.0 * own * node * orbit.cos_i).max(0.0).sqrt();
        let ground_rate = [1.0 + e, 1.0 - e]
            .map(|nearness| spin(own * nearness * nearness / (1.0 - e * e).powf(1.5)))
            .into_iter()
            .fold(0.0, f64::max);
        Self {
            period: TAU / own,
            radii: [1.0 - e, 1.0 + e].map(|share| share * orbit.elements.semi_major_axis),
            ground_rate: ground_rate + 0.02 * e.sqrt() * own / (1.0 - e).powi(2),
            plane_rate: (node * orbit.sin_i).abs(),
            eccentricity: e,
            stray: 0.0,
            motion: Motion::Designed(orbit),
        }
    }

    /// The bounds are those of osculating orbits through the span, with room for what lies between.
    fn tracked(set: &ElementSet, start: Instant, span: f64) -> Result<Self, Unflyable> {
        let (model, period) = (Sgp4::new(set, start).ok_or(Unflyable::Decayed(0.0))?, 86_400.0 / set.revolutions_a_day);
        let (mut perigee, mut apogee) = (f64::MAX, 0.0_f64);
        let (mut fastest, mut eccentricity, mut tilt) = (0.0_f64, 0.0_f64, 0.0_f64);
        for t in spaced(0.0, span, 3 + (span / 2e6) as usize) {
            let state = model.state(t).ok_or(Unflyable::Decayed(t))?;
            let (a, e) = (state.semi_major_axis(), state.eccentricity().norm());
            if set.is_decayed(&state) {
                return Err(Unflyable::Decayed(t));
            }
            (perigee, apogee) = (perigee.min(a * (1.0 - e)), apogee.max(a * (1.0 + e)));
            fastest = fastest.max(state.momentum().norm() / (a * (1.0 - e)).powi(2));
            (eccentricity, tilt) = (eccentricity.max(e), tilt.max(state.momentum().normalize().xy().norm()));
        }
        if eccentricity > 0.95 {
            return Err(Unflyable::TooEccentric(eccentricity));
        }
        let eccentricity = eccentricity + 0.001;
        Ok(Self {
            stray: if eccentricity < ROUND { Sgp4::stray(eccentricity) } else { 0.0 },
            motion: Motion::Tracked(model.into(), earth::gmst(start)),
            period,
            radii: [0.99 * perigee, 1.01 * apogee],
            ground_rate: (1.03 + 0.2 * eccentricity) * fastest + SIDEREAL_RATE,
            plane_rate: (tilt + 0.02) * (SIDEREAL_RATE + 0.005 * fastest),
            eccentricity,
        })
    }

    /// The pose `t` seconds after the start.
    #[inline(always)]
    pub fn pose(&self, t: f64) -> Pose {
        match &self.motion {
            Motion::Designed(orbit) => orbit.pose(t),
            Motion::Tracked(model, gmst) => model.pose(t, gmst + SIDEREAL_RATE * t),
        }
    }

    /// The same, or a quicker stand-in for it.
    #[inline(always)]
    pub fn rough_pose(&self, t: f64) -> Pose {
        let mean = match &self.motion {
            Motion::Tracked(model, gmst) if self.stray > 0.0 => model.mean_pose(t, gmst + SIDEREAL_RATE * t),
            _ => None,
        };
        mean.unwrap_or_else(|| self.pose(t))
    }

    /// The true pose at four times.
    pub fn poses(&self, times: [f64; 4]) -> [Pose; 4] {
        match &self.motion {
            Motion::Designed(orbit) => times.map(|t| orbit.pose(t)),
            Motion::Tracked(model, gmst) => model.poses(times, |t| gmst + SIDEREAL_RATE * t),
        }
    }

    /// A bound on the angular frequency of any component of the pose, near a place at this radius.
    /// An ellipse turns sharply at perigee, which the factor on the circular rate allows for.
    pub fn frequency(&self, radius: f64) -> f64 {
        match &self.motion {
            Motion::Designed(orbit) if self.eccentricity == 0.0 => {
                orbit.arg_latitude_rate + orbit.node_longitude_rate.abs()
            }
            _ => (1.0 + 2.0 * self.eccentricity.sqrt()) * (MU / radius.powi(3)).sqrt() + SIDEREAL_RATE,
        }
    }
}
