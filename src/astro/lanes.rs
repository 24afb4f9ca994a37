//! Arithmetic that is written once for one number and for four at a time.

use std::ops::{Add, Mul, Sub};

/// Four numbers, worked on together by SIMD instructions.
pub type Lanes = wide::f64x4;

/// One number, or [`Lanes`].
pub trait Real: Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    /// The square root.
    fn root(self) -> Self;
    /// The absolute value.
    fn magnitude(self) -> Self;
}

macro_rules! real {
    ($($type:ty),*) => {$(
        impl Real for $type {
            #[inline(always)]
            fn root(self) -> Self {
                self.sqrt()
            }

            #[inline(always)]
            fn magnitude(self) -> Self {
                self.abs()
            }
        }
    )*};
}

real!(f64, Lanes);

/// The scalar product of a plain vector with one in each lane.
#[inline(always)]
pub fn dot<T: Real>(a: &[f64; 3], b: &[T; 3]) -> T {
    T::from(a[0]) * b[0] + T::from(a[1]) * b[1] + T::from(a[2]) * b[2]
}

/// The sines and cosines of four angles, rad.
pub fn sin_cos(angles: Lanes) -> (Lanes, Lanes) {
    angles.sin_cos()
}

/// Returns the sines and cosines of θ + `angles`, rad, given the sines and cosines of four angles θ. It is fast when
/// all four increments are small.
#[inline(always)]
pub fn turned((sin, cos): (Lanes, Lanes), angles: Lanes) -> (Lanes, Lanes) {
    /// Up to this angle, the terms that the series leave out are under 3·10⁻¹⁶.
    const SMALL: f64 = 0.02;

    let (sin_turn, cos_turn) = if angles.abs().simd_lt(Lanes::splat(SMALL)).all() {
        let square = angles * angles;
        let sin_series = angles + angles * square * (square * (1.0 / 120.0) - 1.0 / 6.0);
        let cos_series = square * (square * (square * (-1.0 / 720.0) + 1.0 / 24.0) - 0.5) + 1.0;
        (sin_series, cos_series)
    } else {
        sin_cos(angles)
    };
    (sin * cos_turn + cos * sin_turn, cos * cos_turn - sin * sin_turn)
}
