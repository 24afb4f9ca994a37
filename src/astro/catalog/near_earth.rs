//! SGP4's near-Earth branch at four times at once, for the access search.
//!
//! The equations, and the names C₁ to C₅ and D₂ to D₄, are those of Hoots and Roehrich, "Spacetrack
//! Report No. 3" (1980), as corrected by Vallado and others (2006). Lengths are in Earth radii and
//! times in minutes. It gives no velocity, and checks nothing: [`super::Sgp4`] does both.

use std::f64::consts::TAU;

use sgp4::{Orbit, WGS72};

use crate::astro::{
    lanes::{Lanes, Real, sin_cos},
    secular::Pose,
};

/// A period from which the Sun and the Moon count, min.
const DEEP_SPACE: f64 = 225.0;

/// Series are in powers of the time, from the constant up.
#[derive(Clone)]
pub struct NearEarth {
    /// The root of the semi-major axis.
    root_axis: [f64; 5],
    eccentricity: [f64; 2],
    node: [f64; 3],
    perigee: [f64; 2],
    anomaly: [f64; 2],
    /// The mean argument of latitude.
    phase: [f64; 6],
    /// Drag moves an angle from the perigee to the anomaly: a series, and a multiple of (1 + η cos M)³.
    trade: ([f64; 2], f64),
    eta: f64,
    /// What the sine of the anomaly takes from the eccentricity.
    ripple: f64,
    /// J₃'s terms in the eccentricity vector and in the phase.
    pear: [f64; 2],
    inclination: f64,
    sin_i: f64,
    cos_i: f64,
}

#[inline(always)]
fn series<T: Real>(coefficients: &[f64], t: T) -> T {
    coefficients.iter().rev().fold(T::from(0.0), |sum, &coefficient| sum * t + T::from(coefficient))
}

impl NearEarth {
    /// `None` for an orbit of deep space. `drag` is B*.
    pub(super) fn new(orbit: &Orbit, drag: f64) -> Option<Self> {
        let (n, e, perigee, anomaly) =
            (orbit.mean_motion, orbit.eccentricity, orbit.argument_of_perigee, orbit.mean_anomaly);
        if n <= TAU / DEEP_SPACE {
            return None;
        }
        let (j2, j3_over_j2, (sin_i, cos_i)) = (WGS72.j2, WGS72.j3 / WGS72.j2, orbit.inclination.sin_cos());
        let (a, squashed, cos2) = ((WGS72.ke / n).powf(2.0 / 3.0), 1.0 - e * e, cos_i * cos_i);
        let (tilt, inverse_p2) = (3.0 * cos2 - 1.0, (a * squashed).powi(-2));

        // The secular rates, from J₂, J₂² and J₄.
        let first = 1.5 * j2 * inverse_p2 * n;
        let (second, fourth) = (first * j2 * inverse_p2 / 32.0, -15.0 / 32.0 * WGS72.j4 * inverse_p2.powi(2) * n);
        let anomaly_rate = n + squashed.sqrt() * (0.5 * first * tilt + second * (13.0 + cos2 * (137.0 * cos2 - 78.0)));
        let perigee_rate = 0.5 * first * (5.0 * cos2 - 1.0)
            + second * (7.0 + cos2 * (395.0 * cos2 - 114.0))
            + fourth * (3.0 + cos2 * (49.0 * cos2 - 36.0));
        let node_rate = cos_i * (8.0 * second * (4.0 - 19.0 * cos2) + 2.0 * fourth * (3.0 - 7.0 * cos2) - first);

        // The air thins as the fourth power of the height over a floor.
        let perigee_km = (a * (1.0 - e) - 1.0) * WGS72.ae;
        let floor_km = (perigee_km - 78.0).clamp(20.0, 78.0);
        let s = 1.0 + floor_km / WGS72.ae;
        let xi = 1.0 / (a - s);
        let (eta, air) = (a * e * xi, drag * ((120.0 - floor_km) / WGS72.ae * xi).powi(4));
        let (eta2, e_eta) = (eta * eta, e * eta);
        let psi2 = (1.0 - eta2).abs();
        let (dense, oblate) = (air * a / psi2.powf(3.5), j2 * xi / (a * psi2));
        let c1 = dense
            * n
            * (1.0 + 1.5 * eta2 + e_eta * (4.0 + eta2) + 0.375 * oblate * tilt * (8.0 + 3.0 * eta2 * (8.0 + eta2)));
        let shape = 3.0 * tilt * (1.0 - 2.0 * e_eta + eta2 * (1.5 - 0.5 * e_eta))
            - 0.75 * (1.0 - cos2) * (2.0 * eta2 - e_eta * (1.0 + eta2)) * (2.0 * perigee).cos();
        let c4 = 2.0 * n * dense * squashed * (eta * (2.0 + 0.5 * eta2) + e * (0.5 + 2.0 * eta2) + oblate * shape);

        // A perigee under 220 km goes without the higher terms.
        let full = f64::from(perigee_km >= 220.0);
        let [c3, swing] = match e > 1e-4 {
            true => [-2.0 * air * xi * j3_over_j2 * n * sin_i / e, -2.0 / 3.0 * air / e_eta].map(|term| full * term),
            false => [0.0; 2],
        };
        let c5 = full * 2.0 * dense * squashed * (1.0 + 2.75 * (eta2 + e_eta) + e_eta * eta2);
        let c1_squared = full * c1 * c1;
        let d2 = 4.0 * a * xi * c1_squared;
        let d3 = d2 * xi * c1 / 3.0 * (17.0 * a + s);
        let d4 = d2 * xi * xi * c1_squared / 6.0 * a * (221.0 * a + 31.0 * s);
        let root = a.sqrt();
        Some(Self {
            root_axis: [root, -root * c1, -root * d2, -root * d3, -root * d4],
            eccentricity: [e + c5 * anomaly.sin(), -c4],
            node: [orbit.right_ascension, node_rate, -3.5 * squashed * first * cos_i * c1],
            perigee: [perigee, perigee_rate],
            anomaly: [anomaly, anomaly_rate],
            phase: [
                perigee + anomaly,
                perigee_rate + anomaly_rate,
                n * 1.5 * c1,
                n * (d2 + 2.0 * c1_squared),
                n * 0.25 * (3.0 * d3 + c1 * (12.0 * d2 + 10.0 * c1_squared)),
                n * 0.2 * (3.0 * d4 + 12.0 * c1 * d3 + 6.0 * d2 * d2 + 15.0 * c1_squared * (2.0 * d2 + c1_squared)),
            ],
            trade: ([-swing * (1.0 + eta * anomaly.cos()).powi(3), c3 * perigee.cos()], swing),
            eta,
            ripple: c5,
            pear: [0.5, 0.25 * (3.0 + 5.0 * cos_i) / (1.0 + cos_i).max(1.5e-12)].map(|term| -term * j3_over_j2 * sin_i),
            inclination: orbit.inclination,
            sin_i,
            cos_i,
        })
    }

