//! The sources of error besides noise: those of the paper's Table 3.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::format::{
    error::{Checked, Key},
    typed,
};

/// The parameters of the forces, which are the first of [`Source`].
pub const FORCE_SOURCES: usize = 6;
/// The parameters that each station has of its own, which are the rest.
pub const STATION_SOURCES: usize = 10;

/// A name without a unit is a relative error.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    Gm,
    /// A multiple of the difference of JGM-2 from EGM96.
    GravityField,
    Drag,
    Radiation,
    /// The solar flux during the arc.
    Flux,
    /// The solar flux after it.
    PredictedFlux,
    RangeBiasM,
    #[serde(rename = "range_rate_bias_m_s")]
    RangeRateBias,
    AzimuthBiasDeg,
    ElevationBiasDeg,
    ClockS,
    StationEastM,
    StationNorthM,
    StationUpM,
    Troposphere,
    Ionosphere,
}

impl Source {
    pub const ALL: [Self; FORCE_SOURCES + STATION_SOURCES] = [
        Self::Gm,
        Self::GravityField,
        Self::Drag,
        Self::Radiation,
        Self::Flux,
        Self::PredictedFlux,
        Self::RangeBiasM,
        Self::RangeRateBias,
        Self::AzimuthBiasDeg,
        Self::ElevationBiasDeg,
        Self::ClockS,
        Self::StationEastM,
        Self::StationNorthM,
        Self::StationUpM,
        Self::Troposphere,
        Self::Ionosphere,
    ];

    /// Its name, its sigma in the paper's Table 3, and the largest sigma allowed.
    pub fn facts(self) -> (&'static str, f64, f64) {
        match self {
            Self::Gm => ("GM", 1e-7, 1e-3),
            Self::GravityField => ("Gravity field", 0.1, 1000.0),
            Self::Drag => ("Drag", 0.1, 10.0),
            Self::Radiation => ("Radiation", 0.3, 10.0),
            Self::Flux => ("Flux in the arc", 0.2, 10.0),
            Self::PredictedFlux => ("Predicted flux", 0.5, 10.0),
            Self::RangeBiasM => ("Range bias", 30.0, 1e5),
            Self::RangeRateBias => ("Range-rate bias", 0.1, 1000.0),
            Self::AzimuthBiasDeg => ("Azimuth bias", 0.05, 10.0),
            Self::ElevationBiasDeg => ("Elevation bias", 0.05, 10.0),
            Self::ClockS => ("Station clock", 0.005, 2.0),
            Self::StationEastM => ("Station east", 5.0, 1e4),
            Self::StationNorthM => ("Station north", 5.0, 1e4),
            Self::StationUpM => ("Station up", 5.0, 1e4),
            Self::Troposphere => ("Troposphere", 0.2, 10.0),
            Self::Ionosphere => ("Ionosphere", 0.5, 10.0),
        }
    }

    pub fn name(self) -> &'static str {
        self.facts().0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Treatment {
    Ignore,
    /// Left out of the fit, with its error counted.
    #[default]
    Consider,
    Solve,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Parameter {
    pub source: Source,
    #[serde(default)]
    pub treatment: Treatment,
    /// For a parameter that is solved for this is its prior, and may be left out.
    pub sigma: Option<f64>,
}

impl Parameter {
    pub fn check_all(parameters: &[Self], list: &Key) -> Checked {
        for (index, Self { source, treatment, sigma }) in parameters.iter().enumerate() {
            let key = list.item(index);
            if parameters[..index].iter().any(|earlier| earlier.source == *source) {
                return Err(key.at("source").refuse(typed::write(source), "listed only once"));
            }
            match (sigma, treatment) {
                (Some(sigma), Treatment::Solve) => key.at("sigma").between(*sigma, 1e-12, source.facts().2)?,
                (Some(sigma), _) => key.at("sigma").between(*sigma, 0.0, source.facts().2)?,
                (None, Treatment::Consider) => {
                    return Err(key.at("sigma").fault("is missing, but a parameter that is considered needs one"));
                }
                (None, _) => {}
            }
        }
        Ok(())
    }
}
