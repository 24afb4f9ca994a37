//! The cases of a trade over altitude, or over inclination and altitude.

use serde::Serialize;

use super::{Trade, parameter::Parameter, steps::Steps};
use crate::model::constellation::Constellation;

/// An orbit to which a constellation is moved.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Design {
    pub altitude_km: f64,
    /// If this is `None`, the constellation keeps its inclination, or stays sun-synchronous.
    pub inclination_deg: Option<f64>,
}

impl Design {
    /// Returns the trade over some altitudes.
    pub fn over_altitude(altitudes_km: Steps) -> Trade<Self> {
        let altitudes_km: Vec<f64> = altitudes_km.values().collect();
        Trade::of(Self::default()).vary(&altitudes_km, |&design, &altitude_km| Self { altitude_km, ..design })
    }

    /// Returns the trade over a grid, with all the inclinations of one altitude before those of the next.
    pub fn over_grid(inclinations_deg: Steps, altitudes_km: Steps) -> Trade<Self> {
        let inclinations_deg: Vec<Option<f64>> = inclinations_deg.values().map(Some).collect();
        Self::over_altitude(altitudes_km)
            .vary(&inclinations_deg, |&design, &inclination_deg| Self { inclination_deg, ..design })
    }

    /// Moves every shell of a constellation to this orbit. A case is computed from this, and a click on it adopts this.
    pub fn apply(self, constellation: &mut Constellation) {
        Parameter::AltitudeKm(self.altitude_km).set(constellation);
        if let Some(degrees) = self.inclination_deg {
            Parameter::InclinationDeg(degrees).set(constellation);
        }
    }
}
