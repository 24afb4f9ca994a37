//! Bounds that rule out the times, and then the sites, at which a satellite can see nothing.
//!
//! [`Track::approach`] screens times against a whole [`Cluster`] of sites, and [`Strip::place`] then
//! screens each site against one segment of the ground track. Both may let through what is not seen,
//! which only costs time, but must never hide what is.
//!
//! The geometry is on the Earth-fixed unit sphere, and angles are Earth central angles, rad.
//! The bounds are our own.

use std::f64::consts::PI;

use super::{
    condition::{Frame, Site},
    path::{NEAR_CIRCULAR, Path},
    polynomial::NODES,
    segment::{self, HALF_SEGMENT},
    sensor::Swath,
};
use crate::{
    astro::{Vec3, earth},
    model::sensor::Sensor,
    numeric::{greater, range},
};

/// After a skip shorter than this fraction of a segment, screening stops and a segment starts.
const MIN_SKIP: f64 = 0.05;
/// The Lebesgue constant of the nodes: how far a fit through them can exceed its largest sample.
const LEBESGUE_CONSTANT: f64 = 2.21;
/// A vector shorter than this is too near zero to give a direction.
const MIN_NORM: f64 = 1e-9;
/// Most of a revolution is skipped only if the track's `range` is under this angle, rad, and its ground rate is over
/// this rate, rad/s. The two limits keep the range and the cluster's own motion together under one right angle.
const MAX_LAP_RANGE: f64 = 0.8;
const MIN_LAP_GROUND_RATE: f64 = 10.0 * earth::SIDEREAL_RATE;
/// What the Earth's rotation may add to the rate at which a satellite gains on a cluster, rad/s. The cluster's
/// projection on the orbit's plane can move faster than the cluster does, so this is over twice the Earth's rate.
const MAX_CLUSTER_RATE: f64 = 2.1 * earth::SIDEREAL_RATE;
/// A bound on half a segment's ground track, rad. The ground rate passes the frequency that sizes a segment
/// by a factor of √2 at most, at the perigee of a long ellipse.
const MAX_HALF_ARC: f64 = 1.5 * HALF_SEGMENT;

/// A set of sites, with bounds on where they lie.
pub struct Cluster {
    /// The unit vector from the Earth's centre to each site.
    pub directions: Vec<Vec3>,
    /// The centre and angular radius of a circle that contains all the sites.
    centre: Vec3,
    radius: f64,
    /// The sites' minimum and maximum distance from the Earth's centre, m.
    distances: [f64; 2],
}

impl Cluster {
    pub fn new(sites: &[Site]) -> Self {
        let positions = || sites.iter().map(|site| Vec3::from(site.position));
        let directions: Vec<Vec3> = positions().map(|position| position.normalize()).collect();

        let centre = directions.iter().sum::<Vec3>().try_normalize(MIN_NORM).unwrap_or_else(Vec3::z);
        let radius = directions.iter().map(|direction| direction.angle(&centre)).fold(0.0, f64::max);
        let distances = range(positions().map(|position| position.norm()));
        Self { directions, centre, radius, distances }
    }
}

/// A satellite, with the bounds that screen its passes over a cluster.
pub struct Track<'a> {
    pub path: &'a Path,
    /// The cluster's centre.
    centre: Vec3,
    /// The greatest angle between the cluster's centre and the subsatellite point at which a site can be seen.
    range: f64,
    sin_range: f64,
    /// For a low circular orbit, the minimum time from passing the cluster until the satellite is in range again, s.
    /// For any other orbit it is 0.
    lap_time: f64,
    /// The length of a segment at the maximum radius, s.
    longest_segment: f64,
    /// The sine of the farthest angle from the subsatellite point at which a site can be seen.
    sin_reach: f64,
    /// The cosine of the farthest angle from a segment's middle at which a site can be seen.
    cos_farthest: f64,
    swath: Option<Swath>,
}

