//! An orbit as a scenario gives it: by elements, by a state or by a GEO longitude.

mod conversion;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        earth::{self, Place},
        elements::{Elements, State},
        environment::Environment,
        forces::Dynamics,
        geo::at_rest,
        gravity::MU,
        propagator::REENTRY_HEIGHT,
    },
    format::{
        error::{Checked, Key},
        number::{figure, grouped},
    },
};

/// The farthest apogee, km. Beyond it the Moon takes over.
const MAX_APOGEE_KM: f64 = 300_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Orbit {
    /// Osculating.
    Elements {
        semi_major_axis_km: f64,
        eccentricity: f64,
        inclination_deg: f64,
        raan_deg: f64,
        arg_perigee_deg: f64,
        mean_anomaly_deg: f64,
        #[serde(default)]
        frame: Frame,
    },
    State {
        position_m: [f64; 3],
        velocity_m_s: [f64; 3],
        #[serde(default)]
        frame: Frame,
    },
    /// Over the equator. With a semi-major axis it starts on that osculating circle, and without
    /// one at rest, where gravity balances the Earth's turning.
    Geostationary { longitude_deg: f64, semi_major_axis_km: Option<f64> },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Frame {
    #[default]
    Gcrf,
    Teme,
    EarthFixed,
}

pub fn in_gcrf(state: State, frame: Frame, environment: &Environment) -> State {
    match frame {
        Frame::Gcrf => state,
        Frame::Teme => state.rotated(&environment.to_teme().transpose()),
        Frame::EarthFixed => {
            let State { position, velocity } = state.rotated(&environment.to_fixed.transpose());
            State { position, velocity: velocity + environment.corotation_velocity(&position) }
        }
    }
}

impl Orbit {
    /// Checks the orbit, and gives its state in GCRF at the epoch.
    pub fn state(self, key: &Key, dynamics: &Dynamics) -> Checked<State> {
        let (environment, angle) = (dynamics.environment(0.0), |name, degrees: f64| {
            key.at(name).between(degrees, -360.0, 360.0).map(|()| degrees.to_radians())
        });
        let (state, blamed) = match self {
            Self::Elements {
                semi_major_axis_km,
                eccentricity,
                inclination_deg,
                raan_deg,
                arg_perigee_deg,
                mean_anomaly_deg,
                frame,
            } => {
                key.at("semi_major_axis_km").between(semi_major_axis_km, 6480.0, MAX_APOGEE_KM)?;
                key.at("eccentricity").between(eccentricity, 0.0, 0.98)?;
                key.at("inclination_deg").between(inclination_deg, 0.0, 180.0)?;
                if frame == Frame::EarthFixed {
                    return Err(key.at("frame").refuse("\"earth_fixed\"", "\"gcrf\" or \"teme\" for elements"));
                }
                let elements = Elements {
                    semi_major_axis: 1e3 * semi_major_axis_km,
                    eccentricity,
                    inclination: inclination_deg.to_radians(),
                    raan: angle("raan_deg", raan_deg)?,
                    arg_perigee: angle("arg_perigee_deg", arg_perigee_deg)?,
                    mean_anomaly: angle("mean_anomaly_deg", mean_anomaly_deg)?,
                };
                (
                    in_gcrf(elements.state(), frame, &environment),
                    if eccentricity > 0.001 { ["eccentricity"; 2] } else { ["semi_major_axis_km"; 2] },
                )
            }
            Self::State { position_m, velocity_m_s, frame } => {
                for axis in 0..3 {
                    key.at("position_m").item(axis).between(position_m[axis], -3e8, 3e8)?;
                    key.at("velocity_m_s").item(axis).between(velocity_m_s[axis], -3e4, 3e4)?;
                }
                (
                    in_gcrf(State { position: position_m.into(), velocity: velocity_m_s.into() }, frame, &environment),
                    ["position_m", "velocity_m_s"],
                )
            }
            Self::Geostationary { longitude_deg, semi_major_axis_km } => {
                key.at("semi_major_axis_km").between(semi_major_axis_km.unwrap_or(42_164.0), 41_000.0, 43_500.0)?;
                let rest = at_rest(dynamics, 0.0, angle("longitude_deg", longitude_deg)?);
                let circle = |a: f64| State {
                    position: rest.position.normalize() * a,
                    velocity: rest.velocity.normalize() * (MU / a).sqrt(),
                };
                (semi_major_axis_km.map_or(rest, |km| circle(1e3 * km)), ["longitude_deg"; 2])
            }
        };
        check_state(&state, &environment, blamed.map(|name| key.at(name)))?;
        Ok(state)
    }
}

/// Requires a start above the air, on a closed orbit. The keys take the blame for each.
pub fn check_state(state: &State, environment: &Environment, [place, motion]: [Key; 2]) -> Checked {
    let height = if state.position.norm() > 1e6 {
        Place::under(environment.to_fixed * state.position).height
    } else {
        state.position.norm() - earth::RADIUS
    };
    if height <= REENTRY_HEIGHT {
        return Err(place.fault(format!(
            "puts the satellite at a height of {} km, but it must start above 100 km",
            figure(1e-3 * height, 3)
        )));
    }
    let (e, limit) = (state.eccentricity().norm(), grouped(MAX_APOGEE_KM as usize));
    match 1e-3 * state.semi_major_axis() * (1.0 + e) {
        _ if e > 0.99 => {
            Err(motion.fault(format!("gives an eccentricity of {}, but it must be at most 0.99", figure(e, 3))))
        }
        apogee if apogee > MAX_APOGEE_KM * (1.0 + 1e-9) => Err(motion.fault(format!(
            "puts the apogee {} km from the Earth's centre, but it must be within {limit} km",
            figure(apogee, 3)
        ))),
        _ => Ok(()),
    }
}
