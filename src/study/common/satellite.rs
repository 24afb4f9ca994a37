//! An orbit, its forces and its spacecraft, as the studies that integrate an orbit take them in.

mod conversion;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        earth::{self, Place},
        elements::{Elements, State},
        forces::{Dynamics, Weather},
        gravity::{self, MU},
        propagator::REENTRY_HEIGHT,
        ring::at_rest,
        sky::Sky,
        time::Instant,
    },
    format::{
        error::{Checked, Key, key},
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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Forces {
    pub gravity: Gravity,
    #[serde(default)]
    pub sun: bool,
    #[serde(default)]
    pub moon: bool,
    #[serde(default)]
    pub radiation: bool,
    pub drag: Option<Weather>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Gravity {
    pub degree: u32,
    pub order: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Spacecraft {
    pub mass_kg: f64,
    pub area_m2: f64,
    pub cr: f64,
    pub cd: f64,
}

pub fn in_gcrf(state: State, frame: Frame, sky: &Sky) -> State {
    match frame {
        Frame::Gcrf => state,
        Frame::Teme => state.turned(&sky.to_teme().transpose()),
        Frame::EarthFixed => {
            let State { position, velocity } = state.turned(&sky.to_fixed.transpose());
            State { position, velocity: velocity + sky.turning(&position) }
        }
    }
}

impl Orbit {
    /// Checks the orbit, and gives its state in GCRF at the epoch.
    pub fn state(self, key: &Key, dynamics: &Dynamics) -> Checked<State> {
        let (sky, angle) = (dynamics.sky(0.0), |name, degrees: f64| {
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
                    in_gcrf(elements.state(), frame, &sky),
                    if eccentricity > 0.001 { ["eccentricity"; 2] } else { ["semi_major_axis_km"; 2] },
                )
            }
            Self::State { position_m, velocity_m_s, frame } => {
                for axis in 0..3 {
                    key.at("position_m").item(axis).between(position_m[axis], -3e8, 3e8)?;
                    key.at("velocity_m_s").item(axis).between(velocity_m_s[axis], -3e4, 3e4)?;
                }
                (
                    in_gcrf(State { position: position_m.into(), velocity: velocity_m_s.into() }, frame, &sky),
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
        check_state(&state, &sky, blamed.map(|name| key.at(name)))?;
        Ok(state)
    }
}

/// Requires a start above the air, on a closed orbit. The keys take the blame for each.
pub fn check_state(state: &State, sky: &Sky, [place, motion]: [Key; 2]) -> Checked {
    let height = if state.position.norm() > 1e6 {
        Place::under(sky.to_fixed * state.position).1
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

impl Spacecraft {
    pub fn check(&self, key: &Key) -> Checked {
        key.at("mass_kg").between(self.mass_kg, 0.01, 1e7)?;
        key.at("area_m2").between(self.area_m2, 0.0, 1e5)?;
        key.at("area_m2").require(
            self.area_m2 <= 10.0 * self.mass_kg,
            self.area_m2,
            "at most 10 m² for each kg of mass_kg",
        )?;
        key.at("cr").between(self.cr, 0.0, 3.0)?;
        key.at("cd").between(self.cd, 0.0, 5.0)
    }
}

pub fn check_flux(key: &Key, flux: f64) -> Checked {
    key.between(flux, 60.0, 300.0)
}

impl Forces {
    /// Checks the forces at the key `forces`, and applies them to a checked spacecraft.
    pub fn dynamics(&self, epoch: Instant, craft: &Spacecraft) -> Checked<Dynamics> {
        let Gravity { degree, order } = self.gravity;
        key("forces.gravity.degree").between(degree, 0.0, gravity::MAX_DEGREE as f64)?;
        key("forces.gravity.order").require(
            order <= degree,
            order.into(),
            format_args!("at most the degree ({degree})"),
        )?;
        if let Some(weather) = self.drag {
            check_flux(&key("forces.drag.f107"), weather.f107)?;
            check_flux(&key("forces.drag.f107_mean"), weather.f107_mean)?;
            key("forces.drag.ap").between(weather.ap, 0.0, 400.0)?;
        }
        let per_mass = craft.area_m2 / craft.mass_kg;
        Ok(Dynamics {
            epoch,
            degree: degree as usize,
            order: order as usize,
            sun: self.sun,
            moon: self.moon,
            reflectance: if self.radiation { craft.cr * per_mass } else { 0.0 },
            drag: self.drag.map(|weather| (craft.cd * per_mass, weather)),
            gm_error: 0.0,
            field_error: 0.0,
        })
    }
}

/// About how many seconds one core takes to fly one revolution.
pub fn revolution_cost(dynamics: &Dynamics, state: &State) -> f64 {
    let perigee = state.semi_major_axis() * (1.0 - state.eccentricity().norm());
    let degree = (dynamics.degree as f64).min(12.0 / (perigee / earth::RADIUS).ln().max(0.1));
    let air = f64::from(dynamics.drag.is_some() && perigee < earth::RADIUS + 2500e3);
    (5.0 + 0.2 * degree) * (3e-5 + 5e-8 * degree * degree + 1.5e-4 * air) * (1.0 + 3.0 * state.eccentricity().norm())
}
