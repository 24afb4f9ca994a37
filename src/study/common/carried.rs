//! An orbit on its way from one study to another.

use serde::{Deserialize, Serialize};

use super::{
    forces::Forces,
    orbit::{Frame, Orbit, in_gcrf},
    spacecraft::Spacecraft,
};
use crate::{
    astro::{
        earth::RADIUS,
        elements::{Elements, State, eccentric_anomaly},
        environment::{self, Environment},
        geo,
        secular::MeanElements,
        time::Instant,
    },
    format::{
        number::rounded,
        state::{ReferenceFrame, StateVector},
    },
};

/// What a study knows of its satellite. The study that takes it uses what it can.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Carried {
    /// The mean semi-major axis less the Earth's radius.
    pub altitude_km: f64,
    pub inclination_deg: Option<f64>,
    /// The other mean elements, if the study knows them.
    pub mean: Option<MeanShape>,
    pub start: Option<Start>,
    pub body: Option<Body>,
    /// The worst ranging error, one sigma.
    pub range_error_m: Option<f64>,
}

/// Mean elements of date, beside the altitude and the inclination.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MeanShape {
    pub eccentricity: f64,
    pub raan_deg: f64,
    pub arg_perigee_deg: f64,
    pub arg_latitude_deg: f64,
}

/// The orbit as an integrator starts from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Start {
    /// In UTC, as a scenario writes it.
    pub epoch: String,
    pub orbit: Orbit,
}

/// The spacecraft, and the forces on it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Body {
    pub forces: Forces,
    pub spacecraft: Spacecraft,
}

fn degrees(angle: f64) -> f64 {
    (1e4 * angle.to_degrees().rem_euclid(360.0)).round() / 1e4
}

/// J₂'s short-period part of the semi-major axis. That of the other elements does not grow into a
/// drift along the track, and is left out.
fn short_period_axis(mean: &MeanElements) -> f64 {
    let (e, half) =
        (mean.eccentricity, 0.5 * eccentric_anomaly(mean.arg_latitude - mean.arg_perigee, mean.eccentricity));
    mean.short_period_axis(2.0 * ((1.0 + e).sqrt() * half.sin()).atan2((1.0 - e).sqrt() * half.cos()))
}

impl Carried {
    /// From mean elements of date.
    pub fn designed(mean: &MeanElements, epoch: Instant) -> Self {
        let (inclination_deg, eccentricity) = (degrees(mean.inclination), (1e7 * mean.eccentricity).round() / 1e7);
        let [raan_deg, arg_perigee_deg, phase_deg, mean_anomaly_deg] =
            [mean.raan, mean.arg_perigee, mean.arg_latitude, mean.arg_latitude - mean.arg_perigee].map(degrees);
        let semi_major_axis_km = (mean.semi_major_axis + short_period_axis(mean)).round() / 1e3;
        let orbit = Orbit::Elements {
            semi_major_axis_km,
            eccentricity,
            inclination_deg,
            raan_deg,
            arg_perigee_deg,
            mean_anomaly_deg,
            frame: Frame::Teme,
        };
        Self {
            altitude_km: rounded(((mean.semi_major_axis - RADIUS) / 100.0).round() / 10.0, 9),
            inclination_deg: Some(inclination_deg),
            mean: Some(MeanShape { eccentricity, raan_deg, arg_perigee_deg, arg_latitude_deg: phase_deg }),
            start: Some(Start { epoch: epoch.to_string(), orbit }),
            ..Self::default()
        }
    }

    /// From an osculating state in TEME.
    pub fn osculating(state: &State, epoch: Instant) -> Option<Self> {
        let Elements { semi_major_axis, eccentricity, inclination, raan, arg_perigee, mean_anomaly } =
            Elements::of(state)?;
        let rough = MeanElements {
            semi_major_axis,
            eccentricity,
            inclination,
            raan,
            arg_perigee,
            arg_latitude: arg_perigee + mean_anomaly,
        };
        Some(Self::designed(
            &MeanElements { semi_major_axis: semi_major_axis - short_period_axis(&rough), ..rough },
            epoch,
        ))
    }

