//! Bounds that pass over the times, and then the sites, at which a satellite can see nothing.

use std::f64::consts::PI;

use super::{
    condition::{Frame, Site},
    path::{Path, ROUND},
    polynomial::NODES,
    sensor::{Sensor, Swath},
};
use crate::{
    astro::{Vec3, earth},
    numeric::{greater, range},
};

/// Half a segment, in radians of the orbit's top frequency. A condition varies at twice that at
/// most, so its fit errs by under 3 parts in 10¹⁰ of its amplitude: millimetres.
const HALF_SEGMENT: f64 = 0.2;
/// A skip shorter than this share of a segment is not worth another look, and a segment starts.
const LEAST_SKIP: f64 = 0.05;
/// How far a fit through the nodes can exceed its largest sample (their Lebesgue constant).
const OVERSHOOT: f64 = 2.21;

/// Where some sites lie.
pub struct Cluster {
    pub directions: Vec<Vec3>,
    /// The centre and radius of a circle on the unit sphere that holds them all.
    centre: Vec3,
    radius: f64,
    /// Their least and greatest distance from the Earth's centre.
    distances: [f64; 2],
}

impl Cluster {
    pub fn new(sites: &[Site]) -> Self {
        let positions = || sites.iter().map(|site| Vec3::from(site.position));
        let directions: Vec<Vec3> = positions().map(|position| position.normalize()).collect();
        let centre = directions.iter().sum::<Vec3>().try_normalize(1e-9).unwrap_or_else(Vec3::z);
        let radius = directions.iter().map(|direction| direction.angle(&centre)).fold(0.0, f64::max);
        Self { directions, centre, radius, distances: range(positions().map(|at| at.norm())) }
    }
}

/// A satellite, with the bounds that screen its passes over a cluster.
pub struct Track<'a> {
    pub path: &'a Path,
    centre: Vec3,
    /// The farthest from the centre that it can see a site, as an angle and as its sine.
    range: (f64, f64),
    /// For a low circle, the least time from having passed the cluster until it is in range again.
    lap: f64,
    /// The length of a segment at the greatest radius, s.
    longest: f64,
    sin_reach: f64,
    /// The cosine of the farthest angle from a segment's middle at which a site can be seen.
    cos_farthest: f64,
    swath: Option<Swath>,
}

impl<'a> Track<'a> {
    pub fn new(path: &'a Path, sensor: &Sensor, cluster: &Cluster) -> Self {
        let reach = sensor.reach_over(path.radii[1], cluster.distances[0].min(earth::POLAR_RADIUS));
        let sine = |angle: f64| angle.min(0.5 * PI).sin();
        let longest = 2.0 * HALF_SEGMENT / path.frequency(path.radii[1]);
        // The middle is taken between the two inner nodes, off the true path by this at most.
        let sag = (NODES[4] * HALF_SEGMENT).powi(2);
        let half = (0.5 * longest * path.ground_rate).min(1.5 * HALF_SEGMENT) + sag;
        // It has three right angles to go, less the range, while the cluster comes to meet it. These
        // bounds keep the range and the cluster's own motion together under one right angle.
        let range = cluster.radius + reach + path.stray;
        let laps = path.eccentricity < ROUND && range < 0.8 && path.ground_rate > 10.0 * earth::SIDEREAL_RATE;
        Self {
            path,
            centre: cluster.centre,
            range: (range, sine(range)),
            lap: if laps { (1.5 * PI - range) / (path.ground_rate + 2.1 * earth::SIDEREAL_RATE) } else { 0.0 },
            longest,
            sin_reach: sine(reach),
            cos_farthest: (reach + half).min(PI).cos(),
            // A swath is given by sines, so no site of a strip may come to lie past a right angle.
            swath: sensor.swath(path.radii, cluster.distances).filter(|_| reach + 2.0 * half < 0.5 * PI),
        }
    }

    /// The length of a segment that starts at `t`.
    pub fn segment(&self, t: f64) -> f64 {
        match self.path.eccentricity {
            e if e < ROUND => self.longest,
            _ => 2.0 * HALF_SEGMENT / self.path.frequency(self.path.pose(t).radius.max(earth::RADIUS)),
        }
    }

    /// The first time from `t` on at which the satellite may be about to see into the cluster.
    pub fn approach(&self, mut t: f64, span: f64) -> Option<f64> {
        while t < span {
            // The satellite must come within range of the centre, and so must its orbit's plane.
            let pose = self.path.rough_pose(t);
            let clearance = least_angle((pose.zenith - self.centre).norm()) - self.range.0;
            let plane_clearance = pose.normal.dot(&self.centre).abs() - self.range.1;
            let behind = pose.zenith.cross(&pose.normal).dot(&self.centre);
            let passed = behind > self.range.1 && pose.zenith.dot(&self.centre) > 0.0;
            let waits = [clearance / self.path.ground_rate, plane_clearance / self.path.plane_rate];
            let skip = waits.into_iter().fold(if passed { self.lap } else { 0.0 }, greater);
            t += skip;
            if skip < LEAST_SKIP * self.longest {
                break;
            }
        }
        (t < span).then_some(t)
    }
}

