//! Finds every access window without stepping through time.
//!
//! 1. Each satellite skips ahead, by a bound on its ground rate, until it may reach the sites.
//! 2. There its frame is sampled at eight times over one short segment.
//! 3. Sites too far from the segment's track are passed over.
//! 4. For each other site, each of the sensor's conditions is fitted by a polynomial, whose roots
//!    are counted by bounds and then found, for four sites at a time.
//!
//! A pass that outlasts a segment, or never ends, is a row of segments whose windows join. So one
//! path serves every orbit.

use std::{cmp::Reverse, collections::BinaryHeap, f64::consts::PI};

use super::{
    batch::Kept,
    condition::{Condition, Frame, Site},
    path::Path,
    polynomial::{NODES, Polynomial, Stretch},
    sensor::Sensor,
    windows::Windows,
};
use crate::astro::{
    Vec3,
    earth::{self, Place},
    lanes::Lanes,
    sun,
    time::Instant,
};

/// Half a segment, in radians of the orbit's top frequency. A condition varies at twice that at
/// most, so its fit errs by under 3 parts in 10¹⁰ of its amplitude: millimetres.
const HALF_SEGMENT: f64 = 0.2;
/// A skip shorter than this share of a segment is not worth another look, and a segment starts.
const LEAST_SKIP: f64 = 0.05;
/// How far a fit through the nodes can exceed its largest sample (their Lebesgue constant).
const OVERSHOOT: f64 = 2.21;

/// The Sun's direction in Earth-fixed axes.
pub fn sun_over_earth(at: Instant) -> Vec3 {
    earth::turn_axes(sun::direction_of_date(at), earth::gmst(at))
}

/// Each place's windows in `0..=span` seconds from `start`, merged over all the satellites.
pub fn windows(orbits: &[Path], sensor: &Sensor, places: &[Place], start: Instant, span: f64) -> Vec<Windows> {
    let sites: Vec<Site> = places.iter().map(|&place| Site::new(place)).collect();
    let directions: Vec<Vec3> = sites.iter().map(|site| Vec3::from(site.position).normalize()).collect();
    let cap = Cap::around(&directions);
    let tracks: Vec<Track> = orbits.iter().map(|orbit| Track::new(orbit, sensor)).collect();
    let conditions = sensor.conditions();
    let sun = |t| if sensor.needs_sun() { sun_over_earth(start.after(t)) } else { Vec3::zeros() };

    // Segments are taken in order of time, so each window lands at or near the end of its list.
    // The bits of a time that is not negative sort as the time does.
    let next = |satellite: usize, t| Some(Reverse((tracks[satellite].approach(&cap, t, span)?.to_bits(), satellite)));
    let mut due: BinaryHeap<_> = (0..tracks.len()).filter_map(|satellite| next(satellite, 0.0)).collect();
    let mut found = vec![Windows::default(); sites.len()];
    let mut near = vec![0; sites.len() + 1];
    while let Some(Reverse((bits, satellite))) = due.pop() {
        let (track, from) = (&tracks[satellite], f64::from_bits(bits));
        let to = (from + track.segment(from)).min(span);
        let time = |x: f64| 0.5 * (from * (1.0 - x) + to * (1.0 + x));
        let frames = NODES.map(|x| Frame::new(&track.orbit.pose(time(x)), sun(time(x))));
        let (strip, mut count) = (Strip::new(track, &frames), 0);
        for (index, direction) in directions.iter().enumerate() {
            near[count] = index;
            count += usize::from(strip.holds(direction));
        }
        for group in near[..count].chunks(4) {
            let site = |lane: usize| &sites[group[lane.min(group.len() - 1)]];
            let kept = solve_four(&conditions, &frames, &Site::gather([site(0), site(1), site(2), site(3)]));
            let stretches = kept.stretches();
            for (lane, &index) in group.iter().enumerate() {
                let add = |&(low, high): &Stretch| {
                    if low < high {
                        found[index].insert([time(low), time(high)]);
                    }
                };
                match stretches(lane) {
                    Some(both) => both.iter().for_each(add),
                    None => solve_one(&conditions, &frames, &sites[index]).iter().for_each(add),
                }
            }
        }
        due.extend(next(satellite, to));
    }
    found.iter_mut().for_each(Windows::drop_instants);
    found
}

