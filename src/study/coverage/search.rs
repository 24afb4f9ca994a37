//! Finds every access window without stepping through time.
//!
//! 1. Each satellite skips ahead, by a bound on its ground rate, until it may reach the sites.
//! 2. There its frame is sampled at eight times over one short segment.
//! 3. Sites too far from the segment's track are passed over, and so are those in a radar's blind
//!    band. Those well within its swath need no test of their incidence.
//! 4. For each other site, each of the sensor's conditions is fitted by a polynomial, whose roots
//!    are counted by bounds and then found, for four sites at a time.
//!
//! A pass that outlasts a segment, or never ends, is a row of segments whose windows join. So one
//! path serves every orbit.

use std::{array::from_fn, cmp::Reverse, collections::BinaryHeap};

use super::{
    area::Spot,
    batch::Kept,
    condition::{Condition, Frame, Site},
    figures::Rules,
    passes::{AreaWindows, Joiner},
    path::Path,
    polynomial::{NODES, Polynomial, Stretch},
    screen::{Cluster, Strip, Track},
    sensor::Sensor,
    windows::Windows,
};
use crate::astro::{Vec3, earth, lanes::Lanes, sun, time::Instant};

/// The Sun's direction in Earth-fixed axes.
pub fn sun_over_earth(at: Instant) -> Vec3 {
    earth::turn_axes(sun::direction_of_date(at), earth::gmst(at))
}

/// What is seen of some places.
pub struct Accesses {
    /// Each place's windows, merged over all the satellites.
    pub points: Vec<Windows>,
    pub area: AreaWindows,
}

/// The spots as sites, and the sensor that is left once their own masks are a condition of their own.
/// A spot's mask replaces that of an elevation sensor, and is a further limit on any other.
fn sites_and_sensor(spots: &[Spot], sensor: &Sensor) -> (Vec<Site>, Sensor) {
    let mask = |spot: &Spot| match *sensor {
        Sensor::Elevation { min_elevation_deg } => spot.min_elevation_deg.unwrap_or(min_elevation_deg),
        _ => spot.min_elevation_deg.unwrap_or(0.0),
    };
    let site = |spot: &Spot| Site::new(spot.place.up()).raised(spot.height_m).with_mask(mask(spot));
    let sensor = match sensor {
        Sensor::Elevation { .. } => {
            Sensor::Elevation { min_elevation_deg: spots.iter().map(mask).fold(90.0, f64::min) }
        }
        other => other.clone(),
    };
    (spots.iter().map(site).collect(), sensor)
}

/// The accesses in `0..=rules.span` seconds from `start`.
pub fn accesses(paths: &[Path], sensor: &Sensor, spots: &[Spot], start: Instant, rules: &Rules) -> Accesses {
    let span = rules.span;
    let (sites, sensor) = sites_and_sensor(spots, sensor);
    let cluster = Cluster::new(&sites);
    let tracks: Vec<Track> = paths.iter().map(|path| Track::new(path, &sensor, &cluster)).collect();
    let mut all = sensor.conditions();
    if spots.iter().any(|spot| spot.min_elevation_deg.is_some()) {
        all.push(Condition::OwnMask);
    }
    let beam: Vec<Condition> = all.iter().copied().filter(|one| !matches!(one, Condition::Elevation { .. })).collect();
    let sun = |t| if sensor.needs_sun() { sun_over_earth(start.after(t)) } else { Vec3::zeros() };

    // Segments are taken in order of time, so each window lands at or near the end of its list.
    // The bits of a time that is not negative sort as the time does.
    let next = |satellite: usize, t| Some(Reverse((tracks[satellite].approach(t, span)?.to_bits(), satellite)));
    let mut due: BinaryHeap<_> = (0..tracks.len()).filter_map(|satellite| next(satellite, 0.0)).collect();
    let mut found = vec![Windows::default(); sites.len()];
    let mut joiner = rules.one_access_a_pass.then(|| Joiner::new(paths.len(), sites.len()));
    let mut near = [vec![0; sites.len() + 1], vec![0; sites.len() + 1]];
    while let Some(Reverse((bits, satellite))) = due.pop() {
        let (track, from) = (&tracks[satellite], f64::from_bits(bits));
        let to = (from + track.segment(from)).min(span);
        let time = |x: f64| 0.5 * (from * (1.0 - x) + to * (1.0 + x));
        let poses = [0, 4].map(|first| track.path.poses(from_fn(|lane| time(NODES[first + lane]))));
        let frames = from_fn(|node| Frame::new(&poses[node / 4][node % 4], sun(time(NODES[node]))));
        let (strip, mut counts) = (Strip::new(track, &frames, to - from), [0; 2]);
        for (index, direction) in cluster.directions.iter().enumerate() {
            let (seen, clear) = strip.place(direction);
            (near[0][counts[0]], near[1][counts[1]]) = (index, index);
            counts = [counts[0] + usize::from(seen & !clear), counts[1] + usize::from(seen & clear)];
        }
        for ((near, count), conditions) in near.iter().zip(counts).zip([&all, &beam]) {
            for group in near[..count].chunks(4) {
                let site = |lane: usize| &sites[group[lane.min(group.len() - 1)]];
                let kept = solve_four(conditions, &frames, &Site::gather([site(0), site(1), site(2), site(3)]));
                let stretches = kept.stretches();
                for (lane, &index) in group.iter().enumerate() {
                    let add = |&(low, high): &Stretch| {
                        if low < high {
                            let window = [time(low), time(high)];
                            found[index].insert(match &mut joiner {
                                Some(joiner) => joiner.add(satellite, index, window),
                                None => window,
                            });
                        }
                    };
                    match stretches(lane) {
                        Some(both) => both.iter().for_each(add),
                        None => solve_one(conditions, &frames, &sites[index]).iter().for_each(add),
                    }
                }
            }
        }
        due.extend(next(satellite, to));
    }
    found.iter_mut().for_each(Windows::drop_instants);
    let area = joiner.map_or_else(|| AreaWindows::of_points(&found), Joiner::into_area);
    Accesses { points: found, area }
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
