//! The Earth's orientation and the positions of the Sun and Moon, in GCRF.
//!
//! The orientation is the CIO-based transformation of the IERS Conventions (2010), with IAU 2006 precession and
//! IAU 2000B nutation (1 mas). The Moon is from Meeus, "Astronomical Algorithms" (1998), good to about 10 km. The Sun
//! is from Simon and others, "Numerical expressions for precession formulae and mean elements for the Moon and the
//! planets" (1994), good to some arcseconds. The series are SOFA's. They are slow, so they are interpolated over
//! blocks of 16 days, to far better than their own accuracy.
//!
//! Limits: UT1 = UTC, and no polar motion.

use std::{cell::RefCell, f64::consts::TAU};

use nalgebra::{Matrix3, SVector};
use sofars::{eph, pnp};

use super::{
    Vec3,
    chebyshev::{BASIS, Values, Weights},
    earth,
    time::{DAY, Instant},
};

/// The astronomical unit, m (IAU 2012).
pub const AU: f64 = 149_597_870_700.0;
/// The Earth's mass over the Moon's (DE440).
pub const MASS_RATIO: f64 = 81.300_568_221_497_2;
/// The rate of the Earth rotation angle, rad/s (IERS Conventions 2010).
pub const ROTATION_RATE: f64 = TAU * 1.002_737_811_911_354_5 / DAY;

/// The interval that one Chebyshev interpolant covers, s.
const BLOCK_DURATION: f64 = 16.0 * DAY;
const CACHED_BLOCKS: usize = 4;
/// The Julian date of the epoch J2000.
const J2000: f64 = 2_451_545.0;
/// SOFA's number for the Earth-Moon barycentre among the planets.
const EARTH_MOON_BARYCENTRE: i32 = 3;

/// The frame bias, of some 0.02″, which rotates EME2000 into GCRF (IAU 2006).
pub fn eme2000_to_gcrf() -> Matrix3<f64> {
    let (gcrf_to_eme2000, ..) = pnp::bp06(J2000, 0.0);
    Matrix3::from_fn(|row, column| gcrf_to_eme2000[column][row])
}

/// Returns the rotation from the mean equator and equinox of date (MOD) into GCRF, by IAU 2006 precession.
pub fn mean_of_date_to_gcrf(date: Instant) -> Matrix3<f64> {
    let from_gcrf = pnp::pmat06(J2000, date.tt() / DAY);
    Matrix3::from_fn(|row, column| from_gcrf[column][row])
}

/// Returns the rotation from the true equator and equinox of date (TOD) into GCRF, by IAU 2006 precession and IAU
/// 2000A nutation.
pub fn true_of_date_to_gcrf(date: Instant) -> Matrix3<f64> {
    let from_gcrf = pnp::pnm06a(J2000, date.tt() / DAY);
    Matrix3::from_fn(|row, column| from_gcrf[column][row])
}

/// What changes slowly enough to be interpolated.
struct SlowTerms {
    /// The coordinates X and Y of the celestial intermediate pole (CIP), in GCRF.
    cip_x: f64,
    cip_y: f64,
    /// The CIO locator s, rad.
    cio_locator: f64,
    sun: Vec3,
    moon: Vec3,
}

/// [`SlowTerms`] as one vector, for interpolation.
type Packed = SVector<f64, 9>;

impl SlowTerms {
    /// Evaluates the full series, at `tt` seconds of TT from J2000.
    fn from_series(tt: f64) -> Self {
        let days = tt / DAY;

        // The Fukushima-Williams precession angles, with nutation added to the last two.
        let (gamma, phi, psi, obliquity) = pnp::pfw06(J2000, days);
        let (nutation_in_longitude, nutation_in_obliquity) = pnp::nut00b(J2000, days);
        let (cip_x, cip_y) = pnp::fw2xy(gamma, phi, psi + nutation_in_longitude, obliquity + nutation_in_obliquity);

        let [moon_au, _] = eph::moon98(J2000, days);
        let moon = Vec3::from(moon_au) * AU;

        // The barycentre is heliocentric.
        let barycentre_au =
            eph::plan94(J2000, days, EARTH_MOON_BARYCENTRE).map_or(Vec3::x(), |([position, _], _)| position.into());
        let sun = moon / (1.0 + MASS_RATIO) - barycentre_au * AU;

        Self { cip_x, cip_y, cio_locator: pnp::s06(J2000, days, cip_x, cip_y), sun, moon }
    }

    fn pack(self) -> Packed {
        let Self { cip_x, cip_y, cio_locator, sun, moon } = self;
        Packed::from([cip_x, cip_y, cio_locator, sun.x, sun.y, sun.z, moon.x, moon.y, moon.z])
    }

    #[inline(always)]
    fn unpack(packed: Packed) -> Self {
        let [cip_x, cip_y, cio_locator, sun_x, sun_y, sun_z, moon_x, moon_y, moon_z] = packed.into();
        Self { cip_x, cip_y, cio_locator, sun: Vec3::new(sun_x, sun_y, sun_z), moon: Vec3::new(moon_x, moon_y, moon_z) }
    }

    /// Evaluates the cached interpolants, at `tt` seconds of TT from J2000.
    #[inline(always)]
    fn interpolated(tt: f64) -> Self {
        let number = (tt / BLOCK_DURATION).floor();
        let x = 2.0 * (tt / BLOCK_DURATION - number) - 1.0;

        Self::unpack(BLOCKS.with_borrow_mut(|blocks| {
            let slot = &mut blocks[(number as i64).rem_euclid(CACHED_BLOCKS as i64) as usize];
            slot.take_if(|block| block.number != number);
            let block = slot.get_or_insert_with(|| Block::new(number));
            Weights::at(x).of(&block.values)
        }))
    }
}

