//! Forward automatic differentiation in time, to second order. Numbers and vectors carry their first two
//! derivatives, so that body rates and torques are exact and need no finite differences.

use std::ops::{Add, Mul, Sub};

use crate::astro::Vec3;

/// The floor on a squared norm, which keeps the unit vector of a zero vector finite.
const MIN_NORM_SQUARED: f64 = 1e-30;

/// A value and its first two derivatives in time, per s and per s².
#[derive(Clone, Copy, Debug)]
pub struct Jet<T> {
    pub value: T,
    pub rate: T,
    pub acceleration: T,
}

impl<T: Copy + Add<Output = T>> Add for Jet<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            rate: self.rate + other.rate,
            acceleration: self.acceleration + other.acceleration,
        }
    }
}

impl<T: Copy + Sub<Output = T>> Sub for Jet<T> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            value: self.value - other.value,
            rate: self.rate - other.rate,
            acceleration: self.acceleration - other.acceleration,
        }
    }
}

impl<T: Copy + Add<Output = T> + Mul<f64, Output = T>> Mul<Jet<f64>> for Jet<T> {
    type Output = Self;

    fn mul(self, factor: Jet<f64>) -> Self {
        self.product(factor, |a, b| a * b)
    }
}

impl<T: Default> Jet<T> {
    pub fn constant(value: T) -> Self {
        Self::linear(value, T::default())
    }

    /// A value that changes at a constant rate.
    pub fn linear(value: T, rate: T) -> Self {
        Self { value, rate, acceleration: T::default() }
    }
}

impl<T: Copy> Jet<T> {
    /// Leibniz's rule, for any bilinear product: (ab)′ = a′b + ab′, and (ab)″ = a″b + 2a′b′ + ab″.
    fn product<U: Copy, V: Copy + Add<Output = V>>(self, other: Jet<U>, times: impl Fn(T, U) -> V) -> Jet<V> {
        let mixed = times(self.rate, other.rate);
        Jet {
            value: times(self.value, other.value),
            rate: times(self.rate, other.value) + times(self.value, other.rate),
            acceleration: times(self.acceleration, other.value) + mixed + mixed + times(self.value, other.acceleration),
        }
    }

    /// The jet of a linear function of the value.
    pub fn map<U>(self, linear: impl Fn(T) -> U) -> Jet<U> {
        Jet { value: linear(self.value), rate: linear(self.rate), acceleration: linear(self.acceleration) }
    }
}

impl Jet<f64> {
    /// The chain rule: the jet of f(self), from f, f′ and f″ at this value.
    fn chain(self, value: f64, slope: f64, curvature: f64) -> Self {
        Self {
            value,
            rate: slope * self.rate,
            acceleration: slope * self.acceleration + curvature * self.rate * self.rate,
        }
    }

    pub fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = self.value.sin_cos();
        (self.chain(sin, cos, -sin), self.chain(cos, -sin, -cos))
    }

    /// This number times a constant vector.
    pub fn along(self, direction: Vec3) -> Jet<Vec3> {
        self.map(|length| direction * length)
    }
}

impl Jet<Vec3> {
    pub fn cross(self, other: Self) -> Self {
        self.product(other, |a, b| a.cross(&b))
    }

    /// Returns the unit vector, v·s^(−1/2), where s = v·v.
    pub fn normalize(self) -> Self {
        let norm_squared = self.product(self, |a, b| a.dot(&b));
        let inverse = 1.0 / norm_squared.value.max(MIN_NORM_SQUARED);
        let root = inverse.sqrt();

        self * norm_squared.chain(root, -0.5 * inverse * root, 0.75 * inverse * inverse * root)
    }

    /// Rotates the vector about a fixed unit axis by Rodrigues's formula, given the angle's sine and cosine.
    pub fn rotated(self, axis: Vec3, (sin, cos): (Jet<f64>, Jet<f64>)) -> Self {
        let parallel = self.map(|vector| axis * axis.dot(&vector));
        parallel + (self - parallel) * cos + self.map(|vector| axis.cross(&vector)) * sin
    }
}
