//! SGP4's near-Earth branch at four times at once, for the access search.
//!
//! The equations, and the names C₁ to C₅ and D₂ to D₄, are those of Hoots and Roehrich, "Spacetrack
//! Report No. 3" (1980), as corrected by Vallado and others (2006). Lengths are in Earth radii and
//! times in minutes. It gives no velocity, and checks nothing: [`super::Sgp4`] does both.

mod coefficients;

use std::f64::consts::TAU;

use sgp4::{Orbit, WGS72};

use self::coefficients::{DragCoefficients, Epoch, GravityRates};
use crate::astro::{
    lanes::{Lanes, Real, sin_cos, turned},
    secular::Pose,
};

/// From this period up, min, an orbit takes SGP4's deep-space branch, with the Sun and the Moon.
const DEEP_SPACE_PERIOD: f64 = 225.0;
/// WGS72's equatorial radius, m.
const EARTH_RADIUS: f64 = 1e3 * WGS72.ae;
/// SGP4's floor on the mean eccentricity.
const MIN_ECCENTRICITY: f64 = 1e-6;
/// SGP4's floor on 1 + cos i, by which a long-period term divides.
const MIN_ONE_PLUS_COS_I: f64 = 1.5e-12;

/// The mean elements as polynomials in the time, from the constant term up, and the periodic terms' coefficients.
#[derive(Clone)]
pub struct NearEarth {
    sqrt_semi_major_axis: [f64; 5],
    eccentricity: [f64; 2],
    raan: [f64; 3],
    arg_perigee: [f64; 2],
    mean_anomaly: [f64; 2],
    /// The mean argument of latitude.
    arg_latitude: [f64; 6],
    /// Drag moves the angle δω + δM from the argument of perigee to the mean anomaly. It is this polynomial
    /// plus `delta_m` times (1 + η cos M)³.
    drag_shift: [f64; 2],
    delta_m: f64,
    eta: f64,
    /// B*·C₅: what the sine of the mean anomaly takes from the eccentricity.
    c5: f64,
    /// J₃'s long-period term in the eccentricity vector, times the semi-latus rectum.
    j3_eccentricity: f64,
    /// J₃'s long-period term in the argument of latitude, times the semi-latus rectum, for each unit of e·cos ω.
    j3_arg_latitude: f64,
    sin_i: f64,
    cos_i: f64,
}

/// The ellipse after the secular, drag and long-period terms, at four times.
struct Ellipse {
    a: Lanes,
    /// The eccentricity vector, along the line of nodes and 90° ahead of it: the report's a_xN and a_yN.
    ex: Lanes,
    ey: Lanes,
    mean_arg_latitude: Lanes,
}

/// Where the satellite is on that ellipse.
struct OnEllipse {
    a_over_r: Lanes,
    one_minus_e2: Lanes,
    /// The sine and cosine of the true argument of latitude.
    sin_u: Lanes,
    cos_u: Lanes,
}

/// Evaluates a polynomial by Horner's rule. The coefficients run from the constant term up.
#[inline(always)]
fn polynomial<T: Real>(coefficients: &[f64], t: T) -> T {
    coefficients.iter().rev().fold(T::from(0.0), |sum, &coefficient| sum * t + T::from(coefficient))
}

impl Ellipse {
    /// Solves Kepler's equation for E + ω by Newton's method, until all four lanes have converged.
    #[inline(always)]
    fn solve_kepler(&self) -> OnEllipse {
        /// SGP4's own limits on the iteration; the step is in rad.
        const MAX_ITERATIONS: usize = 10;
        const MAX_STEP: f64 = 0.95;
        /// The iteration ends at a step smaller than this, rad, which is under 0.1 mm in low orbit.
        const TOLERANCE: f64 = 1e-11;

        let Self { ex, ey, mean_arg_latitude, .. } = *self;
        let one = Lanes::ONE;

        // The unknown is E − M, which is e·sin E. The sine and cosine are of E + ω.
        let mut e_sin_e = Lanes::ZERO;
        let of_mean = sin_cos(mean_arg_latitude);
        let (mut sin, mut cos) = of_mean;
        for _ in 0..MAX_ITERATIONS {
            let step = (ex * sin - ey * cos - e_sin_e) / (one - ex * cos - ey * sin);
            e_sin_e += step.fast_max((-MAX_STEP).into()).fast_min(MAX_STEP.into());
            if step.abs().simd_lt(Lanes::splat(TOLERANCE)).all() {
                break;
            }
            (sin, cos) = turned(of_mean, e_sin_e);
        }

        let a_over_r = one / (one - ex * cos - ey * sin);
        let one_minus_e2 = one - ex * ex - ey * ey;
        let correction = e_sin_e / (one + one_minus_e2.sqrt());
        OnEllipse {
            a_over_r,
            one_minus_e2,
            sin_u: (sin - ey - ex * correction) * a_over_r,
            cos_u: (cos - ex + ey * correction) * a_over_r,
        }
    }
}

