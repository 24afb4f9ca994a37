//! The access search: finds every access window without stepping through time. The method is our own.
//!
//! 1. Each satellite skips ahead, by bounds on its angular rates, until it may reach the sites ([`Track`]).
//! 2. There its frame is sampled at eight times over one short [`Segment`].
//! 3. Sites too far from the segment's ground track are passed over, and so are those in a radar's nadir
//!    gap. Those well within its swath need no test of their incidence ([`Strip`]).
//! 4. For each other site, each of the sensor's conditions is fitted by a [`Polynomial`], whose roots
//!    are counted by bounds and then found, for four sites at a time ([`Kept`]).
//! 5. A site's horizon profile then takes out what it hides.
//!
//! A pass that outlasts a segment, or never ends, is a row of segments whose windows join. So one
//! method serves every orbit. Times are in seconds from the scenario's start.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    batch::Kept,
    beam::{Beam, Sweep},
    condition::{Condition, Frame, Site},
    joining::{AreaWindows, Joiner},
    path::Path,
    polynomial::{Interval, Polynomial},
    screen::{Cluster, Placement, Strip, Track},
    segment::{Segment, solve_one},
    sight::Sight,
    sightings::Sightings,
    windows::{Window, Windows},
};
use crate::{
    astro::{Vec3, earth, lanes::Lanes, sun, time::Instant},
    model::{sensor::Sensor, station::GroundPoint},
};

/// Returns the unit vector to the Sun, in Earth-fixed axes.
pub fn sun_over_earth(at: Instant) -> Vec3 {
    earth::turn_axes(sun::direction_of_date(at), earth::gmst(at))
}

/// The access windows that a search finds for some ground points.
pub struct Accesses {
    /// Each ground point's windows, merged over all the satellites.
    pub points: Vec<Windows>,
    pub area: AreaWindows,
    /// Each satellite's own windows, if [`Extent::by_satellite`] asked for them.
    pub sightings: Option<Sightings>,
}

/// The interval that a search covers, and the options for what it keeps.
#[derive(Clone, Copy)]
pub struct Extent {
    pub start: Instant,
    /// The length of the analysis interval, s.
    pub duration: f64,
    pub one_access_a_pass: bool,
    /// Whether each satellite's own windows are kept too.
    pub by_satellite: bool,
}

/// Returns every access of the satellites to the ground points.
pub fn accesses(paths: &[Path], sensor: &Sensor, ground_points: &[GroundPoint], extent: Extent) -> Accesses {
    accesses_of(0..paths.len(), paths, sensor, ground_points, extent)
}

/// Returns every access to the ground points by only those satellites whose indices in `paths` are `satellites`.
pub(super) fn accesses_of(
    satellites: impl Iterator<Item = usize>,
    paths: &[Path],
    sensor: &Sensor,
    ground_points: &[GroundPoint],
    extent: Extent,
) -> Accesses {
    let Extent { start, duration, .. } = extent;
    let (sites, sensor) = sites_and_sensor(ground_points, sensor);
    let cluster = Cluster::new(&sites);
    let satellites: Vec<usize> = satellites.collect();
    let tracks: Vec<Track> = satellites.iter().map(|&index| Track::new(&paths[index], &sensor, &cluster)).collect();
    let sun = |t| if sensor.needs_sun() { sun_over_earth(start.after(t)) } else { Vec3::zeros() };

    let mut conditions = sensor.conditions();
    if ground_points.iter().any(|ground_point| ground_point.min_elevation_deg.is_some()) {
        conditions.push(Condition::OwnMask);
    }
    let mut mid_swath_conditions = conditions.clone();
    mid_swath_conditions.retain(|condition| !matches!(condition, Condition::Elevation { .. }));
    let beam = Beam::of(&mid_swath_conditions);

    // Segments are taken in order of time, so each window lands at or near the end of its list.
    let next_segment = |turn: usize, t: f64| {
        let from = tracks[turn].approach(t, duration)?;
        Some(Reverse(Due { time_bits: from.to_bits(), turn }))
    };
    let mut queue: BinaryHeap<_> = (0..tracks.len()).filter_map(|turn| next_segment(turn, 0.0)).collect();

    let mut shortlists = Shortlists::new(sites.len());
    let mut found = Found {
        points: vec![Windows::default(); sites.len()],
        joiner: extent.one_access_a_pass.then(|| Joiner::new(paths.len(), sites.len())),
        sightings: extent.by_satellite.then(|| Sightings::new(paths.len(), sites.len())),
        paths,
        ground_points,
        has_horizons: ground_points.iter().any(|ground_point| ground_point.horizon.is_some()),
        satellite: 0,
    };
    while let Some(Reverse(Due { time_bits, turn })) = queue.pop() {
        let track = &tracks[turn];
        let from = f64::from_bits(time_bits);
        let to = (from + track.segment_duration(from)).min(duration);
        let segment = Segment { from, to };
        found.satellite = satellites[turn];

        let frames = segment.frames(track.path, sun);
        let strip = Strip::new(track, &frames, to - from);
        let Shortlisted { swath_edge, mid_swath } = shortlists.screen(&strip, &cluster.directions);

        let sweep = beam.filter(|_| !mid_swath.is_empty()).map(|beam| beam.sweep(&frames));

        for (indices, conditions, sweep) in
            [(swath_edge, &conditions, None), (mid_swath, &mid_swath_conditions, sweep.as_ref())]
        {
            for group in indices.chunks(4) {
                crate::work::count!(SolvedSite, 4);
                if !sweep.is_some_and(|sweep| solve_in_beam(segment, sweep, &sites, group, &mut found)) {
                    solve_group(segment, &frames, conditions, &sites, group, &mut found);
                }
            }
        }
        queue.extend(next_segment(turn, to));
    }
    found.into_accesses()
}

