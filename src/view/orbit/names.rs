//! The names and units of the orbit study's forces and recorded quantities, and the formats of lifetimes and re-entry
//! dates.

use crate::{
    astro::forces::Force,
    astro::{
        solar_activity::Cycle,
        time::{DAY, YEAR},
    },
    format::number::{TimeUnit, figure, rounded, time_unit, with_unit},
    study::orbit::quantity::Quantity,
};

/// The curvilinear axes of relative motion, and the axes of a burn, in the order of their components.
pub const LOCAL_AXES: [&str; 3] = ["Radial", "Along-track", "Cross-track"];

/// Returns a force's name for use inside a sentence.
pub fn force_in_prose(force: Force) -> &'static str {
    match force {
        Force::Harmonics => "the geopotential",
        Force::Moon => "the Moon",
        Force::Sun => "the Sun",
        Force::Radiation => "solar radiation pressure",
        Force::Drag => "drag",
    }
}

pub fn quantity_name(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::SemiMajorAxis => "Semi-major axis",
        Quantity::Eccentricity => "Eccentricity",
        Quantity::Inclination => "Inclination",
        Quantity::Raan => "RAAN",
        Quantity::ArgPerigee => "Argument of perigee",
        Quantity::Latitude => "Latitude",
        Quantity::Longitude => "Longitude",
        Quantity::Height => "Altitude",
        Quantity::Beta => "Beta angle",
    }
}

pub fn quantity_unit(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::SemiMajorAxis | Quantity::Height => "km",
        Quantity::Eccentricity => "",
        Quantity::Inclination
        | Quantity::Raan
        | Quantity::ArgPerigee
        | Quantity::Latitude
        | Quantity::Longitude
        | Quantity::Beta => "°",
    }
}

pub fn cycle_name(cycle: Cycle) -> &'static str {
    match cycle {
        Cycle::Low => "Low solar cycle",
        Cycle::Mean => "Mean solar cycle",
        Cycle::High => "High solar cycle",
    }
}

/// Formats a lifetime that is given in years, in a unit that suits it. It keeps two significant digits, because the
/// atmosphere is known no better.
pub fn years(years: f64) -> String {
    let seconds = years * YEAR;
    let unit = if seconds > 400.0 * DAY { TimeUnit { seconds: YEAR, symbol: "years" } } else { time_unit(seconds) };
    with_unit(&figure(rounded(seconds / unit.seconds, 2), 2), unit.symbol)
}

/// Cuts an ISO 8601 date to its day, month or year, so that it is no more precise than a re-entry forecast this many
/// years ahead.
pub fn rough_date(utc: &str, years: f64) -> &str {
    let pattern = match years * YEAR / DAY {
        ..60.0 => "yyyy-mm-dd",
        ..730.0 => "yyyy-mm",
        _ => "yyyy",
    };
    &utc[..pattern.len()]
}