impl<'a> Track<'a> {
    pub fn new(path: &'a Path, sensor: &Sensor, cluster: &Cluster) -> Self {
        let [_, max_radius] = path.radii;
        let [lowest_site, _] = cluster.distances;
        let reach = sensor.reach_over(max_radius, lowest_site.min(earth::POLAR_RADIUS));
        let range = cluster.radius + reach + path.rough_pose_error;

        // A segment's middle is taken between the two inner nodes, off the true track by the sagitta at most.
        let longest_segment = 2.0 * HALF_SEGMENT / path.frequency(max_radius);
        let sagitta = (NODES[4] * HALF_SEGMENT).powi(2);
        let half_arc = (0.5 * longest_segment * path.ground_rate).min(MAX_HALF_ARC) + sagitta;

        // Once past the cluster, the satellite has three right angles to go, less the range, while the Earth's rotation
        // may carry the cluster toward it.
        let can_lap =
            path.eccentricity < NEAR_CIRCULAR && range < MAX_LAP_RANGE && path.ground_rate > MIN_LAP_GROUND_RATE;
        let lap_time = if can_lap { (1.5 * PI - range) / (path.ground_rate + MAX_CLUSTER_RATE) } else { 0.0 };

        // A swath is given by sines, so no site of a strip may come to lie past a right angle.
        let swath = if reach + 2.0 * half_arc < 0.5 * PI { sensor.swath(path.radii, cluster.distances) } else { None };

        let capped_sine = |angle: f64| angle.min(0.5 * PI).sin();
        Self {
            path,
            centre: cluster.centre,
            range,
            sin_range: capped_sine(range),
            lap_time,
            longest_segment,
            sin_reach: capped_sine(reach),
            cos_farthest: (reach + half_arc).min(PI).cos(),
            swath,
        }
    }

    /// Returns the duration of a segment that starts at `t`, s. An eccentric orbit's segments are shorter near perigee.
    pub fn segment_duration(&self, t: f64) -> f64 {
        if self.path.eccentricity < NEAR_CIRCULAR { self.longest_segment } else { segment::duration(self.path, t) }
    }

    /// Returns the first time from `t` on, and before `end`, at which the satellite may be about to see a site.
    ///
    /// Three bounds each give a time for which nothing can be seen, and the longest is skipped.
    pub fn approach(&self, mut t: f64, end: f64) -> Option<f64> {
        while t < end {
            let pose = self.path.rough_pose(t);

            // The satellite must come within range of the centre, and so must its orbit's plane.
            let clearance = min_angle((pose.zenith - self.centre).norm()) - self.range;
            let plane_clearance = pose.normal.dot(&self.centre).abs() - self.sin_range;

            // A satellite that has just passed the cluster must go round the Earth before it sees the cluster again.
            let behind = pose.zenith.cross(&pose.normal).dot(&self.centre);
            let has_passed = behind > self.sin_range && pose.zenith.dot(&self.centre) > 0.0;
            let lap_wait = if has_passed { self.lap_time } else { 0.0 };

            let ground_wait = clearance / self.path.ground_rate;
            let plane_wait = plane_clearance / self.path.plane_rate;
            let skip = greater(greater(lap_wait, ground_wait), plane_wait);
            t += skip;
            if skip < MIN_SKIP * self.longest_segment {
                break;
            }
        }
        (t < end).then_some(t)
    }
}

/// Returns a close lower bound on the angle that a chord of the unit sphere subtends. The bound is the start of the
/// series of 2·asin(chord / 2), whose terms are all positive.
fn min_angle(chord: f64) -> f64 {
    let square = chord * chord;
    chord * (1.0 + square * (1.0 / 24.0 + square * (3.0 / 640.0 + square * 5.0 / 7168.0)))
}

/// The ground that a satellite can see in one segment. It lies within a cap about the segment's middle,
/// and within a band on each side of the great circle that the ground track nearly follows.
///
/// A band is `[near, far]`, as sines of the cross-track angle from that circle.
pub struct Strip {
    middle: Vec3,
    cos_farthest: f64,
    /// The pole of the great circle.
    pole: Vec3,
    /// Outside this band nothing is seen.
    visible: [f64; 2],
    /// In this band, a radar's limits on incidence hold whenever its limit on squint does.
    mid_swath: [f64; 2],
}

/// Where a site lies in a [`Strip`].
pub struct Placement {
    pub may_be_seen: bool,
    /// Whether the site is so far inside a radar's swath that its incidence angle needs no test.
    pub mid_swath: bool,
}

impl Strip {
    /// Builds the strip from the satellite's frames at the [`NODES`] of a segment that lasts `duration` seconds.
    pub fn new(track: &Track, frames: &[Frame; 8], duration: f64) -> Self {
        // The circle runs through two nodes, and the track leaves it by `wander` at the most.
        let zenith = |node: usize| Vec3::from(frames[node].zenith);
        let pole = zenith(2).cross(&zenith(5)).try_normalize(MIN_NORM).unwrap_or_else(|| frames[0].left.into());
        let off_circle = |node: usize| zenith(node).dot(&pole).abs();
        let wander = LEBESGUE_CONSTANT * (0..8).map(off_circle).fold(0.0, greater);

        let far = track.sin_reach + wander;
        let mut near = 0.0;
        let mut mid_swath = [1.0, 0.0]; // Empty.
        if let Some(Swath { sin_squint, cos_squint, nadir_gap, within_limits: [inner, outer] }) = track.swath {
            // The beam leans from the pole by no more than the squint, plus the lean of the orbit's normal,
            // plus what that normal turns in the segment. A site in the beam is then at least `broadside`
            // times as far from the circle as from the nadir.
            let cos_lean = Vec3::from(frames[3].left).dot(&pole).abs();
            let turned = track.path.plane_rate * duration * 0.5 * (1.0 - NODES[3]);
            let broadside = cos_squint * cos_lean - sin_squint * (1.0 - cos_lean * cos_lean).abs().sqrt() - turned;
            if broadside > 0.0 {
                near = nadir_gap * broadside - wander;
                mid_swath = [inner + wander, outer * broadside - wander];
            }
        }

        let middle = (zenith(3) + zenith(4)).normalize();
        Self { middle, cos_farthest: track.cos_farthest, pole, visible: [near, far], mid_swath }
    }

