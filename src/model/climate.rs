//! The rain at a ground station, and a few named climates.
//!
//! The climates are our own round figures, and stand in for the maps of ITU-R P.837 and P.839. A real site can differ from
//! its climate by a third, so a link with heavy rain loss needs that site's own two numbers.

/// The two numbers from which ITU-R P.618 predicts the loss in rain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rain {
    /// The rain rate that is exceeded for 0.01 % of a year.
    pub rate_mm_h: f64,
    /// The height above sea level up to which the rain reaches.
    pub height_km: f64,
}

/// The rain that is typical of a kind of place.
pub struct Climate {
    pub name: &'static str,
    pub rain: Rain,
}

const fn climate(name: &'static str, rate_mm_h: f64, height_km: f64) -> Climate {
    Climate { name, rain: Rain { rate_mm_h, height_km } }
}

/// The named climates, from the driest to the wettest.
pub const CLIMATES: [Climate; 7] = [
    climate("Polar", 10.0, 2.0),
    climate("Subpolar", 20.0, 2.5),
    climate("Dry", 25.0, 4.5),
    climate("Temperate", 35.0, 3.0),
    climate("Subtropical", 50.0, 4.5),
    climate("Monsoon", 70.0, 5.0),
    climate("Tropical", 100.0, 5.0),
];
