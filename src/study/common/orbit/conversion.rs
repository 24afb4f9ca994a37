//! An orbit written as another kind.

use super::{Frame, InSi, Orbit, Rounding};
use crate::{
    astro::{
        Vec3,
        earth::{self, MU, SIDEREAL_RATE},
        elements::{Elements, State},
        geo,
        time::Instant,
    },
    atlas::wrapped,
    format::number::rounded,
};

/// The geostationary radius under J₂, m.
const GEO_RADIUS: f64 = 42_164_695.0;
/// A state with a component beyond this, in m or m/s, is no Earth orbit.
const MAX_COMPONENT: f64 = 1e12;

/// Keeps a position in low orbit to about a millimetre.
const TO_A_MILLIMETRE: Rounding = Rounding {
    semi_major_axis: |metres| decimals(1e-3 * metres, 6),
    eccentricity: |eccentricity| decimals(eccentricity, 10),
    angle: |radians| decimals(radians.to_degrees(), 8),
};

/// Rounds to a number of decimals. Adding 0 turns −0 into 0.
fn decimals(value: f64, count: i32) -> f64 {
    let scale = 10_f64.powi(count);
    rounded((value * scale).round() / scale, 15) + 0.0
}

/// An Earth-fixed state in TEME.
fn earth_fixed_in_teme(fixed: State, epoch: Instant) -> State {
    let gmst = earth::gmst(epoch);
    let position = earth::turn_axes(fixed.position, -gmst);
    let corotation_velocity = Vec3::z().cross(&position) * SIDEREAL_RATE;
    State { position, velocity: earth::turn_axes(fixed.velocity, -gmst) + corotation_velocity }
}

/// A state over the equator in TEME: at rest, or on the osculating circle of a given radius.
fn geostationary_in_teme(longitude: f64, semi_major_axis: Option<f64>, epoch: Instant) -> State {
    let radius = semi_major_axis.unwrap_or(GEO_RADIUS);
    let speed = if semi_major_axis.is_some() { (MU / radius).sqrt() } else { SIDEREAL_RATE * radius };
    let up = earth::turn_axes(Vec3::x(), -earth::gmst(epoch) - longitude);
    State { position: up * radius, velocity: Vec3::z().cross(&up) * speed }
}

/// The slot at an inertial state's longitude, if its orbit is near GEO.
fn slot_under(state: &State, epoch: Instant) -> Option<Orbit> {
    let is_near_geo = (state.semi_major_axis() - GEO_RADIUS).abs() < geo::NEAR_RADIUS;
    if !is_near_geo {
        return None;
    }

    let right_ascension = state.position.y.atan2(state.position.x);
    let longitude_deg = wrapped((right_ascension - earth::gmst(epoch)).to_degrees());
    Some(Orbit::Geostationary { longitude_deg: decimals(longitude_deg, 4), semi_major_axis_km: None })
}

impl Orbit {
    /// Its state in an inertial frame: its own, or else TEME. The values are not checked, but elements
    /// must be those of an ellipse.
    fn inertial(self, epoch: Instant) -> Option<(State, Frame)> {
        match self.in_si() {
            InSi::Elements(elements, frame) => {
                let is_ellipse = (0.0..1.0).contains(&elements.eccentricity) && elements.semi_major_axis > 0.0;
                is_ellipse.then(|| (elements.state(), frame))
            }
            InSi::State(state, Frame::EarthFixed) => Some((earth_fixed_in_teme(state, epoch), Frame::Teme)),
            InSi::State(state, frame) => Some((state, frame)),
            InSi::Geostationary { longitude, semi_major_axis } => {
                Some((geostationary_in_teme(longitude, semi_major_axis, epoch), Frame::Teme))
            }
        }
    }

    /// The same orbit as the kind of `other`. A geostationary slot keeps only the longitude, and only
    /// of an orbit near GEO; from GCRF that is off by the precession since 2000, 0.013° a year.
    pub fn as_kind_of(self, other: Self, epoch: Instant) -> Option<Self> {
        let (state, frame) = self.inertial(epoch)?;
        if !state.position.iter().chain(&state.velocity).all(|component| component.abs() < MAX_COMPONENT) {
            return None;
        }

        match other {
            Self::State { .. } => Some(Self::State {
                position_m: state.position.map(|metres| decimals(metres, 3)).into(),
                velocity_m_s: state.velocity.map(|speed| decimals(speed, 6)).into(),
                frame,
            }),
            Self::Elements { .. } => Some(Self::from_elements(&Elements::of(&state)?, frame, &TO_A_MILLIMETRE)),
            Self::Geostationary { .. } => slot_under(&state, epoch),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{astro::propagator::tests::dynamics, format::error::Key};

    #[test]
    fn an_orbit_starts_at_the_same_state_as_any_kind() {
        let dynamics = dynamics(2);
        let state_of = |orbit: Orbit| orbit.state(&Key::ROOT, &dynamics).unwrap();
        let slot = Orbit::Geostationary { longitude_deg: -75.2, semi_major_axis_km: None };
        let fixed = Orbit::State {
            position_m: [7e6, 1e5, -3e5],
            velocity_m_s: [10.0, 4200.0, 5900.0],
            frame: Frame::EarthFixed,
        };
        let ellipse = Orbit::Elements {
            semi_major_axis_km: 26_600.0,
            eccentricity: 0.72,
            inclination_deg: 63.4,
            raan_deg: 10.0,
            arg_perigee_deg: 270.0,
            mean_anomaly_deg: 30.0,
            frame: Frame::Gcrf,
        };

        for (orbit, kind, metres) in
            [(ellipse, fixed, 0.01), (fixed, ellipse, 1.0), (slot, ellipse, 20.0), (slot, fixed, 20.0)]
        {
            let given = state_of(orbit);
            let converted = state_of(orbit.as_kind_of(kind, dynamics.epoch).unwrap());
            assert!((converted.position - given.position).norm() < metres, "{orbit:?}: {converted:?} for {given:?}");
            assert!((converted.velocity - given.velocity).norm() < 1e-3 * metres, "{orbit:?}");
        }

        let slot_as_elements = slot.as_kind_of(ellipse, dynamics.epoch).unwrap();
        assert_eq!(slot_as_elements.as_kind_of(slot, dynamics.epoch), Some(slot));
        assert_eq!(ellipse.as_kind_of(slot, dynamics.epoch), None);
    }
}
