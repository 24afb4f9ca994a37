//! Tells whether a camera misses a place because its passes there fall in the dark.

use super::Coverage;
use crate::{
    astro::sun,
    format::number::exact,
    model::{sensor::Sensor, station::Station},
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
