//! The error sources besides noise: the parameters of the paper's Table 3, and their columns in the design matrix.

use std::ops::{Index, IndexMut};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::format::{
    error::{Checked, Key},
    typed,
};

/// The number of force-model parameters, which are the first variants of [`Source`].
const FORCE_SOURCES: usize = 7;
/// The number of parameters that each station has of its own, which follow the force-model parameters in [`Source`].
/// The GPS error is the last variant, and has no column.
const STATION_SOURCES: usize = 10;

/// A row of partials begins with the GCRF position and velocity at the epoch.
pub(super) const STATE_COLUMNS: usize = 6;
/// The number of columns that the trajectory depends on: the state and the force-model parameters.
pub(super) const DYNAMIC_COLUMNS: usize = STATE_COLUMNS + FORCE_SOURCES;
/// The number of columns that a station's measurements depend on: the state, the force-model parameters and that
/// station's parameters.
pub(super) const STATION_COLUMNS: usize = DYNAMIC_COLUMNS + STATION_SOURCES;

/// An a priori sigma must be positive, since its inverse is a weight.
const MIN_A_PRIORI_SIGMA: f64 = 1e-12;

/// An uncertain parameter. A parameter whose name does not end in a unit is a relative error.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    /// The Earth's gravitational parameter.
    Gm,
    /// The geopotential, as a multiple of the difference of JGM-2 from EGM96.
    GravityField,
    /// The drag coefficient times the area-to-mass ratio.
    Drag,
    /// Solar radiation pressure (SRP).
    Radiation,
    /// The solar flux F10.7 during the arc.
    Flux,
    /// The solar flux F10.7 during the prediction.
    PredictedFlux,
    /// A constant acceleration along the track, which the force model lacks.
    #[serde(rename = "acceleration_m_s2")]
    Acceleration,
    RangeBiasM,
    #[serde(rename = "range_rate_bias_m_s")]
    RangeRateBias,
    AzimuthBiasDeg,
    ElevationBiasDeg,
    /// A bias of the station's time tags.
    ClockS,
    StationEastM,
    StationNorthM,
    StationUpM,
    Troposphere,
    Ionosphere,
    /// An error of GPS positions that is correlated in time, on each axis.
    GpsErrorM,
}

impl Source {
    /// Every source, in the order of the columns in a row of partials.
    pub const ALL: [Self; FORCE_SOURCES + STATION_SOURCES + 1] = [
        Self::Gm,
        Self::GravityField,
        Self::Drag,
        Self::Radiation,
        Self::Flux,
        Self::PredictedFlux,
        Self::Acceleration,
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
        Self::GpsErrorM,
    ];

    /// Returns the source's index in [`Source::ALL`].
    fn index(self) -> usize {
        self as usize
    }

    /// Returns the source's column in a row of partials.
    pub(super) fn column(self) -> usize {
        STATE_COLUMNS + self.index()
    }

    /// Returns the source of a column in a row of partials, or `None` if the column is a component of the state.
    pub(super) fn of_column(column: usize) -> Option<Self> {
        column.checked_sub(STATE_COLUMNS).map(|index| Self::ALL[index])
    }

    /// Returns whether the source is a parameter of the force model.
    pub fn is_force(self) -> bool {
        self.index() < FORCE_SOURCES
    }

    /// Returns whether each station has a separate parameter for this source.
    pub fn is_of_station(self) -> bool {
        !self.is_force() && self != Self::GpsErrorM
    }