#[inline(never)]
fn solve_four(conditions: &[Condition], frames: &[Frame; 8], sites: &Site<Lanes>) -> Kept {
    let mut kept = Kept::all();
    for condition in conditions {
        kept.narrow(&Polynomial::through(condition.margins(frames, sites)));
        if !kept.any_live() {
            break;
        }
    }
    kept
}

#[cold]
fn solve_one(conditions: &[Condition], frames: &[Frame; 8], site: &Site) -> Vec<Stretch> {
    let mut kept = vec![(-1.0, 1.0)];
    for condition in conditions {
        let margin = Polynomial::through(condition.margins(frames, site));
        std::mem::take(&mut kept).into_iter().for_each(|stretch| margin.keep(stretch, &mut kept));
    }
    kept
}

/// A circle on the unit sphere that holds all the sites.
struct Cap {
    centre: Vec3,
    radius: f64,
}

impl Cap {
    fn around(directions: &[Vec3]) -> Self {
        let centre = directions.iter().sum::<Vec3>().try_normalize(1e-9).unwrap_or_else(Vec3::z);
        Self { centre, radius: directions.iter().map(|direction| direction.angle(&centre)).fold(0.0, f64::max) }
    }
}

/// A satellite, with the bounds that screen its passes.
struct Track<'a> {
    orbit: &'a Path,
    reach: f64,
    ground_rate: f64,
    /// The length of a segment at the greatest radius, s.
    longest: f64,
    sin_reach: f64,
    /// The cosine of the farthest angle from a segment's middle at which a site can be seen.
    cos_farthest: f64,
}

impl<'a> Track<'a> {
    fn new(orbit: &'a Path, sensor: &Sensor) -> Self {
        let (reach, ground_rate) = (sensor.reach(orbit.greatest_radius), orbit.ground_rate);
        let longest = 2.0 * HALF_SEGMENT / orbit.frequency(orbit.greatest_radius);
        // The middle is taken between the two inner nodes, off the true path by this at most.
        let sag = (NODES[4] * HALF_SEGMENT).powi(2);
        let cos_farthest = (reach + (0.5 * longest * ground_rate).min(1.5 * HALF_SEGMENT) + sag).min(PI).cos();
        Self { orbit, reach, ground_rate, longest, sin_reach: reach.min(0.5 * PI).sin(), cos_farthest }
    }

    /// The length of a segment that starts at `t`.
    fn segment(&self, t: f64) -> f64 {
        match self.orbit.eccentricity {
            e if e < 0.01 => self.longest,
            _ => 2.0 * HALF_SEGMENT / self.orbit.frequency(self.orbit.pose(t).radius.max(earth::RADIUS)),
        }
    }

    /// The first time from `t` on at which the satellite may be about to see into the cap.
    fn approach(&self, cap: &Cap, mut t: f64, span: f64) -> Option<f64> {
        let reach = cap.radius + self.reach;
        let sin_reach = reach.min(0.5 * PI).sin();
        while t < span {
            // The satellite must come within reach of the cap, and so must its orbit's plane.
            let pose = self.orbit.pose(t);
            let clearance = least_angle((pose.zenith - cap.centre).norm()) - reach;
            let plane_clearance = pose.normal.dot(&cap.centre).abs() - sin_reach;
            let wait = |gap: f64, rate: f64| if gap > 0.0 { gap / rate } else { 0.0 };
            let skip = wait(clearance, self.ground_rate).max(wait(plane_clearance, self.orbit.plane_rate));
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

/// The ground that a satellite can see in one segment lies within a band about a great circle,
/// and within a cap about the segment's middle.
struct Strip {
    middle: Vec3,
    cos_farthest: f64,
    pole: Vec3,
    sin_half_width: f64,
}

impl Strip {
    fn new(track: &Track, frames: &[Frame; 8]) -> Self {
        let zenith = |node: usize| Vec3::from(frames[node].zenith);
        let pole = zenith(0).cross(&zenith(7)).try_normalize(1e-9).unwrap_or_else(|| frames[0].left.into());
        let wander = (1..7).map(|node| zenith(node).dot(&pole).abs()).fold(0.0, f64::max);
        let sin_half_width = track.sin_reach + OVERSHOOT * wander;
        Self { middle: (zenith(3) + zenith(4)).normalize(), cos_farthest: track.cos_farthest, pole, sin_half_width }
    }

    #[inline(always)]
    fn holds(&self, direction: &Vec3) -> bool {
        (direction.dot(&self.pole).abs() <= self.sin_half_width) & (direction.dot(&self.middle) >= self.cos_farthest)
    }
}
