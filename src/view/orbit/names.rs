//! What the forces and the recorded quantities are called.

use crate::{astro::forces::Force, study::orbit::quantity::Quantity};

/// The curvilinear axes of relative motion, and the axes of a burn, in the order of their components.
pub const LOCAL_AXES: [&str; 3] = ["Radial", "Along-track", "Cross-track"];

/// A force's name within a sentence.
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
