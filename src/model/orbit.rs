//! An orbit as a scenario gives it: by mean or osculating elements, a state, an element set or a GEO longitude.

mod conversion;
mod mean;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::mean::MeanOrbit;
use super::element_set;
use crate::{
    astro::{
        Vec3,
        earth::{self, Place},
        elements::{Elements, State},
        environment::Environment,
        forces::{Dynamics, Force},
        geo,
        gravity::MU,
        propagator::REENTRY_HEIGHT,
    },
    format::{
        error::{Checked, Key},
        number::{decimals, figure, grouped},
    },
};

/// The maximum apogee radius, km. Beyond it the Moon's gravity dominates the motion.
const MAX_APOGEE_KM: f64 = 300_000.0;
/// The minimum semi-major axis, km, which is just above the re-entry height over the equator.
const MIN_SEMI_MAJOR_AXIS_KM: f64 = 6480.0;
/// The maximum eccentricity of any initial state. Keplerian elements have a slightly lower limit of their own.
const MAX_ECCENTRICITY: f64 = 0.99;
/// Up to this eccentricity, the error for an orbit that is too low or too high names its altitude or semi-major axis.
/// Above it, the error names the eccentricity.
const NEAR_CIRCULAR: f64 = 0.001;

/// The orbit at the epoch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Orbit {
    /// Mean elements. A numerical propagation adds J₂'s short-period terms to them.
    Mean(MeanOrbit),
    /// One element set, as TLE or OMM. Geometry is computed with SGP4, and a numerical propagation starts
    /// from SGP4's state.
    Catalog { text: String },
    /// Osculating Keplerian elements.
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
    /// A Cartesian state vector.
    State {
        position_m: [f64; 3],
        velocity_m_s: [f64; 3],
        #[serde(default)]
        frame: Frame,
    },
    /// A geostationary satellite, over the equator at a given longitude. With a semi-major axis, it starts on the
    /// osculating circle of that radius. Without one, it starts at rest over the ground, where gravity balances the
    /// centrifugal acceleration.
    Geostationary { longitude_deg: f64, semi_major_axis_km: Option<f64> },
}

/// The reference frame of elements or of a state vector. An Earth-fixed velocity is relative to the ground.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Frame {
    #[default]
    Gcrf,
    Teme,
    EarthFixed,
}

/// Converts a state from `frame` to GCRF, at the environment's instant.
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

/// Checks that each value of an osculating orbit is in its own range. Combinations of values are not checked.
pub fn check_ranges(orbit: &Orbit, key: &Key) -> Checked {
    let check_angle = |name, degrees: f64| key.at(name).between(degrees, -360.0, 360.0);

    match *orbit {
        Orbit::Mean(_) | Orbit::Catalog { .. } => Ok(()),
        Orbit::Elements {
            semi_major_axis_km,
            eccentricity,
            inclination_deg,
            raan_deg,
            arg_perigee_deg,
            mean_anomaly_deg,
            frame,
        } => {
            key.at("semi_major_axis_km").between(semi_major_axis_km, MIN_SEMI_MAJOR_AXIS_KM, MAX_APOGEE_KM)?;
            key.at("eccentricity").between(eccentricity, 0.0, 0.98)?;
            key.at("inclination_deg").between(inclination_deg, 0.0, 180.0)?;
            if frame == Frame::EarthFixed {
                return Err(key.at("frame").refuse("\"earth_fixed\"", "\"gcrf\" or \"teme\" for elements"));
            }
            check_angle("raan_deg", raan_deg)?;
            check_angle("arg_perigee_deg", arg_perigee_deg)?;
            check_angle("mean_anomaly_deg", mean_anomaly_deg)
        }
        Orbit::State { position_m, velocity_m_s, .. } => {
            for axis in 0..3 {
                key.at("position_m").item(axis).between(position_m[axis], -3e8, 3e8)?;
                key.at("velocity_m_s").item(axis).between(velocity_m_s[axis], -3e4, 3e4)?;
            }
            Ok(())
        }
        Orbit::Geostationary { longitude_deg, semi_major_axis_km } => {
            if let Some(km) = semi_major_axis_km {
                key.at("semi_major_axis_km").between(km, 41_000.0, 43_500.0)?;
            }
            check_angle("longitude_deg", longitude_deg)
        }
    }
}

/// An orbit's values in SI units and radians.
enum InSi<'a> {
    Mean(MeanOrbit),
    Catalog(&'a str),
    Elements(Elements, Frame),
    State(State, Frame),
    Geostationary { longitude: f64, semi_major_axis: Option<f64> },
}

impl Orbit {
    /// Creates an orbit from osculating elements in `frame`. They are rounded, but keep a position in low orbit to
    /// about a millimetre.
    pub fn from_elements(elements: &Elements, frame: Frame) -> Self {
        let degrees = |radians: f64| decimals(radians.to_degrees(), 8);
        Self::Elements {
            semi_major_axis_km: decimals(1e-3 * elements.semi_major_axis, 6),
            eccentricity: decimals(elements.eccentricity, 10),
            inclination_deg: degrees(elements.inclination),
            raan_deg: degrees(elements.raan),
            arg_perigee_deg: degrees(elements.arg_perigee),
            mean_anomaly_deg: degrees(elements.mean_anomaly),
            frame,
        }
    }

