//! An orbit that is copied from one study to another.

use serde::{Deserialize, Serialize};

use super::{
    forces::Forces,
    orbit::{Frame, MeanOrbit, Orbit, in_gcrf},
    spacecraft::Spacecraft,
};
use crate::{
    astro::{
        earth::RADIUS,
        elements::State,
        environment::{self, Environment},
        geo,
        secular::MeanElements,
        time::Instant,
    },
    format::{
        number::decimals,
        state::{ReferenceFrame, StateVector, UNNAMED},
    },
};

/// The orbit and the related data that one study knows of its satellite. The receiving study uses the
/// fields that it can.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CopiedOrbit {
    /// The mean semi-major axis less the Earth's equatorial radius.
    pub altitude_km: f64,
    /// The inclination to the equator of date.
    pub inclination_deg: Option<f64>,
    /// All the mean elements, if the study knows them.
    pub mean: Option<MeanOrbit>,
    /// The text of the element set that the orbit comes from, for a study that can propagate with SGP4.
    pub element_set: Option<String>,
    /// The satellite's name, if its orbit comes from a file's state vector.
    pub name: Option<String>,
    pub start: Option<Start>,
    pub body: Option<Body>,
}

/// The initial conditions of a numerical propagation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Start {
    /// The epoch in UTC, as a scenario writes it.
    pub epoch: String,
    pub orbit: Orbit,
}

/// The spacecraft, and the forces on it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Body {
    pub forces: Forces,
    pub spacecraft: Spacecraft,
}

impl CopiedOrbit {
    /// Creates a copied orbit from mean elements of date.
    pub fn designed(elements: &MeanElements, epoch: Instant) -> Self {
        let mean = MeanOrbit::of_elements(elements);
        Self {
            altitude_km: decimals(elements.altitude_km(), 1),
            inclination_deg: mean.inclination_deg,
            mean: Some(mean),
            start: Some(Start { epoch: epoch.to_string(), orbit: Orbit::Mean(mean) }),
            ..Self::default()
        }
    }

    /// Creates a copied orbit from an osculating state in TEME. Returns `None` if the orbit is not closed.
    pub fn osculating(state: &State, epoch: Instant) -> Option<Self> {
        Some(Self::designed(&MeanElements::from_osculating(state)?, epoch))
    }

    /// Sets the initial conditions to `start`, so that the receiving study gets the orbit exactly as a
    /// scenario gives it.
    pub fn given_as(self, start: Start) -> Self {
        let element_set = match &start.orbit {
            Orbit::Catalog { text } => Some(text.clone()),
            _ => None,
        };
        Self { start: Some(start), element_set, ..self }
    }

    /// Creates a copied orbit from the initial state, in GCRF, of a study that propagates numerically. Returns `None`
    /// if the orbit is not closed.
    pub fn propagated(state: &State, environment: Environment, start: Start, body: Body) -> Option<Self> {
        let in_teme = state.rotated(&environment.to_teme());
        let copied = Self::osculating(&in_teme, environment.instant)?;
        Some(Self { body: Some(body), ..copied.given_as(start) })
    }

    /// Creates a copied orbit from a file's state vector, which a numerical propagation then uses as its initial state.
    /// Returns `None` if the orbit is not closed.
    pub fn of_state(given: &StateVector) -> Option<Self> {
        let written = State { position: given.position_m.into(), velocity: given.velocity_m_s.into() };
        let into_gcrf = |rotation| (written.rotated(&rotation), Frame::Gcrf);
        let (state, frame) = match given.frame {
            ReferenceFrame::Gcrf => (written, Frame::Gcrf),
            ReferenceFrame::Teme => (written, Frame::Teme),
            ReferenceFrame::Itrf => (written, Frame::EarthFixed),
            ReferenceFrame::Eme2000 => into_gcrf(environment::eme2000_to_gcrf()),
            ReferenceFrame::MeanOfDate => into_gcrf(environment::mean_of_date_to_gcrf(given.epoch)),
            ReferenceFrame::TrueOfDate => into_gcrf(environment::true_of_date_to_gcrf(given.epoch)),
        };
        let orbit = Orbit::State { position_m: state.position.into(), velocity_m_s: state.velocity.into(), frame };
        let epoch = format!("{:.6}", given.epoch).replace(".000000", "");

        let environment = Environment::at(given.epoch);
        let in_teme = in_gcrf(state, frame, &environment).rotated(&environment.to_teme());
        let name = Some(given.name.clone()).filter(|name| name != UNNAMED);
        Some(Self { name, start: Some(Start { epoch, orbit }), ..Self::osculating(&in_teme, given.epoch)? })
    }

    /// Whether the orbit is near enough to GEO to have a slot.
    pub fn is_geostationary(&self) -> bool {
        let semi_major_axis = RADIUS + 1e3 * self.altitude_km;
        let eccentricity = self.mean.unwrap_or_default().eccentricity;
        let inclination = self.inclination_deg.unwrap_or(0.0).to_radians();
        geo::is_near(semi_major_axis, eccentricity, inclination)
    }

    /// Returns the orbit for a numerical propagation. Without initial conditions, the orbit is a circle at
    /// the copied altitude.
    pub fn orbit(&self, default_inclination_deg: f64) -> Orbit {
        match &self.start {
            Some(start) => start.orbit.clone(),
            None => Orbit::Mean(MeanOrbit::circular(
                self.altitude_km,
                self.inclination_deg.unwrap_or(default_inclination_deg),
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        astro::{
            earth::gmst,
            forces::{Dynamics, ForceModel},
            propagator::{Propagator, tests::dynamics},
            secular::SecularOrbit,
        },
        format::error::Key,
    };

    #[test]
    fn a_designed_orbit_that_is_propagated_stays_near_its_design_for_a_day() {
        const DURATION: f64 = 80_000.0;
        let dynamics = Dynamics { order: 0, ..dynamics(2) };

        for (semi_major_axis, eccentricity, arg_latitude) in [(7.1e6, 0.0, 0.0), (7.1e6, 0.0, 1.5), (26.6e6, 0.72, 4.9)]
        {
            let mean = MeanElements {
                semi_major_axis,
                eccentricity,
                inclination: 1.2,
                raan: 1.0,
                arg_perigee: 4.7,
                arg_latitude,
            };
            let designed = SecularOrbit::new(mean, gmst(dynamics.epoch)).pose(DURATION);

            let start = CopiedOrbit::designed(&mean, dynamics.epoch).orbit(0.0).state(&Key::ROOT, &dynamics).unwrap();
            let mut propagator = Propagator::new(0.0, start);
            propagator.advance_to(&ForceModel::new(dynamics), DURATION);
            let propagated = dynamics.environment(DURATION).to_fixed * propagator.state.position;

            let apart = (propagated - designed.zenith * designed.radius).norm();
            assert!(apart < 15e3, "{apart} m; with mean taken for osculating it is hundreds of kilometres");
        }
    }
}
