//! Conversion between the kinds of [`Orbit`].

use super::{Frame, InSi, MeanOrbit, Orbit, in_gcrf};
use crate::{
    astro::{
        Vec3,
        earth::{self, MU, SIDEREAL_RATE},
        elements::{Elements, State},
        environment::Environment,
        geo,
        secular::MeanElements,
        time::Instant,
    },
    atlas::wrapped,
    format::{error::Key, number::decimals},
};

/// The geostationary radius under J₂, m.
const GEO_RADIUS: f64 = 42_164_695.0;
/// A state with a component beyond this, in m or m/s, is no Earth orbit.
const MAX_COMPONENT: f64 = 1e12;

/// Returns the state in TEME of a satellite over the equator. The satellite is on the osculating circle of the given
/// radius, or at rest over the ground if no radius is given.
fn geostationary_in_teme(longitude: f64, semi_major_axis: Option<f64>, epoch: Instant) -> State {
    let radius = semi_major_axis.unwrap_or(GEO_RADIUS);
    let speed = if semi_major_axis.is_some() { (MU / radius).sqrt() } else { SIDEREAL_RATE * radius };
    let up = earth::turn_axes(Vec3::x(), -earth::gmst(epoch) - longitude);
    State { position: up * radius, velocity: Vec3::z().cross(&up) * speed }
}

/// Converts a state from `frame` to TEME, whose equator is that of date.
fn in_teme(state: State, frame: Frame, epoch: Instant) -> State {
    if frame == Frame::Teme {
        return state;
    }

    let environment = Environment::at(epoch);
    in_gcrf(state, frame, &environment).rotated(&environment.to_teme())
}

/// Returns the geostationary slot at the longitude of a state on the equator of date, if the state's orbit is near GEO.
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
    /// Returns the orbit's state and its inertial frame, which is the orbit's own frame if that is inertial, and
    /// otherwise TEME. The values are not checked, but elements must describe an ellipse.
    fn inertial(&self, epoch: Instant) -> Option<(State, Frame)> {
        match self.in_si() {
            InSi::Mean(mean) => Some((mean.elements(&Key::ROOT, epoch).ok()?.osculating(), Frame::Teme)),
            // An element set is propagated by SGP4, whose mean elements no other kind of orbit has.
            InSi::Catalog(_) => None,
            InSi::Elements(elements, frame) => {
                let is_ellipse = (0.0..1.0).contains(&elements.eccentricity) && elements.semi_major_axis > 0.0;
                is_ellipse.then(|| (elements.state(), frame))
            }
            InSi::State(state, Frame::EarthFixed) => Some((in_teme(state, Frame::EarthFixed, epoch), Frame::Teme)),
            InSi::State(state, frame) => Some((state, frame)),
            InSi::Geostationary { longitude, semi_major_axis } => {
                Some((geostationary_in_teme(longitude, semi_major_axis, epoch), Frame::Teme))
            }
        }
    }

    /// Returns the orbit's mean elements of date, or `None` if the orbit is not closed or is an element set.
    pub fn mean_elements(&self, epoch: Instant) -> Option<MeanElements> {
        if let Self::Mean(mean) = self {
            return mean.elements(&Key::ROOT, epoch).ok();
        }

        let (state, frame) = self.inertial(epoch)?;
        let mean = MeanElements::from_osculating(&in_teme(state, frame, epoch))?;
        let is_at_rest = matches!(self, Self::Geostationary { semi_major_axis_km: None, .. });
        Some(if is_at_rest { MeanElements { eccentricity: 0.0, ..mean }.geosynchronous() } else { mean })
    }

    /// Converts the orbit to the same kind as `other`. Only an orbit near GEO converts to a geostationary slot, which
    /// keeps only the longitude. There is no conversion to or from an element set.
    pub fn as_kind_of(&self, other: &Self, epoch: Instant) -> Option<Self> {
        let (state, frame) = self.inertial(epoch)?;
        if !state.position.iter().chain(&state.velocity).all(|component| component.abs() < MAX_COMPONENT) {
            return None;
        }

        match other {
            Self::Mean(_) => Some(Self::Mean(MeanOrbit::of_elements(&self.mean_elements(epoch)?))),
            Self::Catalog { .. } => None,
            Self::State { .. } => Some(Self::State {
                position_m: state.position.map(|metres| decimals(metres, 3)).into(),
                velocity_m_s: state.velocity.map(|speed| decimals(speed, 6)).into(),
                frame,
            }),
            Self::Elements { .. } => Some(Self::from_elements(&Elements::of(&state)?, frame)),
            Self::Geostationary { .. } => slot_under(&in_teme(state, frame, epoch), epoch),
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
        let state_of = |orbit: &Orbit| orbit.state(&Key::ROOT, &dynamics).unwrap();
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

        let mean = Orbit::Mean(MeanOrbit { raan_deg: 20.0, phase_deg: 50.0, ..MeanOrbit::circular(550.0, 97.6) });

        let pairs = [
            (&ellipse, &fixed, 0.01),
            (&fixed, &ellipse, 1.0),
            (&slot, &ellipse, 20.0),
            (&slot, &fixed, 20.0),
            (&mean, &ellipse, 0.01),
            (&fixed, &mean, 20.0),
            (&ellipse, &mean, 20.0),
        ];
        for (orbit, kind, metres) in pairs {
            let given = state_of(orbit);
            let converted = state_of(&orbit.as_kind_of(kind, dynamics.epoch).unwrap());
            assert!((converted.position - given.position).norm() < metres, "{orbit:?}: {converted:?} for {given:?}");
            assert!((converted.velocity - given.velocity).norm() < 1e-3 * metres, "{orbit:?}");
        }

        let slot_as_elements = slot.as_kind_of(&ellipse, dynamics.epoch).unwrap();
        assert_eq!(slot_as_elements.as_kind_of(&slot, dynamics.epoch).as_ref(), Some(&slot));
        assert_eq!(ellipse.as_kind_of(&slot, dynamics.epoch), None);
    }
}
