//! The shape of a designed orbit, and the sun-synchronous and repeat-ground-track conditions
//! that may set its inclination and altitude. Both rest on J₂'s first-order secular rates.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        earth::RADIUS,
        secular::MeanElements,
        sun,
        time::{Instant, calendar},
    },
    format::{
        error::{Checked, Key},
        number::{decimals, figure},
    },
    numeric::bisect,
};

/// The minimum altitude of a perigee.
pub const MIN_ALTITUDE_KM: f64 = 100.0;
/// The maximum mean altitude.
pub const MAX_ALTITUDE_KM: f64 = 100_000.0;
/// The maximum eccentricity of a designed orbit.
pub const MAX_ECCENTRICITY: f64 = 0.94;
/// The change of right ascension, °, for each hour of local time.
pub const DEGREES_PER_HOUR: f64 = 15.0;
/// The span of local time, h, over which the planes of a sun-synchronous constellation are spread until a user chooses.
/// It runs from 10:30 to 13:30, which have the same lighting.
pub const USUAL_SPREAD_H: f64 = 3.0;
/// The number of bisections of the altitude range, which find a repeat orbit's altitude to under a micrometre.
const REPEAT_HALVINGS: u32 = 50;
/// A relative error in revolutions a day above this means that no altitude gives the repeat.
const REPEAT_TOLERANCE: f64 = 1e-9;

/// The properties that all the orbits of a designed constellation share, besides an altitude and an inclination.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Shape {
    pub eccentricity: f64,
    pub arg_perigee_deg: f64,
    /// The mean local solar time at `node`. Giving it makes the orbit sun-synchronous, which overrides the inclination.
    /// The RAANs are then measured from the plane that has this local time.
    pub local_time_h: Option<f64>,
    pub node: Node,
    /// The span of local time over which a sun-synchronous Walker constellation's planes are spread evenly, starting at
    /// `local_time_h` and going later.
    pub local_time_spread_h: Option<f64>,
    /// The repeat cycle of the ground track. Giving it overrides the altitude.
    pub repeat: Option<Repeat>,
}

/// The crossing of the equator whose local time is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Node {
    /// The northward crossing, whose local time is the LTAN.
    #[default]
    Ascending,
    /// The southward crossing, whose local time is the LTDN.
    Descending,
}

impl Node {
    /// Returns the usual abbreviation for the local time of this node.
    pub fn abbreviation(self) -> &'static str {
        match self {
            Self::Ascending => "LTAN",
            Self::Descending => "LTDN",
        }
    }

    /// Returns this node's local time less the ascending node's, h.
    pub fn offset_h(self) -> f64 {
        match self {
            Self::Ascending => 0.0,
            Self::Descending => 12.0,
        }
    }
}

/// Returns the mean local solar time, h, at a node of an orbit. `at` is the epoch of the orbit's elements.
pub fn local_time_h(orbit: &MeanElements, node: Node, at: Instant) -> f64 {
    let east_of_the_sun_deg = (orbit.raan - sun::mean_longitude(at)).to_degrees();
    (12.0 + east_of_the_sun_deg / DEGREES_PER_HOUR + node.offset_h()).rem_euclid(24.0)
}

/// Checks a mean altitude.
pub fn check_altitude(key: &Key, altitude_km: f64) -> Checked {
    key.between(altitude_km, MIN_ALTITUDE_KM, MAX_ALTITUDE_KM)
}

pub fn check_inclination(key: &Key, inclination_deg: f64) -> Checked {
    key.between(inclination_deg, 0.0, 180.0)
}

/// Checks that an angle is from −360° to 360°.
pub fn check_angle(key: &Key, degrees: f64) -> Checked {
    key.between(degrees, -360.0, 360.0)
}

/// A repeat cycle: the ground track repeats after `revolutions` revolutions, which take `days` days.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Repeat {
    pub revolutions: u32,
    pub days: u32,
}

impl Shape {
    /// Returns the shape without its sun-synchronous condition, so that the inclination is free. The RAANs are then
    /// measured from the equinox, and not from a local time.
    pub fn without_local_time(self) -> Self {
        Self { local_time_h: None, node: Node::default(), local_time_spread_h: None, ..self }
    }

    /// The step in RAAN between this many planes, if they are spread in local time.
    pub fn raan_step_deg(&self, planes: u32) -> Option<f64> {
        let spread_deg = DEGREES_PER_HOUR * self.local_time_spread_h?;
        Some(if planes > 1 { spread_deg / f64::from(planes - 1) } else { 0.0 })
    }

