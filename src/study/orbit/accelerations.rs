//! A table with an entry for the central acceleration and for each perturbation.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

use crate::astro::{
    Vec3,
    forces::{Force, Perturbations},
};

/// One value for each perturbing force.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct PerForce<T> {
    /// For the Earth as a point mass.
    pub central: T,
    perturbations: [T; Force::ALL.len()],
}

impl<T> PerForce<T> {
    pub fn new(central: T, perturbation: impl FnMut(Force) -> T) -> Self {
        Self { central, perturbations: Force::ALL.map(perturbation) }
    }
}

impl<T> Index<Force> for PerForce<T> {
    type Output = T;

    fn index(&self, force: Force) -> &T {
        &self.perturbations[position(force)]
    }
}

impl<T> IndexMut<Force> for PerForce<T> {
    fn index_mut(&mut self, force: Force) -> &mut T {
        &mut self.perturbations[position(force)]
    }
}

/// One force's acceleration, in GCRF, m/s².
pub fn due_to(force: Force, perturbations: &Perturbations) -> Vec3 {
    perturbations[position(force)]
}

/// A force's position in [`Force::ALL`], and so in [`Perturbations`].
fn position(force: Force) -> usize {
    force as usize
}
