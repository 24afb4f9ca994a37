//! The measurement types.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

/// A kind of measurement.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Observable {
    /// The three GCRF components of a navigation solution, m.
    GpsPosition,
    /// Likewise, m/s.
    GpsVelocity,
    /// From the station to the satellite, m.
    Range,
    /// In m/s.
    RangeRate,
    /// From north through east, rad.
    Azimuth,
    /// Above the local horizontal, rad.
    Elevation,
}

impl Observable {
    pub const ALL: [Self; 6] =
        [Self::GpsPosition, Self::GpsVelocity, Self::Range, Self::RangeRate, Self::Azimuth, Self::Elevation];

    /// As it stands within a sentence.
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

    /// Its key in a tracker's `noise`, which names the unit of its sigma there.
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

/// The 1σ noise of each observable of one tracker, in SI units and rad. One with none is not measured.
pub type Sigmas = PerObservable<Option<f64>>;