    /// The pose of the mean circle, without any periodic term.
    pub fn mean_pose(&self, t: f64, turn: f64) -> Pose {
        let angles = [series(&self.phase, t), series(&self.node, t) - turn];
        Pose::on_plane(1e3 * WGS72.ae * series(&self.root_axis, t).powi(2), angles, (self.sin_i, self.cos_i))
    }

    /// The poses at these minutes from the epoch, in TEME turned about its pole by `turn`.
    pub fn poses(&self, t: Lanes, turn: Lanes) -> [Pose; 4] {
        let (one, anomaly) = (Lanes::ONE, series(&self.anomaly, t));
        let depth = sin_cos(anomaly).1 * self.eta + one;
        let trade = series(&self.trade.0, t) + depth * depth * depth * self.trade.1;
        let e = (series(&self.eccentricity, t) - sin_cos(anomaly + trade).0 * self.ripple).fast_max(1e-6.into());
        let (root, (sin_perigee, cos_perigee)) =
            (series(&self.root_axis, t), sin_cos(series(&self.perigee, t) - trade));
        let (a, inverse_p) = (root * root, one / (root * root * (one - e * e)));

        // The eccentricity vector, from the node, and Kepler's equation for the eccentric phase.
        let (ex, ey) = (e * cos_perigee, e * sin_perigee + inverse_p * self.pear[0]);
        let (phase, mut lead) = (series(&self.phase, t) + inverse_p * ex * self.pear[1], Lanes::ZERO);
        let (mut sin, mut cos) = (one, one);
        for _ in 0..10 {
            (sin, cos) = sin_cos(phase + lead);
            let step = (ex * sin - ey * cos - lead) / (one - ex * cos - ey * sin);
            lead += step.fast_max((-0.95).into()).fast_min(0.95.into());
            if step.abs().simd_lt(Lanes::splat(1e-11)).all() {
                break;
            }
        }
        let (nearness, squashed) = (one / (one - ex * cos - ey * sin), one - ex * ex - ey * ey);
        let skew = lead / (one + squashed.sqrt());
        let (sin_u, cos_u) = ((sin - ey - ex * skew) * nearness, (cos - ex + ey * skew) * nearness);

        // J₂'s terms of short period.
        let (sin_2u, cos_2u, cos2) = (sin_u * cos_u * 2.0, one - sin_u * sin_u * 2.0, self.cos_i * self.cos_i);
        let over_p = Lanes::splat(0.25 * WGS72.j2) / (a * squashed);
        let over_p2 = over_p / (a * squashed);
        let radius =
            a / nearness * (one - over_p2 * squashed.sqrt() * (9.0 * cos2 - 3.0)) + over_p * cos_2u * (1.0 - cos2);
        let (sin_shift, cos_shift) = sin_cos(over_p2 * sin_2u * (0.5 - 3.5 * cos2));
        let (sin_node, cos_node) = sin_cos(series(&self.node, t) + over_p2 * sin_2u * (3.0 * self.cos_i) - turn);
        let (sin_i, cos_i) = sin_cos(over_p2 * cos_2u * (3.0 * self.cos_i * self.sin_i) + self.inclination);
        let (sin_u, cos_u) = (sin_u * cos_shift + cos_u * sin_shift, cos_u * cos_shift - sin_u * sin_shift);
        let parts = [radius * (1e3 * WGS72.ae), sin_u, cos_u, sin_node, cos_node, sin_i, cos_i].map(Lanes::to_array);
        std::array::from_fn(|lane| {
            let pair = |first: usize| (parts[first][lane], parts[first + 1][lane]);
            Pose::new(parts[0][lane], pair(1), pair(3), pair(5))
        })
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::astro::{
        catalog::{ElementSet, Sgp4},
        earth::turn_axes,
        time::{DAY, Instant},
    };

    #[test]
    fn every_branch_agrees_with_the_sgp4_crate_to_a_millimetre() {
        let (mut random, mut compared) = (rand_pcg::Pcg32::seed_from_u64(4), 0);
        let epoch = Instant::from_utc(date(2020, 1, 1).at(0, 0, 0, 0));
        for case in 0..3000 {
            // From a perigee of 90 km up, so that every floor of the air is met.
            let perigee = 6_378.135 + 90.0 * 40_f64.powf(random.random());
            let eccentricity = if case % 9 == 0 { 0.0 } else { 0.45 * 1e-5_f64.powf(random.random()) };
            let set = ElementSet {
                epoch,
                revolutions_a_day: DAY / TAU * (398_600.8 * ((1.0 - eccentricity) / perigee).powi(3)).sqrt(),
                eccentricity,
                inclination_deg: if case % 7 == 0 {
                    90.0 * f64::from(case % 3)
                } else {
                    random.random_range(0.0..180.0)
                },
                raan_deg: random.random_range(0.0..360.0),
                arg_perigee_deg: random.random_range(0.0..360.0),
                mean_anomaly_deg: random.random_range(0.0..360.0),
                drag: random.random_range(-1e-4..1e-3),
            };
            let Some(model) = Sgp4::new(&set, epoch.after(600.0)) else { continue };
            let times = [0.0, -0.02, 0.7, 40.0].map(|days| days * DAY);
            for (t, pose) in times.into_iter().zip(model.poses(times, |t| 0.3 + 7e-5 * t)) {
                let flown = |state: &crate::astro::elements::State| (6.4e6..2.5e7).contains(&state.position.norm());
                let Some(state) = model.state(t).filter(flown) else { break };
                let turned = |vector| turn_axes(vector, 0.3 + 7e-5 * t);
                assert!((pose.zenith * pose.radius - turned(state.position)).norm() < 1e-3, "{set:?} at {t}");
                assert!((pose.normal - turned(state.momentum().normalize())).norm() < 1e-10, "{set:?} at {t}");
                let stray = model.mean_pose(t, 0.3 + 7e-5 * t).map_or(0.0, |mean| mean.zenith.angle(&pose.zenith));
                assert!(stray < Sgp4::stray(state.eccentricity().norm()), "{set:?} at {t}: {stray}");
                compared += usize::from(model.near_earth.is_some());
            }
        }
        assert!(compared > 8000, "{compared}");
    }
}
