//! The quantities whose time histories are recorded.

use std::ops::{Index, IndexMut};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::series::Series;
use crate::astro::{Vec3, elements::orientation};

/// A quantity with a time history. The elements are on the true equator of date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Quantity {
    #[default]
    SemiMajorAxis,
    Eccentricity,
    Inclination,
    Raan,
    ArgPerigee,
    Latitude,
    Longitude,
    Height,
    /// The beta angle: the Sun's angle from the orbit plane.
    Beta,
}

impl Quantity {
    /// Every quantity, in the order in which the user is offered them.
    pub const ALL: [Self; 9] = [
        Self::SemiMajorAxis,
        Self::Eccentricity,
        Self::Inclination,
        Self::Raan,
        Self::ArgPerigee,
        Self::Latitude,
        Self::Longitude,
        Self::Height,
        Self::Beta,
    ];

    /// Returns whether the quantity is a Keplerian element. Only the elements also have an orbit average.
    pub fn is_element(self) -> bool {
        matches!(self, Self::SemiMajorAxis | Self::Eccentricity | Self::Inclination | Self::Raan | Self::ArgPerigee)
    }
}

/// Returns five Keplerian elements, in km and degrees, from the semi-major axis (m), the unit orbit normal and the
/// eccentricity vector.
pub fn elements(semi_major_axis: f64, normal: Vec3, eccentricity: Vec3) -> [(Quantity, f64); 5] {
    let angles = orientation(&normal, &eccentricity);
    [
        (Quantity::SemiMajorAxis, 1e-3 * semi_major_axis),
        (Quantity::Eccentricity, eccentricity.norm()),
        (Quantity::Inclination, angles.inclination.to_degrees()),
        (Quantity::Raan, angles.raan.to_degrees()),
        (Quantity::ArgPerigee, angles.arg_perigee.to_degrees()),
    ]
}

/// A series for each [`Quantity`], in km and degrees.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Histories([Series; Quantity::ALL.len()]);

impl Histories {
    pub fn append(&mut self, later: &Self) {
        for quantity in Quantity::ALL {
            self[quantity].append(&later[quantity]);
        }
    }
}

impl Index<Quantity> for Histories {
    type Output = Series;

    fn index(&self, quantity: Quantity) -> &Series {
        &self.0[quantity as usize]
    }
}

impl IndexMut<Quantity> for Histories {
    fn index_mut(&mut self, quantity: Quantity) -> &mut Series {
        &mut self.0[quantity as usize]
    }
}