/// Returns the ground points as sites that carry their own masks, and the sensor to search with. A ground point's mask
/// replaces that of an elevation sensor, which takes the lowest of the masks, and is a further limit on any other
/// sensor.
fn sites_and_sensor(ground_points: &[GroundPoint], sensor: &Sensor) -> (Vec<Site>, Sensor) {
    let default_mask_deg = match *sensor {
        Sensor::Elevation { min_elevation_deg } => min_elevation_deg,
        _ => 0.0,
    };
    let mask_deg = |ground_point: &GroundPoint| ground_point.min_elevation_deg.unwrap_or(default_mask_deg);
    let site = |ground_point: &GroundPoint| {
        Site::new(ground_point.place.up()).raised(ground_point.height_m).with_mask(mask_deg(ground_point))
    };

    let sensor = match sensor {
        Sensor::Elevation { .. } => {
            Sensor::Elevation { min_elevation_deg: ground_points.iter().map(mask_deg).fold(90.0, f64::min) }
        }
        other => other.clone(),
    };
    (ground_points.iter().map(site).collect(), sensor)
}

/// The start of a satellite's next segment. The bits of a time that is not negative sort as the time does.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Due {
    time_bits: u64,
    /// The satellite's index among the satellites that are searched.
    turn: usize,
}

/// The buffers behind a [`Shortlisted`], which every segment reuses.
struct Shortlists {
    swath_edge: Vec<usize>,
    mid_swath: Vec<usize>,
}

/// The indices of the sites that may be seen in a segment.
struct Shortlisted<'a> {
    /// The sites that need every condition tested. Unless the sensor has a swath, all the listed sites do.
    swath_edge: &'a [usize],
    /// The sites whose incidence angle needs no test.
    mid_swath: &'a [usize],
}

impl Shortlists {
    fn new(sites: usize) -> Self {
        Self { swath_edge: vec![0; sites + 1], mid_swath: vec![0; sites + 1] }
    }

    /// Sorts the sites without a branch: each index is written past the end of both lists,
    /// and only the list that it belongs to grows over it.
    #[inline(always)]
    fn screen(&mut self, strip: &Strip, directions: &[Vec3]) -> Shortlisted<'_> {
        crate::work::count!(ScreenedSite, directions.len());
        let edge_sites = self.swath_edge.as_mut_slice();
        let mid_sites = self.mid_swath.as_mut_slice();
        let mut edge_count = 0;
        let mut mid_count = 0;

