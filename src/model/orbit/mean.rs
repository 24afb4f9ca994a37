//! An orbit by its mean elements: what people mean by "550 km".

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{secular::MeanElements, time::Instant},
    format::{
        error::{Checked, Key},
        number::decimals,
    },
    model::shape::{Node, Repeat, Shape, check_altitude, check_angle, check_inclination},
};

/// Mean elements, on the equator and equinox of date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct MeanOrbit {
    /// The mean semi-major axis less the Earth's equatorial radius. It is needed unless `repeat` sets it.
    pub altitude_km: Option<f64>,
    /// The inclination to the equator of date. It is needed unless `local_time_h` sets it.
    pub inclination_deg: Option<f64>,
    /// The RAAN. If `local_time_h` is given, the RAAN is measured from the plane that has that local time.
    pub raan_deg: f64,
    pub eccentricity: f64,
    pub arg_perigee_deg: f64,
    /// The mean argument of latitude: the argument of perigee plus the mean anomaly.
    pub phase_deg: f64,
    /// The mean local solar time at `node`. Giving it makes the orbit sun-synchronous.
    pub local_time_h: Option<f64>,
    pub node: Node,
    /// The repeat cycle of the ground track. Giving it sets the altitude.
    pub repeat: Option<Repeat>,
}

impl MeanOrbit {
    pub fn circular(altitude_km: f64, inclination_deg: f64) -> Self {
        Self { altitude_km: Some(altitude_km), inclination_deg: Some(inclination_deg), ..Self::default() }
    }

    /// Creates an orbit from mean elements. The values are rounded to be easy to read in a form, and are good to some
    /// metres in low orbit.
    pub fn of_elements(elements: &MeanElements) -> Self {
        let degrees = |angle: f64| decimals(angle.to_degrees().rem_euclid(360.0), 4) % 360.0;
        let eccentricity = decimals(elements.eccentricity, 7);
        Self {
            raan_deg: degrees(elements.raan),
            eccentricity,
            arg_perigee_deg: if eccentricity > 0.0 { degrees(elements.arg_perigee) } else { 0.0 },
            phase_deg: degrees(elements.arg_latitude),
            ..Self::circular(decimals(elements.altitude_km(), 3), degrees(elements.inclination))
        }
    }

    pub fn shape(&self) -> Shape {
        let Self { eccentricity, arg_perigee_deg, local_time_h, node, repeat, .. } = *self;
        Shape { eccentricity, arg_perigee_deg, local_time_h, node, local_time_spread_h: None, repeat }
    }

    /// Checks the orbit at `key`, and returns its mean elements at `epoch`.
    pub fn elements(&self, key: &Key, epoch: Instant) -> Checked<MeanElements> {
        match self.altitude_km {
            Some(altitude_km) => check_altitude(&key.at("altitude_km"), altitude_km)?,
            None if self.repeat.is_some() => {}
            None => return Err(key.at("altitude_km").fault("is missing, but is needed unless repeat sets it")),
        }
        match self.inclination_deg {
            Some(inclination_deg) => check_inclination(&key.at("inclination_deg"), inclination_deg)?,
            None if self.local_time_h.is_some() => {}
            None => {
                return Err(key.at("inclination_deg").fault("is missing, but is needed unless local_time_h sets it"));
            }
        }
        check_angle(&key.at("raan_deg"), self.raan_deg)?;
        check_angle(&key.at("phase_deg"), self.phase_deg)?;

        let altitude_km = self.altitude_km.unwrap_or_default();
        let plane = self.shape().orbit(key, altitude_km, self.inclination_deg.unwrap_or_default(), epoch)?;
        Ok(MeanElements {
            raan: plane.raan + self.raan_deg.to_radians(),
            arg_latitude: self.phase_deg.to_radians(),
            ..plane
        })
    }
}