    /// Screens the site in this direction from the Earth's centre. It uses `&` for `&&`, so as not to branch.
    #[inline(always)]
    pub fn place(&self, direction: &Vec3) -> Placement {
        let cross_track = direction.dot(&self.pole).abs();
        let within = |[near, far]: [f64; 2]| (near <= cross_track) & (cross_track <= far);
        Placement {
            may_be_seen: within(self.visible) & (direction.dot(&self.middle) >= self.cos_farthest),
            mid_swath: within(self.mid_swath),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_pcg::Pcg32;

    use super::*;
    use crate::{
        astro::{secular::MeanElements, time::Instant},
        model::sensor::{Side, Squint},
        numeric::linspace,
        study::access::{condition::Condition, path::Member},
    };

    fn random_radar_and_orbit(random: &mut Pcg32, eccentricity: f64) -> (Sensor, MeanElements) {
        let min_incidence_deg = random.random_range(0.0..45.0);
        let altitude = 250e3 * 20_f64.powf(random.random());
        let sensor = Sensor::Sar {
            min_incidence_deg,
            max_incidence_deg: min_incidence_deg + random.random_range(5.0..45.0),
            max_squint_deg: random.random_range(3.0..60.0),
            squint: Squint::Azimuth,
            side: Side::Both,
        };
        let orbit = MeanElements {
            semi_major_axis: earth::RADIUS + altitude,
            eccentricity,
            inclination: random.random_range(0.0..PI),
            raan: random.random_range(0.0..6.3),
            arg_perigee: random.random_range(0.0..6.3),
            arg_latitude: random.random_range(0.0..6.3),
        };
        (sensor, orbit)
    }

    #[test]
    fn a_radars_bands_never_hide_a_site_nor_excuse_one_that_fails() {
        let start = Instant::from_utc(crate::astro::time::calendar([2020, 1, 1], [0, 0, 0]));
        let mut random = Pcg32::seed_from_u64(5);
        let mut seen_mid_swath = 0;
        let mut seen_elsewhere = 0;

        for case in 0..400 {
            let (sensor, orbit) = random_radar_and_orbit(&mut random, 0.004 * f64::from(case % 3));
            let path = Path::new(&Member::Designed(orbit), start, 1e4).unwrap();
            let conditions = sensor.conditions();

            let subsatellite = path.pose(200.0).zenith;
            let reach = sensor.reach(orbit.semi_major_axis);
            let mut nearby = || subsatellite + Vec3::from_fn(|_, _| random.random_range(-1.2..1.2)) * reach;
            let sites: Vec<Site> = (0..150).map(|_| Site::toward(nearby())).collect();

            let cluster = Cluster::new(&sites);
            let track = Track::new(&path, &sensor, &cluster);
            let duration = track.segment_duration(0.0);
            let frame = |x: f64| Frame::new(&path.pose(0.5 * (x + 1.0) * duration), Vec3::zeros());
            let strip = Strip::new(&track, &NODES.map(frame), duration);

            for frame in linspace(-1.0, 1.0, 101).map(frame) {
                for (site, direction) in sites.iter().zip(&cluster.directions) {
                    let holds = |condition: &Condition| condition.margins(&[frame], site)[0] >= 0.0;
                    let is_seen = conditions.iter().all(holds);
                    let within_squint = holds(&conditions[0]);

                    let Placement { may_be_seen, mid_swath } = strip.place(direction);
                    assert!(may_be_seen || !is_seen, "case {case}: hidden");
                    assert!(!(may_be_seen && mid_swath && within_squint) || is_seen, "case {case}: excused");

                    if is_seen && mid_swath {
                        seen_mid_swath += 1;
                    } else if is_seen {
                        seen_elsewhere += 1;
                    }
                }
            }
        }
        assert!(seen_mid_swath > 20_000 && seen_elsewhere > 20_000, "{seen_mid_swath} and {seen_elsewhere}");
    }
}