    /// Returns the source's name, for use as a label.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gm => "GM",
            Self::GravityField => "Geopotential",
            Self::Drag => "Drag",
            Self::Radiation => "SRP",
            Self::Flux => "Solar flux in arc",
            Self::PredictedFlux => "Predicted solar flux",
            Self::Acceleration => "Unmodelled acceleration",
            Self::GpsErrorM => "Correlated GPS error",
            Self::RangeBiasM => "Range bias",
            Self::RangeRateBias => "Range-rate bias",
            Self::AzimuthBiasDeg => "Azimuth bias",
            Self::ElevationBiasDeg => "Elevation bias",
            Self::ClockS => "Station clock",
            Self::StationEastM => "Station east",
            Self::StationNorthM => "Station north",
            Self::StationUpM => "Station up",
            Self::Troposphere => "Troposphere",
            Self::Ionosphere => "Ionosphere",
        }
    }

    /// Returns the source's sigma in Table 3 of Lee and Lee (1998), in the source's unit. That paper has no unmodelled
    /// acceleration and no GPS error. Their sigmas are about the size of the Earth's albedo acceleration on a small
    /// satellite, and of a single-frequency receiver's ionospheric error.
    pub fn typical_sigma(self) -> f64 {
        match self {
            Self::Gm => 1e-7,
            Self::GravityField | Self::Drag => 0.1,
            Self::Radiation => 0.3,
            Self::Flux | Self::Troposphere => 0.2,
            Self::PredictedFlux | Self::Ionosphere => 0.5,
            Self::Acceleration => 1e-8,
            Self::GpsErrorM => 3.0,
            Self::RangeBiasM => 30.0,
            Self::RangeRateBias => 0.1,
            Self::AzimuthBiasDeg | Self::ElevationBiasDeg => 0.05,
            Self::ClockS => 0.005,
            Self::StationEastM | Self::StationNorthM | Self::StationUpM => 5.0,
        }
    }

    /// Returns the largest sigma that a scenario may give the source.
    fn max_sigma(self) -> f64 {
        match self {
            Self::Gm => 1e-3,
            Self::GravityField => 1000.0,
            Self::Drag | Self::Radiation | Self::Flux | Self::PredictedFlux => 10.0,
            Self::Acceleration => 1e-4,
            Self::RangeBiasM | Self::GpsErrorM => 1e5,
            Self::RangeRateBias => 1000.0,
            Self::AzimuthBiasDeg | Self::ElevationBiasDeg => 10.0,
            Self::ClockS => 2.0,
            Self::StationEastM | Self::StationNorthM | Self::StationUpM => 1e4,
            Self::Troposphere | Self::Ionosphere => 10.0,
        }
    }
}

/// A number for each source.
#[derive(Clone, Copy, Debug)]
pub(super) struct PerSource([f64; Source::ALL.len()]);

impl PerSource {
    pub const ZERO: Self = Self([0.0; Source::ALL.len()]);

    pub fn map(self, function: impl FnMut(f64) -> f64) -> Self {
        Self(self.0.map(function))
    }
}

impl Index<Source> for PerSource {
    type Output = f64;

    fn index(&self, source: Source) -> &f64 {
        &self.0[source.index()]
    }
}

impl IndexMut<Source> for PerSource {
    fn index_mut(&mut self, source: Source) -> &mut f64 {
        &mut self.0[source.index()]
    }
}

/// The way in which the analysis treats a parameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Treatment {
    /// The parameter is taken as perfectly known.
    Ignore,
    /// A consider parameter: not estimated, but its uncertainty is counted.
    #[default]
    Consider,
    /// A solve-for parameter: estimated with the state.
    Solve,
}

/// An error source, with its treatment and its uncertainty.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Parameter {
    pub source: Source,
    #[serde(default)]
    pub treatment: Treatment,
    /// The 1σ uncertainty, in the source's unit. For a solve-for parameter it is the a priori sigma, and may be left
    /// out.
    pub sigma: Option<f64>,
}

impl Parameter {
    pub(super) fn check_all(parameters: &[Self], list: &Key) -> Checked {
        for (index, parameter) in parameters.iter().enumerate() {
            let key = list.item(index);
            if parameters[..index].iter().any(|earlier| earlier.source == parameter.source) {
                return Err(key.at("source").refuse(typed::write(&parameter.source), "listed only once"));
            }
            if parameter.source == Source::GpsErrorM && parameter.treatment == Treatment::Solve {
                return Err(key
                    .at("treatment")
                    .fault("cannot be solved for, since this error changes from fix to fix"));
            }
            parameter.check_sigma(&key.at("sigma"))?;
        }
        Ok(())
    }

    fn check_sigma(&self, key: &Key) -> Checked {
        match (self.sigma, self.treatment) {
            (Some(sigma), Treatment::Solve) => key.between(sigma, MIN_A_PRIORI_SIGMA, self.source.max_sigma()),
            (Some(sigma), _) => key.between(sigma, 0.0, self.source.max_sigma()),
            (None, Treatment::Consider) => Err(key.fault("is missing, but a consider parameter needs a sigma")),
            (None, _) => Ok(()),
        }
    }
}
