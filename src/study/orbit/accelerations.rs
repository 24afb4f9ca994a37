//! A table with an entry for the central acceleration and for each perturbation.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

use crate::astro::forces::Force;

/// One value for the central acceleration, and one for each perturbing force.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct PerForce<T> {
    /// The value for the gravity of the Earth as a point mass.
    pub central: T,
    harmonics: T,
    moon: T,
    sun: T,
    radiation: T,
    drag: T,
}

impl<T> PerForce<T> {
    pub fn new(central: T, perturbation: impl Fn(Force) -> T) -> Self {
        Self {
            central,
            harmonics: perturbation(Force::Harmonics),
            moon: perturbation(Force::Moon),
            sun: perturbation(Force::Sun),
            radiation: perturbation(Force::Radiation),
            drag: perturbation(Force::Drag),
        }
    }
}

impl<T> Index<Force> for PerForce<T> {
    type Output = T;

    fn index(&self, force: Force) -> &T {
        match force {
            Force::Harmonics => &self.harmonics,
            Force::Moon => &self.moon,
            Force::Sun => &self.sun,
            Force::Radiation => &self.radiation,
            Force::Drag => &self.drag,
        }
    }
}

impl<T> IndexMut<Force> for PerForce<T> {
    fn index_mut(&mut self, force: Force) -> &mut T {
        match force {
            Force::Harmonics => &mut self.harmonics,
            Force::Moon => &mut self.moon,
            Force::Sun => &mut self.sun,
            Force::Radiation => &mut self.radiation,
            Force::Drag => &mut self.drag,
        }
    }
}