/// A close lower bound on the angle that a chord of the unit sphere spans: the start of the series
/// of 2·asin(chord / 2).
fn least_angle(chord: f64) -> f64 {
    let square = chord * chord;
    chord * (1.0 + square * (1.0 / 24.0 + square * (3.0 / 640.0 + square * 5.0 / 7168.0)))
}

/// The ground that a satellite can see in one segment lies within a cap about the segment's middle,
/// and within bands beside a great circle. A band is two sines of the angle from that circle.
pub struct Strip {
    middle: Vec3,
    cos_farthest: f64,
    pole: Vec3,
    seen: [f64; 2],
    /// Where a radar's limits on incidence hold whenever its limit on squint does.
    clear: [f64; 2],
}

impl Strip {
    pub fn new(track: &Track, frames: &[Frame; 8], seconds: f64) -> Self {
        let zenith = |node: usize| Vec3::from(frames[node].zenith);
        let pole = zenith(2).cross(&zenith(5)).try_normalize(1e-9).unwrap_or_else(|| frames[0].left.into());
        let off_circle = |node: usize| zenith(node).dot(&pole).abs();
        let wander = OVERSHOOT * (0..8).map(off_circle).fold(0.0, greater);
        let (mut seen, mut clear) = ([0.0, track.sin_reach + wander], [1.0, 0.0]);
        if let Some(Swath { squint: (sin, cos), blind, sure }) = track.swath {
            // The beam leans from the pole by no more than the squint, plus the lean of the orbit's
            // normal. A site in it is then at least `square` times as far from the circle as from the nadir.
            let lean = Vec3::from(frames[3].left).dot(&pole).abs();
            let turned = track.path.plane_rate * seconds * 0.5 * (1.0 - NODES[3]);
            let square = cos * lean - sin * (1.0 - lean * lean).abs().sqrt() - turned;
            if square > 0.0 {
                (seen[0], clear) = (blind * square - wander, [sure[0] + wander, sure[1] * square - wander]);
            }
        }
        Self { middle: (zenith(3) + zenith(4)).normalize(), cos_farthest: track.cos_farthest, pole, seen, clear }
    }

    /// Whether a site may be seen, and whether it lies in the clear band.
    #[inline(always)]
    pub fn place(&self, direction: &Vec3) -> (bool, bool) {
        let aside = direction.dot(&self.pole).abs();
        let within = |[near, far]: [f64; 2]| (near <= aside) & (aside <= far);
        (within(self.seen) & (direction.dot(&self.middle) >= self.cos_farthest), within(self.clear))
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::{
        astro::{secular::MeanElements, time::Instant},
        study::coverage::{
            condition::Condition,
            path::Member,
            sensor::{Side, Squint},
        },
    };

    #[test]
    fn a_radars_bands_never_hide_a_site_nor_excuse_one_that_fails() {
        let (mut random, mut counts) = (rand_pcg::Pcg32::seed_from_u64(5), [0; 2]);
        for case in 0..400 {
            let (least, altitude) = (random.random_range(0.0..45.0), 250e3 * 20_f64.powf(random.random()));
            let sensor = Sensor::Sar {
                min_incidence_deg: least,
                max_incidence_deg: least + random.random_range(5.0..45.0),
                max_squint_deg: random.random_range(3.0..60.0),
                squint: Squint::Azimuth,
                side: Side::Both,
            };
            let [inclination, raan, arg_perigee, phase] =
                [PI, 6.3, 6.3, 6.3].map(|most| random.random_range(0.0..most));
            let (semi_major_axis, eccentricity) = (earth::RADIUS + altitude, 0.004 * f64::from(case % 3));
            let orbit =
                MeanElements { semi_major_axis, eccentricity, inclination, raan, arg_perigee, arg_latitude: phase };
            let start = Instant::from_utc(jiff::civil::date(2020, 1, 1).at(0, 0, 0, 0));
            let path = Path::new(&Member::Designed(orbit), start, 1e4).unwrap();
            let (under, reach) = (path.pose(200.0).zenith, sensor.reach(semi_major_axis));
            let mut near = |_| under + Vec3::from_fn(|_, _| random.random_range(-1.2..1.2)) * reach;
            let sites = Vec::from_iter((0..150).map(|index| Site::toward(near(index))));
            let (cluster, conditions) = (Cluster::new(&sites), sensor.conditions());
            let track = Track::new(&path, &sensor, &cluster);
            let frame = |x: f64| Frame::new(&path.pose(0.5 * (x + 1.0) * track.segment(0.0)), Vec3::zeros());
            let strip = Strip::new(&track, &NODES.map(frame), track.segment(0.0));
            for frame in crate::numeric::spaced(-1.0, 1.0, 101).map(frame) {
                for (site, direction) in sites.iter().zip(&cluster.directions) {
                    let holds = |condition: &Condition| condition.margins(&[frame], site)[0] >= 0.0;
                    let ((seen, clear), all) = (strip.place(direction), conditions.iter().all(holds));
                    assert!(seen || !all, "case {case}: hidden");
                    assert!(!(seen && clear && holds(&conditions[0])) || all, "case {case}: excused");
                    counts[usize::from(clear)] += usize::from(all);
                }
            }
        }
        assert!(counts.iter().all(|&count| count > 20_000), "{counts:?}");
    }
}
