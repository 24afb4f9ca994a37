//! The shape of a designed orbit, and the two helpers that set its size and tilt.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{earth::RADIUS, secular::MeanElements, sun, time::Instant},
    format::{
        error::{Checked, Key},
        number::figure,
    },
    numeric::boundary,
};

/// The lowest perigee and the highest mean altitude, km.
pub const ALTITUDES_KM: [f64; 2] = [100.0, 100_000.0];

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Shape {
    pub eccentricity: f64,
    pub arg_perigee_deg: f64,
    /// Makes the orbit sun-synchronous, in place of the inclination. Nodes then count from the one
    /// that is crossed northward at this mean local time.
    pub local_time_h: Option<f64>,
    /// Makes the ground track repeat, in place of the altitude.
    pub repeat: Option<Repeat>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Repeat {
    pub revolutions: u32,
    pub days: u32,
}

impl Shape {
    /// The orbit of a satellite whose node and phase are 0. `key` is the shape's own.
    pub fn orbit(&self, key: &Key, altitude_km: f64, inclination_deg: f64, start: Instant) -> Checked<MeanElements> {
        key.at("eccentricity").between(self.eccentricity, 0.0, 0.94)?;
        key.at("arg_perigee_deg").between(self.arg_perigee_deg, -360.0, 360.0)?;
        key.at("local_time_h").between(self.local_time_h.unwrap_or(0.0), 0.0, 24.0)?;
        let raan =
            self.local_time_h.map_or(0.0, |hours| sun::mean_longitude(start) + (15.0 * (hours - 12.0)).to_radians());
        let at = |km: f64| {
            let (eccentricity, arg_perigee) = (self.eccentricity, self.arg_perigee_deg.to_radians());
            let given = MeanElements {
                semi_major_axis: RADIUS + 1e3 * km,
                eccentricity,
                inclination: inclination_deg.to_radians(),
                raan,
                arg_perigee,
                arg_latitude: 0.0,
            };
            self.local_time_h.map_or(Some(given), |_| {
                Some(MeanElements { inclination: given.sun_synchronous_inclination()?, ..given })
            })
        };
        let altitude_km = self.repeat.map_or(Ok(altitude_km), |Repeat { revolutions, days }| {
            key.at("repeat.days").between(days, 1.0, 1000.0)?;
            let wanted = f64::from(revolutions) / f64::from(days);
            let found = boundary(ALTITUDES_KM[0], ALTITUDES_KM[1], 50, |km| {
                at(km).is_some_and(|orbit| orbit.revolutions_a_day() >= wanted)
            });
            let fits = at(found).is_some_and(|orbit| (orbit.revolutions_a_day() / wanted - 1.0).abs() < 1e-9);
            let allowed = if self.local_time_h.is_some() { "about 7 to 16" } else { "about 0.3 to 16" };
            key.at("repeat.revolutions")
                .require(fits, revolutions.into(), format_args!("{allowed} for each of the {days} days"))
                .map(|()| found)
        })?;
        let too_high = || {
            key.at("local_time_h").fault(format!(
                "cannot be kept at {} km: a sun-synchronous circle lies under 5,970 km",
                figure(altitude_km, 3)
            ))
        };
        let orbit = at(altitude_km).ok_or_else(too_high)?;
        let most = 1.0 - (RADIUS + 1e3 * ALTITUDES_KM[0]) / orbit.semi_major_axis;
        key.at("eccentricity").require(
            self.eccentricity <= most,
            self.eccentricity,
            format_args!("under {}, to keep the perigee above 100 km", figure(most, 3)),
        )?;
        Ok(orbit)
    }
}
