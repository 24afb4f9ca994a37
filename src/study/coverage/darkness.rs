//! Tells how the dark limits a camera: whether its passes over a place fall in the night, and how long that night is.

use std::f64::consts::PI;

use super::Coverage;
use crate::{
    astro::{
        sun,
        time::{DAY, YEAR},
    },
    format::{date, number::exact},
    model::{mission::Mission, sensor::Sensor, station::Station},
    numeric::linspace,
};

/// Returns a clause that says that the Sun is too low at every pass over a place, if it is so in the middle of the study.
pub fn cause(study: &Coverage, place: &Station) -> Option<String> {
    let Sensor::Optical { min_sun_elevation_deg: Some(min_deg), .. } = study.scenario.sensor else { return None };
    let middle = 0.5 * study.duration();
    let to_sun = sun::direction_of_date(study.start.after(middle));

    let elevations =
        study.fleets[0].designs().flat_map(|orbit| orbit.after(middle).zeniths_at(place.lat_deg.to_radians()));
    let highest_deg = elevations.map(|zenith| zenith.dot(&to_sun).asin().to_degrees()).reduce(f64::max)?;
    (highest_deg < min_deg).then(|| format!("the Sun is under {}° at every pass there", exact(min_deg)))
}

/// Returns the longest night, s, at any latitude of a mission's area. Night is the time in which the Sun is below the camera's
/// minimum elevation. A polar night gives one day, and a sensor that needs no daylight gives `None`.
pub fn longest_night(mission: &Mission) -> Option<f64> {
    /// The number of evenly spaced dates in the mission's first year on which the length of the night is computed.
    const SAMPLES: usize = 100;

    let Some(Sensor::Optical { min_sun_elevation_deg: Some(min_deg), .. }) = mission.sensor else { return None };
    let [[_, south_deg], [_, north_deg]] = mission.area.as_ref()?.bounds()?;
    let start = date::parse(&mission.start)?;

    // At the hour angle H, sin(elevation) = sin φ sin δ + cos φ cos δ cos H.
    let nights = |t: f64| {
        let declination = sun::direction_of_date(start.after(t)).z.asin();
        [south_deg, north_deg].map(f64::to_radians).map(|latitude| {
            let cos_hour_angle = (min_deg.to_radians().sin() - latitude.sin() * declination.sin())
                / (latitude.cos() * declination.cos());
            DAY * (1.0 - cos_hour_angle.clamp(-1.0, 1.0).acos() / PI)
        })
    };
    linspace(0.0, mission.years.min(1.0) * YEAR, SAMPLES).flat_map(nights).reduce(f64::max)
}