impl NearEarth {
    /// Computes the model's coefficients, or returns `None` for a deep-space orbit.
    pub(super) fn new(orbit: &Orbit, b_star: f64) -> Option<Self> {
        if orbit.mean_motion <= TAU / DEEP_SPACE_PERIOD {
            return None;
        }

        let epoch = Epoch::new(orbit);
        let Epoch { n, a, e, one_minus_e2, arg_perigee, sin_i, cos_i, .. } = epoch;
        let mean_anomaly = orbit.mean_anomaly;
        let rates = GravityRates::new(&epoch);
        let DragCoefficients { eta, c1, c1_squared, c3, c4, c5, delta_m, d2, d3, d4 } =
            DragCoefficients::new(&epoch, b_star);

        let sqrt_a = a.sqrt();
        let j3_over_j2 = WGS72.j3 / WGS72.j2;
        let j3_factor = 0.25 * (3.0 + 5.0 * cos_i) / (1.0 + cos_i).max(MIN_ONE_PLUS_COS_I);

        Some(Self {
            sqrt_semi_major_axis: [sqrt_a, -sqrt_a * c1, -sqrt_a * d2, -sqrt_a * d3, -sqrt_a * d4],
            eccentricity: [e + c5 * mean_anomaly.sin(), -c4],
            raan: [orbit.right_ascension, rates.raan, -3.5 * one_minus_e2 * rates.j2_scale * cos_i * c1],
            arg_perigee: [arg_perigee, rates.arg_perigee],
            mean_anomaly: [mean_anomaly, rates.mean_anomaly],
            arg_latitude: [
                arg_perigee + mean_anomaly,
                rates.arg_perigee + rates.mean_anomaly,
                n * 1.5 * c1,
                n * (d2 + 2.0 * c1_squared),
                n * 0.25 * (3.0 * d3 + c1 * (12.0 * d2 + 10.0 * c1_squared)),
                n * 0.2 * (3.0 * d4 + 12.0 * c1 * d3 + 6.0 * d2 * d2 + 15.0 * c1_squared * (2.0 * d2 + c1_squared)),
            ],
            drag_shift: [-delta_m * (1.0 + eta * mean_anomaly.cos()).powi(3), c3 * arg_perigee.cos()],
            delta_m,
            eta,
            c5,
            j3_eccentricity: -0.5 * j3_over_j2 * sin_i,
            j3_arg_latitude: -j3_factor * j3_over_j2 * sin_i,
            sin_i,
            cos_i,
        })
    }

    /// The pose on the mean circular orbit, without any periodic term. The arguments are as for [`Self::poses`].
    pub fn mean_pose(&self, t: f64, gmst: f64) -> Pose {
        let radius = EARTH_RADIUS * polynomial(&self.sqrt_semi_major_axis, t).powi(2);
        let arg_latitude = polynomial(&self.arg_latitude, t);
        let node_longitude = polynomial(&self.raan, t) - gmst;
        Pose::on_plane(radius, arg_latitude, node_longitude, (self.sin_i, self.cos_i))
    }

    #[inline(always)]
    fn ellipse(&self, t: Lanes) -> Ellipse {
        let one = Lanes::ONE;

        // The secular effects of gravity and drag.
        let mean_anomaly = polynomial(&self.mean_anomaly, t);
        let (sin_m, cos_m) = sin_cos(mean_anomaly);
        let base = cos_m * self.eta + one;
        let drag_shift = polynomial(&self.drag_shift, t) + base * base * base * self.delta_m;

        let (sin_m, _) = turned((sin_m, cos_m), drag_shift);
        let e = (polynomial(&self.eccentricity, t) - sin_m * self.c5).fast_max(MIN_ECCENTRICITY.into());
        let sqrt_a = polynomial(&self.sqrt_semi_major_axis, t);
        let a = sqrt_a * sqrt_a;
        let (sin_w, cos_w) = sin_cos(polynomial(&self.arg_perigee, t) - drag_shift);

        // J₃'s long-period terms.
        let inverse_p = one / (a * (one - e * e));
        let ex = e * cos_w;
        let ey = e * sin_w + inverse_p * self.j3_eccentricity;
        let mean_arg_latitude = polynomial(&self.arg_latitude, t) + inverse_p * ex * self.j3_arg_latitude;
        Ellipse { a, ex, ey, mean_arg_latitude }
    }

