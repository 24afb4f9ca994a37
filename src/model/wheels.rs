//! The rigid body and its reaction wheels, and the load that a torque or an angular momentum puts on the wheels.
//!
//! A set of wheels can give any vector within a zonotope, each of whose faces is parallel to two wheels' axes: Markley
//! and others, "Maximum torque and momentum envelopes for reaction wheel arrays" (2010).
//!
//! Limits: the demand is shared optimally among four wheels, and the wheels hold no momentum when the body is at rest.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::astro::Vec3;

/// The arrangement of the reaction wheels. Except in the ideal `sphere`, the torque and momentum limits
/// apply to each wheel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Wheels {
    /// An ideal set of wheels, whose torque and momentum limits are the same in every direction.
    #[default]
    Sphere,
    /// Three wheels, one on each body axis.
    Orthogonal,
    /// Four wheels in a pyramid about the boresight, each along a diagonal of a cube.
    Pyramid,
    /// Four wheels in a pyramid about the boresight, any one of which may have failed.
    PyramidOneFailed,
}

impl Wheels {
    /// Returns the part of a torque or a momentum, in the body frame, that the most heavily loaded wheel must supply.
    /// For the ideal sphere, this is the vector's norm.
    pub fn load(self, vector: Vec3) -> f64 {
        let [x, y, z] = vector.abs().into();

        // The pyramid's axes are (±1, ±1, 1)/√3, and its faces' normals are (1, ±1, 0) and the like. Two of the wheels
        // push on each face, each by 2/√3.
        let pyramid = 0.25 * 3.0_f64.sqrt() * (x + y).max(y + z).max(z + x);
        match self {
            Self::Sphere => vector.norm(),
            Self::Orthogonal => x.max(y).max(z),
            Self::Pyramid => pyramid,
            Self::PyramidOneFailed => 2.0 * pyramid,
        }
    }
}

/// A rigid body, and the limits of its wheels.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Bus {
    /// The principal moments of inertia, in the body frame, kg·m².
    pub inertia: Vec3,
    pub wheels: Wheels,
    /// The maximum torque of a wheel, N·m.
    pub max_torque: f64,
    /// The maximum angular momentum of a wheel, N·m·s. It may be infinite.
    pub max_momentum: f64,
}

/// The angular momentum and the torque that a rotation demands, in the body frame.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    /// The body's angular momentum I·ω, N·m·s.
    pub momentum: Vec3,
    /// The torque on the body, N·m.
    pub torque: Vec3,
}

impl Bus {
    /// Returns the demand of a body rate, rad/s, and its derivative. The torque is from Euler's equation, I·ω̇ + ω ×
    /// I·ω, which is eq. 16 of the agile imaging study's paper (Kim, Chung, Kim and Kim).
    pub fn demand(&self, rate: Vec3, acceleration: Vec3) -> Demand {
        let momentum = self.inertia.component_mul(&rate);
        Demand { momentum, torque: self.inertia.component_mul(&acceleration) + rate.cross(&momentum) }
    }

    /// Returns the angular momentum, N·m·s, that the most heavily loaded wheel holds at a body rate, rad/s.
    pub fn momentum_load(&self, rate: Vec3) -> f64 {
        self.wheels.load(self.inertia.component_mul(&rate))
    }

    pub fn torque_share(&self, demand: &Demand) -> f64 {
        self.wheels.load(demand.torque) / self.max_torque
    }

    pub fn momentum_share(&self, demand: &Demand) -> f64 {
        self.wheels.load(demand.momentum) / self.max_momentum
    }

    /// Returns whether a demand is within the wheels' limits of both torque and momentum.
    pub fn can_give(&self, demand: &Demand) -> bool {
        self.torque_share(demand) <= 1.0 && self.momentum_share(demand) <= 1.0
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Matrix3;

    use super::*;
    use crate::numeric::{Noise, golden_section};

    /// Three wheels can share a vector in only one way. Four wheels have a family of ways, along their null vector.
    #[test]
    fn a_pyramids_load_is_that_of_the_best_sharing() {
        let axes = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(|[x, y]| Vec3::new(x, y, 1.0).normalize());
        let mut noise = Noise::new(1, 0);

        for _ in 0..50 {
            let vector = Vec3::from_fn(|_, _| noise.normal());
            let of_three = |first: usize, vector: Vec3| {
                let three = Matrix3::from_columns(&[0, 1, 2].map(|wheel| axes[(first + wheel) % 4]));
                (three.try_inverse().unwrap() * vector).amax()
            };

            let worst_of_three = (0..4).map(|first| of_three(first, vector)).fold(0.0, f64::max);
            assert!((Wheels::PyramidOneFailed.load(vector) / worst_of_three - 1.0).abs() < 1e-12);

            let of_four = |fourth: f64| of_three(0, vector - axes[3] * fourth).max(fourth.abs());
            assert!(
                (Wheels::Pyramid.load(vector) / of_four(golden_section(-9.0, 9.0, 80, of_four)) - 1.0).abs() < 1e-6
            );
        }
    }
}