    /// Checks the shape at `key`, and returns the mean elements at `start` of the slot whose RAAN and argument
    /// of latitude are 0.
    pub fn orbit(&self, key: &Key, altitude_km: f64, inclination_deg: f64, start: Instant) -> Checked<MeanElements> {
        key.at("eccentricity").between(self.eccentricity, 0.0, MAX_ECCENTRICITY)?;
        key.at("arg_perigee_deg").between(self.arg_perigee_deg, -360.0, 360.0)?;
        key.at("local_time_h").between(self.local_time_h.unwrap_or(0.0), 0.0, 24.0)?;
        if let Some(spread_h) = self.local_time_spread_h {
            key.at("local_time_spread_h").between(spread_h, 0.0, 24.0)?;
            key.at("local_time_spread_h").require(
                self.local_time_h.is_some(),
                spread_h,
                "left out unless local_time_h is given",
            )?;
        }

        // The ascending node lies 15° east of the mean Sun for each hour of LTAN after noon.
        let raan = match self.local_time_h {
            Some(local_time_h) => {
                let ltan_h = local_time_h - self.node.offset_h();
                sun::mean_longitude(start) + (DEGREES_PER_HOUR * (ltan_h - 12.0)).to_radians()
            }
            None => 0.0,
        };
        let at_altitude = |km: f64| self.elements(km, inclination_deg, raan);

        let altitude_km = match self.repeat {
            Some(repeat) => self.repeat_altitude_km(key, repeat, at_altitude)?,
            None => altitude_km,
        };
        let Some(orbit) = at_altitude(altitude_km) else {
            return Err(key.at("local_time_h").fault(format!(
                "cannot be kept at {} km: a circular sun-synchronous orbit must be below 5,970 km",
                figure(altitude_km, 3)
            )));
        };

        let max_eccentricity = 1.0 - (RADIUS + 1e3 * MIN_ALTITUDE_KM) / orbit.semi_major_axis;
        let allowed = format_args!("under {}, to keep the perigee above 100 km", figure(max_eccentricity, 3));
        key.at("eccentricity").require(self.eccentricity <= max_eccentricity, self.eccentricity, allowed)?;
        Ok(orbit)
    }

    /// Returns the altitude, km, and the inclination, °, that are flown. One that a repeat cycle or a local time sets
    /// replaces the given one, and is rounded for a reader.
    pub fn flown(&self, altitude_km: f64, inclination_deg: f64) -> Option<[f64; 2]> {
        // The date decides only the RAAN.
        let any_date = Instant::from_utc(calendar([2000, 1, 1], [0, 0, 0]));
        let orbit = self.orbit(&Key::ROOT, altitude_km, inclination_deg, any_date).ok()?;
        Some([
            if self.repeat.is_some() { decimals(orbit.altitude_km(), 1) } else { altitude_km },
            if self.local_time_h.is_some() { decimals(orbit.inclination.to_degrees(), 2) } else { inclination_deg },
        ])
    }

    /// The orbit at one altitude, or `None` if it is to be sun-synchronous and no inclination makes it so.
    fn elements(&self, altitude_km: f64, inclination_deg: f64, raan: f64) -> Option<MeanElements> {
        let mut orbit = MeanElements {
            semi_major_axis: RADIUS + 1e3 * altitude_km,
            eccentricity: self.eccentricity,
            inclination: inclination_deg.to_radians(),
            raan,
            arg_perigee: self.arg_perigee_deg.to_radians(),
            arg_latitude: 0.0,
        };
        if self.local_time_h.is_some() {
            orbit.inclination = orbit.sun_synchronous_inclination()?;
        }
        Some(orbit)
    }

    /// The altitude at which the ground track repeats, by bisection.
    fn repeat_altitude_km(
        &self,
        key: &Key,
        Repeat { revolutions, days }: Repeat,
        at_altitude: impl Fn(f64) -> Option<MeanElements>,
    ) -> Checked<f64> {
        key.at("repeat.days").between(days, 1.0, 1000.0)?;

        let wanted = f64::from(revolutions) / f64::from(days);
        let revolutions_a_day = |km: f64| at_altitude(km).map(|orbit| orbit.revolutions_a_day());
        let is_fast_enough = |km: f64| revolutions_a_day(km).is_some_and(|rate| rate >= wanted);
        let altitude_km = bisect(MIN_ALTITUDE_KM, MAX_ALTITUDE_KM, REPEAT_HALVINGS, is_fast_enough);

        let repeats = revolutions_a_day(altitude_km).is_some_and(|rate| (rate / wanted - 1.0).abs() < REPEAT_TOLERANCE);
        let range = if self.local_time_h.is_some() { "about 7 to 16" } else { "about 0.3 to 16" };
        let allowed = format_args!("{range} for each of the {days} days");
        key.at("repeat.revolutions").require(repeats, revolutions.into(), allowed)?;
        Ok(altitude_km)
    }
}
