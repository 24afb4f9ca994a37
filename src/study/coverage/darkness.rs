//! Tells whether a camera misses a place because its passes there fall in the dark.

use super::Coverage;
use crate::{
    astro::{Vec3, secular::MeanElements, sun},
    format::number::exact,
    model::{sensor::Sensor, station::Station},
};

/// Returns a clause that says that the Sun is too low at every pass over a place, if it is so in the middle of the study.
pub fn cause(study: &Coverage, place: &Station) -> Option<String> {
    let Sensor::Optical { min_sun_elevation_deg: Some(min_deg), .. } = study.scenario.sensor else { return None };
    let middle = 0.5 * study.duration();
    let to_sun = sun::direction_of_date(study.start.after(middle));

    let elevations =
        study.fleets[0].designs().flat_map(|orbit| zeniths(&orbit.after(middle), place.lat_deg.to_radians()));
    let highest_deg = elevations.map(|zenith| zenith.dot(&to_sun).asin().to_degrees()).reduce(f64::max)?;
    (highest_deg < min_deg).then(|| format!("the Sun is under {}° at every pass there", exact(min_deg)))
}

/// Returns the zenith, in the frame of date, of a place at this latitude, rad, as an orbit passes it northward and southward.
/// An orbit that stays below the latitude passes it at its own highest.
fn zeniths(orbit: &MeanElements, latitude: f64) -> [Vec3; 2] {
    let (sin_i, cos_i) = orbit.inclination.sin_cos();
    let sin_u = (latitude.sin() / sin_i.max(f64::EPSILON)).clamp(-1.0, 1.0);
    [1.0, -1.0].map(|way| {
        let right_ascension = orbit.raan + (sin_u * cos_i).atan2(way * (1.0 - sin_u * sin_u).sqrt());
        Vec3::new(latitude.cos() * right_ascension.cos(), latitude.cos() * right_ascension.sin(), latitude.sin())
    })
}
