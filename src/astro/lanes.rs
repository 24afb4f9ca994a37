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