        for (index, direction) in directions.iter().enumerate() {
            let Placement { may_be_seen, mid_swath } = strip.place(direction);
            edge_sites[edge_count] = index;
            mid_sites[mid_count] = index;
            edge_count += usize::from(may_be_seen & !mid_swath);
            mid_count += usize::from(may_be_seen & mid_swath);
        }
        Shortlisted { swath_edge: &edge_sites[..edge_count], mid_swath: &mid_sites[..mid_count] }
    }
}

/// The windows that the search has found so far.
struct Found<'a> {
    points: Vec<Windows>,
    /// The joiner of windows into passes, which is present when a pass counts as one access.
    joiner: Option<Joiner>,
    sightings: Option<Sightings>,
    paths: &'a [Path],
    ground_points: &'a [GroundPoint],
    has_horizons: bool,
    /// The index of the satellite whose segment is being solved.
    satellite: usize,
}

impl Found<'_> {
    /// Adds an interval of a segment to a site's windows, unless it is empty.
    #[inline(always)]
    fn add(&mut self, segment: Segment, site: usize, [low, high]: Interval) {
        if low < high {
            let window = [segment.time(low), segment.time(high)];
            if self.has_horizons || self.sightings.is_some() {
                self.add_in_detail(site, window);
            } else {
                self.keep(site, window);
            }
        }
    }

    /// Stores a site's window, and returns it as stored: it may be extended back to an earlier one of the same pass.
    #[inline(always)]
    fn keep(&mut self, site: usize, mut window: Window) -> Window {
        if let Some(joiner) = &mut self.joiner {
            window = joiner.add(self.satellite, site, window);
        }
        self.points[site].insert(window);
        window
    }

    /// Takes out what a horizon profile hides, and notes which satellite sees the rest.
    #[inline(never)]
    fn add_in_detail(&mut self, site: usize, window: Window) {
        let ground_point = &self.ground_points[site];
        if ground_point.horizon.is_none() {
            return self.keep_with_satellite(site, window);
        }
        for part in Sight::new(&self.paths[self.satellite], ground_point).clear_parts(window) {
            self.keep_with_satellite(site, part);
        }
    }

    fn keep_with_satellite(&mut self, site: usize, window: Window) {
        let kept = self.keep(site, window);
        if let Some(sightings) = &mut self.sightings {
            sightings.add(self.satellite, site, kept);
        }
    }

    fn into_accesses(self) -> Accesses {
        let Self { mut points, joiner, sightings, .. } = self;
        for windows in &mut points {
            windows.drop_instants();
        }

        let area = match joiner {
            Some(joiner) => joiner.into_area(),
            None => AreaWindows::of_points(&points),
        };
        Accesses { points, area, sightings }
    }
}

/// Packs a group of sites into the SIMD lanes. A short group fills its spare lanes with its last site.
#[inline(always)]
fn gather(sites: &[Site], group: &[usize]) -> Site<Lanes> {
    let last = group.len() - 1;
    Site::gather([&sites[group[0]], &sites[group[last.min(1)]], &sites[group[last.min(2)]], &sites[group[last]]])
}

/// Finds the windows in one segment of the one to four sites whose indices are `group`.
#[inline(always)]
fn solve_group(
    segment: Segment,
    frames: &[Frame; 8],
    conditions: &[Condition],
    sites: &[Site],
    group: &[usize],
    found: &mut Found,
) {
    let kept = solve_four(conditions, frames, &gather(sites, group));

    let intervals = kept.intervals();
    for (lane, &index) in group.iter().enumerate() {
        if let Some([before_hole, after_hole]) = intervals(lane) {
            found.add(segment, index, before_hole);
            found.add(segment, index, after_hole);
        } else {
            for interval in solve_one(conditions, frames, &sites[index]) {
                found.add(segment, index, interval);
            }
        }
    }
}

/// Finds the windows in one segment of the sites in `group` with the fast solver for a radar's beam. Returns false, and
/// adds nothing, if the group needs the general solver.
#[inline(always)]
fn solve_in_beam(segment: Segment, sweep: &Sweep, sites: &[Site], group: &[usize], found: &mut Found) -> bool {
    let Some(intervals) = sweep.intervals(&gather(sites, group).position) else { return false };

    for (&index, &interval) in group.iter().zip(&intervals) {
        found.add(segment, index, interval);
    }
    true
}

/// Returns the parts of a segment in which all the conditions hold, for four sites. The search spends more time here
/// than in any other function.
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
