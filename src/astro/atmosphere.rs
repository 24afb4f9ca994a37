//! The density of the air: Picone and others, "NRLMSISE-00 empirical model of the atmosphere" (2002).

use nrlmsise00::{Input, MagneticActivity};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    Vec3,
    earth::{Geodetic, Place, RADIUS},
    time::Instant,
};

/// The height above the equatorial radius, m, beyond which the density is taken as 0.
pub const TOP_OF_ATMOSPHERE: f64 = 2500e3;

/// The solar and geomagnetic indices that drive the NRLMSISE-00 atmosphere model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SpaceWeather {
    /// The 10.7 cm solar flux of the day before, in solar flux units.
    pub f107: f64,
    /// The 81-day mean of the 10.7 cm solar flux, in solar flux units.
    pub f107_mean: f64,
    /// The daily geomagnetic index.
    pub ap: f64,
}

/// NRLMSISE-00, with anomalous oxygen.
pub struct Atmosphere(nrlmsise00::Model);

impl Atmosphere {
    pub fn new() -> Self {
        Self(nrlmsise00::Model::new())
    }

    /// Returns the density, kg/m³, at the geodetic height and the mean local solar time of an Earth-fixed position, m.
    pub fn density(&self, at: Instant, position: Vec3, weather: SpaceWeather) -> f64 {
        if position.norm() > RADIUS + TOP_OF_ATMOSPHERE {
            return 0.0;
        }

        let Geodetic { place, height } = Place::under(position);
        crate::work::count!(Density);
        let (day_of_year, seconds_of_day) = at.day_and_seconds();
        let input = Input::consistent(
            day_of_year,
            seconds_of_day,
            1e-3 * height.max(0.0),
            place.lat.to_degrees(),
            place.lon.to_degrees(),
            weather.f107_mean,
            weather.f107,
            MagneticActivity::Daily { ap: weather.ap },
        );
        self.0.gtd7d(&input).total_mass
    }
}
