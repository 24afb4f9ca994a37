//! Numbers and vectors that carry their first two derivatives in time, so that rates and torques
//! are exact and need no differences.

use std::ops::{Add, Mul, Sub};

use crate::astro::Vec3;

/// A value, its rate and its acceleration.
#[derive(Clone, Copy, Debug)]
pub struct Jet<T>(pub T, pub T, pub T);

impl<T: Copy + Add<Output = T>> Add for Jet<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1, self.2 + other.2)
    }
}

impl<T: Copy + Sub<Output = T>> Sub for Jet<T> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1, self.2 - other.2)
    }
}

impl<T: Copy + Add<Output = T> + Mul<f64, Output = T>> Mul<Jet<f64>> for Jet<T> {
    type Output = Self;

    fn mul(self, factor: Jet<f64>) -> Self {
        self.product(factor, |a, b| a * b)
    }
}

impl<T: Copy> Jet<T> {
    /// Leibniz's rule, for any product.
    fn product<U: Copy, V: Copy + Add<Output = V>>(self, other: Jet<U>, times: impl Fn(T, U) -> V) -> Jet<V> {
        let middle = times(self.1, other.1);
        Jet(
            times(self.0, other.0),
            times(self.1, other.0) + times(self.0, other.1),
            times(self.2, other.0) + middle + middle + times(self.0, other.2),
        )
    }

    /// The jet of a linear function of the value.
    pub fn map<U>(self, linear: impl Fn(T) -> U) -> Jet<U> {
        Jet(linear(self.0), linear(self.1), linear(self.2))
    }
}

impl Jet<f64> {
    /// The chain rule, from a function's value and two derivatives here.
    fn through(self, [value, slope, curvature]: [f64; 3]) -> Self {
        Self(value, slope * self.1, slope * self.2 + curvature * self.1 * self.1)
    }

    pub fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = self.0.sin_cos();
        (self.through([sin, cos, -sin]), self.through([cos, -sin, -cos]))
    }

    pub fn along(self, direction: Vec3) -> Jet<Vec3> {
        self.map(|length| direction * length)
    }
}

impl Jet<Vec3> {
    pub fn cross(self, other: Self) -> Self {
        self.product(other, |a, b| a.cross(&b))
    }

    pub fn unit(self) -> Self {
        let square = self.product(self, |a, b| a.dot(&b));
        let inverse = 1.0 / square.0.max(1e-30);
        self * square.through([1.0, -0.5 * inverse, 0.75 * inverse * inverse].map(|factor| factor * inverse.sqrt()))
    }

    /// Turned about a fixed unit axis, by Rodrigues's formula.
    pub fn turned(self, axis: Vec3, (sin, cos): (Jet<f64>, Jet<f64>)) -> Self {
        let along = self.map(|vector| axis * axis.dot(&vector));
        along + (self - along) * cos + self.map(|vector| axis.cross(&vector)) * sin
    }
}
