//! The measurement types.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

/// A kind of measurement.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Observable {
    /// The three GCRF components of a navigation solution's position, m.
    GpsPosition,
    /// The three GCRF components of a navigation solution's velocity, m/s.
    GpsVelocity,
    /// The distance from the station to the satellite, m.
    Range,
    /// The rate of change of the range, m/s.
    RangeRate,
    /// The satellite's azimuth at the station, from north through east, rad.
    Azimuth,
    /// The satellite's elevation above the station's local horizontal, rad.
    Elevation,
}

impl Observable {
    pub const ALL: [Self; 6] =
        [Self::GpsPosition, Self::GpsVelocity, Self::Range, Self::RangeRate, Self::Azimuth, Self::Elevation];

    /// Returns the observable's name, for use inside a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::GpsPosition => "GPS position",
            Self::GpsVelocity => "GPS velocity",
            Self::Range => "range",
            Self::RangeRate => "range rate",
            Self::Azimuth => "azimuth",
            Self::Elevation => "elevation",
        }
    }

    /// Returns the observable's key in a tracker's `noise`. The key ends in the unit in which that noise is given.
    pub fn noise_key(self) -> &'static str {
        match self {
            Self::GpsPosition => "position_m",
            Self::GpsVelocity => "velocity_m_s",
            Self::Range => "range_m",
            Self::RangeRate => "range_rate_m_s",
            Self::Azimuth => "azimuth_arcsec",
            Self::Elevation => "elevation_arcsec",
        }
    }
}

/// A value for each observable.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct PerObservable<T>([T; Observable::ALL.len()]);

impl<T> PerObservable<T> {
    pub fn from_fn(value: impl FnMut(Observable) -> T) -> Self {
        Self(Observable::ALL.map(value))
    }

    pub fn into_entries(self) -> impl Iterator<Item = (Observable, T)> {
        Observable::ALL.into_iter().zip(self.0)
    }
}

impl<T> Index<Observable> for PerObservable<T> {
    type Output = T;

    fn index(&self, observable: Observable) -> &T {
        &self.0[observable as usize]
    }
}

impl<T> IndexMut<Observable> for PerObservable<T> {
    fn index_mut(&mut self, observable: Observable) -> &mut T {
        &mut self.0[observable as usize]
    }
}

/// The 1σ noise of each observable of one tracker, in SI units and rad. An observable with `None` is not measured.
pub type Sigmas = PerObservable<Option<f64>>;
