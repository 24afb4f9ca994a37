//! An orbit written as another kind.

use super::{Frame, Orbit};
use crate::{
    astro::{
        Vec3,
        earth::{self, MU, SIDEREAL_RATE},
        elements::{Elements, State},
        time::Instant,
    },
    atlas::wrapped,
    format::number::rounded,
};

/// The radius at which an equatorial satellite hangs still under J₂, m.
const GEO_RADIUS: f64 = 42_164_695.0;
/// An orbit within this of that radius, m, has a longitude worth keeping.
const NEAR_GEO: f64 = 1500e3;

/// Rounds to a number of decimals that keeps a position to about a millimetre.
fn decimals(value: f64, count: i32) -> f64 {
    let scale = 10_f64.powi(count);
    rounded((value * scale).round() / scale, 15) + 0.0
}

/// An Earth-fixed state in TEME.
fn from_earth_fixed(fixed: State, epoch: Instant) -> State {
    let position = earth::turn_axes(fixed.position, -earth::gmst(epoch));
    let turning = Vec3::z().cross(&position) * SIDEREAL_RATE;
    State { position, velocity: earth::turn_axes(fixed.velocity, -earth::gmst(epoch)) + turning }
}

impl Orbit {
    /// Its state in an inertial frame: its own, or else TEME. The values are not checked.
    fn inertial(self, epoch: Instant) -> Option<(State, Frame)> {
        Some(match self {
            Self::Elements {
                semi_major_axis_km,
                eccentricity,
                inclination_deg,
                raan_deg,
                arg_perigee_deg,
                mean_anomaly_deg,
                frame,
            } => {
                if !(0.0..1.0).contains(&eccentricity) || semi_major_axis_km <= 0.0 {
                    return None;
                }
                let elements = Elements {
                    semi_major_axis: 1e3 * semi_major_axis_km,
                    eccentricity,
                    inclination: inclination_deg.to_radians(),
                    raan: raan_deg.to_radians(),
                    arg_perigee: arg_perigee_deg.to_radians(),
                    mean_anomaly: mean_anomaly_deg.to_radians(),
                };
                (elements.state(), frame)
            }
            Self::State { position_m, velocity_m_s, frame } => {
                let state = State { position: position_m.into(), velocity: velocity_m_s.into() };
                if frame == Frame::EarthFixed { (from_earth_fixed(state, epoch), Frame::Teme) } else { (state, frame) }
            }
            Self::Geostationary { longitude_deg, semi_major_axis_km } => {
                let radius = semi_major_axis_km.map_or(GEO_RADIUS, |km| 1e3 * km);
                let speed = if semi_major_axis_km.is_some() { (MU / radius).sqrt() } else { SIDEREAL_RATE * radius };
                let up = earth::turn_axes(Vec3::x(), -earth::gmst(epoch) - longitude_deg.to_radians());
                (State { position: up * radius, velocity: Vec3::z().cross(&up) * speed }, Frame::Teme)
            }
        })
    }

    /// The same orbit as the kind of `other`. A geostationary slot keeps only the longitude, and only
    /// of an orbit near GEO; from GCRF that is off by the precession since 2000, 0.013° a year.
    pub fn as_kind_of(self, other: Self, epoch: Instant) -> Option<Self> {
        let (state, frame) = self.inertial(epoch)?;
        if !state.position.iter().chain(&state.velocity).all(|part| part.abs() < 1e12) {
            return None;
        }
        match other {
            Self::State { .. } => Some(Self::State {
                position_m: state.position.map(|metres| decimals(metres, 3)).into(),
                velocity_m_s: state.velocity.map(|speed| decimals(speed, 6)).into(),
                frame,
            }),
            Self::Elements { .. } => Elements::of(&state).map(|elements| Self::Elements {
                semi_major_axis_km: decimals(1e-3 * elements.semi_major_axis, 6),
                eccentricity: decimals(elements.eccentricity, 10),
                inclination_deg: decimals(elements.inclination.to_degrees(), 8),
                raan_deg: decimals(elements.raan.to_degrees(), 8),
                arg_perigee_deg: decimals(elements.arg_perigee.to_degrees(), 8),
                mean_anomaly_deg: decimals(elements.mean_anomaly.to_degrees(), 8),
                frame,
            }),
            Self::Geostationary { .. } => ((state.semi_major_axis() - GEO_RADIUS).abs() < NEAR_GEO).then(|| {
                let right_ascension = state.position.y.atan2(state.position.x);
                let longitude_deg = wrapped((right_ascension - earth::gmst(epoch)).to_degrees());
                Self::Geostationary { longitude_deg: decimals(longitude_deg, 4), semi_major_axis_km: None }
            }),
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
        assert_eq!(slot.as_kind_of(ellipse, dynamics.epoch).unwrap().as_kind_of(slot, dynamics.epoch), Some(slot));
        assert_eq!(ellipse.as_kind_of(slot, dynamics.epoch), None);
    }
}