    /// The poses at these minutes from the epoch, in TEME rotated about its pole by `gmst`, rad.
    pub fn poses(&self, t: Lanes, gmst: Lanes) -> [Pose; 4] {
        let ellipse = self.ellipse(t);
        let a = ellipse.a;
        let OnEllipse { a_over_r, one_minus_e2, sin_u, cos_u } = ellipse.solve_kepler();

        // J₂'s short-period terms, in the radius, the argument of latitude, the RAAN and the inclination.
        let one = Lanes::ONE;
        let sin_2u = sin_u * cos_u * 2.0;
        let cos_2u = one - sin_u * sin_u * 2.0;
        let cos2_i = self.cos_i * self.cos_i;
        let p = a * one_minus_e2;
        let k_over_p = Lanes::splat(0.25 * WGS72.j2) / p;
        let k_over_p2 = k_over_p / p;

        let radius = a / a_over_r * (one - k_over_p2 * one_minus_e2.sqrt() * (9.0 * cos2_i - 3.0))
            + k_over_p * cos_2u * (1.0 - cos2_i);
        let delta_u = k_over_p2 * sin_2u * (0.5 - 3.5 * cos2_i);
        let delta_raan = k_over_p2 * sin_2u * (3.0 * self.cos_i);
        let delta_i = k_over_p2 * cos_2u * (3.0 * self.cos_i * self.sin_i);

        let (sin_node, cos_node) = sin_cos(polynomial(&self.raan, t) + delta_raan - gmst);
        let (sin_i, cos_i) = turned((self.sin_i.into(), self.cos_i.into()), delta_i);
        let (sin_corrected_u, cos_corrected_u) = turned((sin_u, cos_u), delta_u);

        let radius_m = radius * EARTH_RADIUS;
        std::array::from_fn(|lane| {
            Pose::new(
                radius_m.as_array()[lane],
                (sin_corrected_u.as_array()[lane], cos_corrected_u.as_array()[lane]),
                (sin_node.as_array()[lane], cos_node.as_array()[lane]),
                (sin_i.as_array()[lane], cos_i.as_array()[lane]),
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::astro::time::calendar;
    use rand::{Rng, SeedableRng};
    use rand_pcg::Pcg32;

    use super::*;
    use crate::astro::{
        catalog::{ElementSet, Sgp4},
        earth::turn_axes,
        elements::State,
        time::{DAY, Instant},
    };

    /// Perigees are from 90 km up, so that every branch of the density function is met. Some cases are
    /// exactly circular, equatorial or polar.
    fn random_set(random: &mut Pcg32, case: i32, epoch: Instant) -> ElementSet {
        let perigee_radius_km = 6_378.135 + 90.0 * 40_f64.powf(random.random());
        let eccentricity = if case % 9 == 0 { 0.0 } else { 0.45 * 1e-5_f64.powf(random.random()) };
        let inclination_deg = if case % 7 == 0 { 90.0 * f64::from(case % 3) } else { random.random_range(0.0..180.0) };

        ElementSet {
            epoch,
            revolutions_a_day: DAY / TAU * (398_600.8 * ((1.0 - eccentricity) / perigee_radius_km).powi(3)).sqrt(),
            eccentricity,
            inclination_deg,
            raan_deg: random.random_range(0.0..360.0),
            arg_perigee_deg: random.random_range(0.0..360.0),
            mean_anomaly_deg: random.random_range(0.0..360.0),
            b_star: random.random_range(-1e-4..1e-3),
        }
    }

    #[test]
    fn every_branch_agrees_with_the_sgp4_crate_to_a_millimetre() {
        let epoch = Instant::from_utc(calendar([2020, 1, 1], [0, 0, 0]));
        let times = [0.0, -0.02, 0.7, 40.0].map(|days| days * DAY);
        let gmst = |t: f64| 0.3 + 7e-5 * t;
        let is_in_orbit = |state: &State| (6.4e6..2.5e7).contains(&state.position.norm());

        let mut random = Pcg32::seed_from_u64(4);
        let mut compared = 0;
        for case in 0..3000 {
            let set = random_set(&mut random, case, epoch);
            let Some(model) = Sgp4::new(&set, epoch.after(600.0)) else { continue };

            for (t, pose) in times.into_iter().zip(model.poses(times, gmst)) {
                let Some(state) = model.state(t).filter(is_in_orbit) else { break };
                let position = turn_axes(state.position, gmst(t));
                let normal = turn_axes(state.momentum().normalize(), gmst(t));
                assert!((pose.zenith * pose.radius - position).norm() < 1e-3, "{set:?} at {t}");
                assert!((pose.normal - normal).norm() < 1e-10, "{set:?} at {t}");

                if let Some(mean) = model.mean_pose(t, gmst(t)) {
                    let angle = mean.zenith.angle(&pose.zenith);
                    assert!(angle < Sgp4::mean_pose_error(state.eccentricity().norm()), "{set:?} at {t}: {angle}");
                    compared += 1;
                }
            }
        }
        assert!(compared > 8000, "{compared}");
    }
}