    /// From a study that integrates its orbit, which goes on exactly as it was given.
    pub fn integrated(state: &State, environment: Environment, start: Start, body: Body) -> Option<Self> {
        Some(Self {
            start: Some(start),
            body: Some(body),
            ..Self::osculating(&state.rotated(&environment.to_teme()), environment.instant)?
        })
    }

    /// From a state in a file, which an integrator takes as it is. It must be on a closed orbit.
    pub fn of_state(given: &StateVector) -> Option<Self> {
        let mut state = State { position: given.position_m.into(), velocity: given.velocity_m_s.into() };
        let frame = match given.frame {
            ReferenceFrame::Gcrf => Frame::Gcrf,
            ReferenceFrame::Teme => Frame::Teme,
            ReferenceFrame::Itrf => Frame::EarthFixed,
            ReferenceFrame::Eme2000 => {
                state = state.rotated(&environment::eme2000_to_gcrf());
                Frame::Gcrf
            }
        };
        let orbit = Orbit::State { position_m: state.position.into(), velocity_m_s: state.velocity.into(), frame };
        let epoch = format!("{:.6}", given.epoch).replace(".000000", "");

        let environment = Environment::at(given.epoch);
        let in_teme = in_gcrf(state, frame, &environment).rotated(&environment.to_teme());
        Some(Self { start: Some(Start { epoch, orbit }), ..Self::osculating(&in_teme, given.epoch)? })
    }

    pub fn is_geostationary(&self) -> bool {
        let eccentricity = self.mean.unwrap_or_default().eccentricity;
        geo::is_near(RADIUS + 1e3 * self.altitude_km, eccentricity, self.inclination_deg.unwrap_or(0.0).to_radians())
    }

    /// The orbit for an integrator. One that is only an altitude becomes a circle.
    pub fn orbit(&self, inclination_deg: f64) -> Orbit {
        let (semi_major_axis_km, inclination_deg) =
            (rounded(1e-3 * RADIUS + self.altitude_km, 10), self.inclination_deg.unwrap_or(inclination_deg));
        let circle = Orbit::Elements {
            semi_major_axis_km,
            eccentricity: 0.0,
            inclination_deg,
            raan_deg: 0.0,
            arg_perigee_deg: 0.0,
            mean_anomaly_deg: 45.0,
            frame: Frame::Teme,
        };
        self.start.as_ref().map_or(circle, |start| start.orbit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        astro::{
            forces::ForceModel,
            propagator::{Propagator, tests::dynamics},
            secular::SecularOrbit,
        },
        format::error::Key,
    };

    #[test]
    fn a_designed_orbit_that_is_integrated_stays_near_its_design_for_a_day() {
        for (semi_major_axis, eccentricity, phase) in [(7.1e6, 0.0, 0.0), (7.1e6, 0.0, 1.5), (26.6e6, 0.72, 4.9)] {
            let (mean, dynamics) = (
                MeanElements {
                    semi_major_axis,
                    eccentricity,
                    inclination: 1.2,
                    raan: 1.0,
                    arg_perigee: 4.7,
                    arg_latitude: phase,
                },
                dynamics(2),
            );
            let mut flight = Propagator::new(
                0.0,
                Carried::designed(&mean, dynamics.epoch).orbit(0.0).state(&Key::ROOT, &dynamics).unwrap(),
            );
            flight.advance_to(&ForceModel::new(crate::astro::forces::Dynamics { order: 0, ..dynamics }), 80_000.0);
            let pose = SecularOrbit::new(mean, crate::astro::earth::gmst(dynamics.epoch)).pose(80_000.0);
            let apart =
                (dynamics.environment(80_000.0).to_fixed * flight.state.position - pose.zenith * pose.radius).norm();
            assert!(apart < 40e3, "{apart} m; with mean taken for osculating it is hundreds of kilometres");
        }
    }
}