    /// Converts the orbit's values to SI units and radians, without checking them.
    fn in_si(&self) -> InSi<'_> {
        match *self {
            Self::Mean(mean) => InSi::Mean(mean),
            Self::Catalog { ref text } => InSi::Catalog(text),
            Self::Elements {
                semi_major_axis_km,
                eccentricity,
                inclination_deg,
                raan_deg,
                arg_perigee_deg,
                mean_anomaly_deg,
                frame,
            } => {
                let elements = Elements {
                    semi_major_axis: 1e3 * semi_major_axis_km,
                    eccentricity,
                    inclination: inclination_deg.to_radians(),
                    raan: raan_deg.to_radians(),
                    arg_perigee: arg_perigee_deg.to_radians(),
                    mean_anomaly: mean_anomaly_deg.to_radians(),
                };
                InSi::Elements(elements, frame)
            }
            Self::State { position_m, velocity_m_s, frame } => {
                InSi::State(State { position: position_m.into(), velocity: velocity_m_s.into() }, frame)
            }
            Self::Geostationary { longitude_deg, semi_major_axis_km } => InSi::Geostationary {
                longitude: longitude_deg.to_radians(),
                semi_major_axis: semi_major_axis_km.map(|km| 1e3 * km),
            },
        }
    }

    /// Checks the orbit at `key`, and returns its state in GCRF at the epoch.
    pub fn state(&self, key: &Key, dynamics: &Dynamics) -> Checked<State> {
        check_ranges(self, key)?;

        let environment = dynamics.environment(0.0);
        let state = match self.in_si() {
            InSi::Mean(mean) => {
                let mean = mean.elements(key, dynamics.epoch)?;
                let of_date = if dynamics.has(Force::Harmonics) { mean.osculating() } else { mean.ellipse().state() };
                in_gcrf(of_date, Frame::Teme, &environment)
            }
            InSi::Catalog(text) => {
                in_gcrf(element_set::state(&key.at("text"), text, dynamics.epoch)?, Frame::Teme, &environment)
            }
            InSi::Elements(elements, frame) => in_gcrf(elements.state(), frame, &environment),
            InSi::State(state, frame) => in_gcrf(state, frame, &environment),
            InSi::Geostationary { longitude, semi_major_axis } => geostationary(dynamics, longitude, semi_major_axis),
        };

        check_state(&state, &environment, self.blamed(key))?;
        Ok(state)
    }

    /// Returns the two keys that an error in the orbit at `key` names. The first is for an orbit that is too low, and
    /// the second for one that is too large or not closed.
    pub fn blamed(&self, key: &Key) -> [Key; 2] {
        let names = match *self {
            Self::Mean(MeanOrbit { eccentricity, .. }) | Self::Elements { eccentricity, .. }
                if eccentricity > NEAR_CIRCULAR =>
            {
                ["eccentricity"; 2]
            }
            Self::Mean(_) => ["altitude_km"; 2],
            Self::Catalog { .. } => ["text"; 2],
            Self::Elements { .. } => ["semi_major_axis_km"; 2],
            Self::State { .. } => ["position_m", "velocity_m_s"],
            Self::Geostationary { .. } => ["longitude_deg"; 2],
        };
        names.map(|name| key.at(name))
    }
}

/// Returns the state in GCRF, at the epoch, of a satellite over the equator. The satellite is on the osculating circle
/// of the given radius, or at rest over the ground if no radius is given.
fn geostationary(dynamics: &Dynamics, longitude: f64, semi_major_axis: Option<f64>) -> State {
    let at_rest = geo::at_rest(dynamics, 0.0, longitude);
    match semi_major_axis {
        Some(a) => State {
            position: at_rest.position.normalize() * a,
            velocity: at_rest.velocity.normalize() * (MU / a).sqrt(),
        },
        None => at_rest,
    }
}

/// The geodetic height, m, of a position in GCRF that may lie anywhere.
fn height(position: Vec3, environment: &Environment) -> f64 {
    /// Geodetic coordinates are singular near the Earth's centre, so within this radius, m, the height is
    /// taken above a sphere.
    const MIN_GEODETIC_RADIUS: f64 = 1e6;

    if position.norm() > MIN_GEODETIC_RADIUS {
        Place::under(environment.to_fixed * position).height
    } else {
        position.norm() - earth::RADIUS
    }
}

/// Checks that a state in GCRF is above the re-entry height, on a closed orbit within the limits of eccentricity and
/// apogee. An error names `height_key` for the height, and `orbit_key` otherwise.
pub fn check_state(state: &State, environment: &Environment, [height_key, orbit_key]: [Key; 2]) -> Checked {
    /// This relative tolerance keeps rounding from rejecting an apogee that was given as exactly the limit.
    const ROUNDING: f64 = 1e-9;

    let height = height(state.position, environment);
    if height <= REENTRY_HEIGHT {
        let height_km = figure(1e-3 * height, 3);
        let problem = format!("puts the satellite at a height of {height_km} km, but it must start above 100 km");
        return Err(height_key.fault(problem));
    }

    let eccentricity = state.eccentricity().norm();
    if eccentricity > MAX_ECCENTRICITY {
        let given = figure(eccentricity, 3);
        let problem = format!("gives an eccentricity of {given}, but it must be at most {MAX_ECCENTRICITY}");
        return Err(orbit_key.fault(problem));
    }

    let apogee_km = 1e-3 * state.semi_major_axis() * (1.0 + eccentricity);
    if apogee_km > MAX_APOGEE_KM * (1.0 + ROUNDING) {
        let given = figure(apogee_km, 3);
        let limit = grouped(MAX_APOGEE_KM as usize);
        let problem = format!("puts the apogee {given} km from the Earth's centre, but it must be within {limit} km");
        return Err(orbit_key.fault(problem));
    }
    Ok(())
}
