//! The Earth's orientation and the places of the Sun and Moon, in GCRF.
//!
//! Limits: IAU 2006 precession with IAU 2000B nutation (1 mas), UT1 = UTC and no polar motion. The
//! Moon is Meeus's series (about 10 km) and the Sun is Simon and others' (some arcseconds). The
//! series are slow, so they are fitted over blocks of 16 days, to far better than that.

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
const BLOCK: f64 = 16.0 * DAY;
const J2000: f64 = 2_451_545.0;

/// The frame bias, of some 0.02″, which turns the mean equator and equinox of J2000 into GCRF (IAU 2006).
pub fn eme2000_to_gcrf() -> Matrix3<f64> {
    let (gcrf_to_eme2000, ..) = pnp::bp06(J2000, 0.0);
    Matrix3::from_fn(|row, column| gcrf_to_eme2000[column][row])
}

/// The pole's X, Y and s, then the Sun, then the Moon.
type Slow = SVector<f64, 9>;

fn series(tt: f64) -> Slow {
    let days = tt / DAY;
    let ((gamma, phi, psi, tilt), (nutation_psi, nutation_tilt)) = (pnp::pfw06(J2000, days), pnp::nut00b(J2000, days));
    let (x, y) = pnp::fw2xy(gamma, phi, psi + nutation_psi, tilt + nutation_tilt);
    let moon = Vec3::from(eph::moon98(J2000, days)[0]) * AU;
    let barycentre = eph::plan94(J2000, days, 3).map_or(Vec3::x(), |(state, _)| state[0].into()) * AU;
    let sun = moon / (1.0 + MASS_RATIO) - barycentre;
    Slow::from([x, y, pnp::s06(J2000, days, x, y), sun.x, sun.y, sun.z, moon.x, moon.y, moon.z])
}

/// The sky at one instant.
#[derive(Clone, Copy, Debug)]
pub struct Environment {
    pub instant: Instant,
    /// From GCRF to axes on the true equator that do not turn with the Earth (CIRS).
    pub to_equator: Matrix3<f64>,
    /// From GCRF to Earth-fixed axes.
    pub to_fixed: Matrix3<f64>,
    pub sun: Vec3,
    pub moon: Vec3,
}

/// A block's number, and the series at its nodes.
type Block = (f64, Box<Values<Slow>>);

thread_local! {
    /// The last few blocks. Their values depend on nothing but their number.
    static BLOCKS: RefCell<[Option<Block>; 4]> = RefCell::default();
}

fn about_z(angle: f64) -> Matrix3<f64> {
    let (sin, cos) = angle.sin_cos();
    Matrix3::new(cos, sin, 0.0, -sin, cos, 0.0, 0.0, 0.0, 1.0)
}

/// The Earth rotation angle (IERS Conventions 2010, eq. 5.15).
pub fn rotation_angle(at: Instant) -> f64 {
    let days = at.ut1() / DAY;
    TAU * (days.fract() + 0.779_057_273_264 + 0.002_737_811_911_354_48 * days).fract()
}

impl Environment {
    pub fn at(instant: Instant) -> Self {
        let block = (instant.tt() / BLOCK).floor();
        let slow = BLOCKS.with_borrow_mut(|blocks| {
            let slot = &mut blocks[(block as i64).rem_euclid(4) as usize];
            slot.take_if(|(number, _)| *number != block);
            let (_, values) = slot
                .get_or_insert_with(|| (block, Box::new(BASIS.nodes.map(|x| series((block + 0.5 + 0.5 * x) * BLOCK)))));
            Weights::at(2.0 * (instant.tt() / BLOCK - block) - 1.0).of(values)
        });
        let (x, y, s) = (slow[0], slow[1], slow[2]);
        let z = (1.0 - x * x - y * y).sqrt();
        let a = 1.0 / (1.0 + z);
        let tilt = Matrix3::new(1.0 - a * x * x, -a * x * y, -x, -a * x * y, 1.0 - a * y * y, -y, x, y, z);
        // s is under a microradian.
        let to_equator = Matrix3::new(1.0, -s, 0.0, s, 1.0, 0.0, 0.0, 0.0, 1.0) * tilt;
        let (sun, moon) = (slow.fixed_rows::<3>(3).into(), slow.fixed_rows::<3>(6).into());
        Self { instant, to_equator, to_fixed: about_z(rotation_angle(instant)) * to_equator, sun, moon }
    }

    /// The Earth's axis.
    pub fn pole(&self) -> Vec3 {
        self.to_fixed.row(2).transpose()
    }

    /// The velocity of something that turns with the Earth.
    pub fn corotation_velocity(&self, position: &Vec3) -> Vec3 {
        self.pole().cross(position) * ROTATION_RATE
    }

    /// From GCRF to SGP4's frame of the true equator and mean equinox.
    pub fn to_teme(self) -> Matrix3<f64> {
        about_z(-earth::gmst(self.instant)) * self.to_fixed
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn the_fitted_sky_matches_the_full_series() {
        for day in [0.0, 3.3, 7.9, 4000.1, -9000.7] {
            let instant = Instant::from_utc(date(2010, 1, 1).at(0, 0, 0, 0)).after(day * DAY);
            let (environment, tt) = (Environment::at(instant), instant.tt() / DAY);
            let full = Matrix3::from(pnp::c2t06a(J2000, tt, J2000, instant.ut1() / DAY, 0.0, 0.0)).transpose();
            assert!((environment.to_fixed - full).norm() < 1e-8, "{day}");
            assert!((environment.moon - Vec3::from(eph::moon98(J2000, tt)[0]) * AU).norm() < 100.0);
            assert!(
                (environment.to_equator * environment.sun).angle(
                    &(environment.to_equator
                        * environment.to_teme().transpose()
                        * crate::astro::sun::direction_of_date(instant))
                ) < 3e-4
            );
        }
    }

    /// Vallado, Crawford, Hujsak and Kelso, "Revisiting Spacetrack Report #3" (2006), appendix C.
    #[test]
    fn teme_matches_vallado() {
        let environment = Environment::at(Instant::from_utc(date(2004, 4, 6).at(7, 51, 28, 386_009_000)));
        let teme = environment.to_teme() * Vec3::new(5_102_508.953, 6_123_011.401, 6_378_136.928);
        assert!((teme - Vec3::new(5_094_180.162, 6_127_644.660, 6_380_344.533)).norm() < 2.0, "{teme}");
    }
}