/// The series at the Chebyshev nodes of one block.
struct Block {
    /// Whole blocks from J2000.
    number: f64,
    values: Box<Values<Packed>>,
}

impl Block {
    fn new(number: f64) -> Self {
        let at_node = |x: f64| SlowTerms::from_series((number + 0.5 + 0.5 * x) * BLOCK_DURATION).pack();
        Self { number, values: Box::new(BASIS.nodes.map(at_node)) }
    }
}

thread_local! {
    /// The last few blocks. Their values depend on nothing but their number.
    static BLOCKS: RefCell<[Option<Block>; CACHED_BLOCKS]> = RefCell::default();
}

/// The Earth's orientation, the Sun and the Moon at one instant.
#[derive(Clone, Copy, Debug)]
pub struct Environment {
    pub instant: Instant,
    /// The rotation from GCRF to axes on the true equator that do not rotate with the Earth (CIRS).
    pub to_equator: Matrix3<f64>,
    /// The rotation from GCRF to Earth-fixed axes.
    pub to_fixed: Matrix3<f64>,
    /// The Sun's geocentric position in GCRF, m.
    pub sun: Vec3,
    /// The Moon's geocentric position in GCRF, m.
    pub moon: Vec3,
}

/// The rotation of axes R₃(`angle`).
fn about_z(angle: f64) -> Matrix3<f64> {
    let (sin, cos) = angle.sin_cos();
    Matrix3::new(cos, sin, 0.0, -sin, cos, 0.0, 0.0, 0.0, 1.0)
}

/// The Earth rotation angle, rad (IERS Conventions 2010, eq. 5.15).
pub fn rotation_angle(at: Instant) -> f64 {
    let days = at.ut1() / DAY;
    TAU * (days.fract() + 0.779_057_273_264 + 0.002_737_811_911_354_48 * days).fract()
}

impl Environment {
    /// The Earth's orientation, and the Sun and Moon in GCRF, at an instant.
    pub fn at(instant: Instant) -> Self {
        let SlowTerms { cip_x: x, cip_y: y, cio_locator: s, sun, moon } = SlowTerms::interpolated(instant.tt());

        let z = (1.0 - x * x - y * y).sqrt();
        let a = 1.0 / (1.0 + z);
        #[rustfmt::skip]
        let to_pole = Matrix3::new(
            1.0 - a * x * x, -a * x * y,      -x,
            -a * x * y,      1.0 - a * y * y, -y,
            x,               y,               z,
        );

        // R₃(−s) to first order, since s is under a microradian.
        let to_equator = Matrix3::new(1.0, -s, 0.0, s, 1.0, 0.0, 0.0, 0.0, 1.0) * to_pole;
        let to_fixed = about_z(rotation_angle(instant)) * to_equator;
        Self { instant, to_equator, to_fixed, sun, moon }
    }

    /// The Earth's axis of rotation: a unit vector in GCRF.
    pub fn pole(&self) -> Vec3 {
        self.to_fixed.row(2).transpose()
    }

    /// Returns ω × r: the velocity, m/s, of a point that rotates with the Earth. The velocity and the
    /// position, m, are in GCRF.
    pub fn corotation_velocity(&self, position: &Vec3) -> Vec3 {
        self.pole().cross(position) * ROTATION_RATE
    }

    /// Returns the rotation from GCRF to TEME, SGP4's frame of the true equator and mean equinox.
    pub fn to_teme(self) -> Matrix3<f64> {
        about_z(-earth::gmst(self.instant)) * self.to_fixed
    }
}

#[cfg(test)]
mod tests {
    use crate::astro::time::calendar;

    use super::*;
    use crate::astro::sun;

    #[test]
    fn the_interpolants_match_the_full_series() {
        for day in [0.0, 3.3, 7.9, 4000.1, -9000.7] {
            let instant = Instant::from_utc(calendar([2010, 1, 1], [0, 0, 0])).after(day * DAY);
            let environment = Environment::at(instant);
            let tt = instant.tt() / DAY;

            let to_fixed = Matrix3::from(pnp::c2t06a(J2000, tt, J2000, instant.ut1() / DAY, 0.0, 0.0)).transpose();
            assert!((environment.to_fixed - to_fixed).norm() < 1e-8, "{day}");

            let [moon_au, _] = eph::moon98(J2000, tt);
            assert!((environment.moon - Vec3::from(moon_au) * AU).norm() < 100.0);

            let almanac_sun = environment.to_teme().transpose() * sun::direction_of_date(instant);
            assert!(environment.sun.angle(&almanac_sun) < 3e-4);
        }
    }

    /// Vallado, Crawford, Hujsak and Kelso, "Revisiting Spacetrack Report #3" (2006), appendix C.
    #[test]
    fn teme_matches_vallado() {
        let environment = Environment::at(Instant::from_utc(calendar([2004, 4, 6], [7, 51, 28])).after(0.386_009));
        let teme = environment.to_teme() * Vec3::new(5_102_508.953, 6_123_011.401, 6_378_136.928);
        assert!((teme - Vec3::new(5_094_180.162, 6_127_644.660, 6_380_344.533)).norm() < 2.0, "{teme}");
    }
}
