//! A constellation at one moment: each satellite's position, ground track, footprint and contacts.

use std::f64::consts::TAU;

use super::Coverage;
use crate::{
    astro::{Vec3, earth::Place},
    numeric::bisect,
    study::access::{
        condition::{Condition, Frame, Site},
        contact::Link,
        fleet,
        path::Path,
        search,
        windows::{Window, Windows},
    },
};

/// The most satellites whose ground track is drawn. More would only fill the map.
pub const MAX_TRACKS: usize = 12;
/// The most satellites whose footprint is drawn.
pub const MAX_FOOTPRINTS: usize = 100;
/// Contacts are drawn for at most this many pairs of a satellite and a station.
const MAX_LINKS: usize = 20_000;
/// The steps of a ground track: one for each 2° of mean anomaly.
const TRACK_STEPS: i32 = 180;
/// The directions from the subsatellite point in which a footprint's edge is found.
const BEARINGS: u32 = 48;
/// Bisections of an edge, which find it to one part in 4,096.
const HALVINGS: u32 = 12;
/// A bearing starts this share of the reach from the nadir, where azimuth and side have no meaning.
const NADIR_OFFSET: f64 = 1e-3;

/// The geometry that the maps draw for a constellation at one moment.
pub struct Snapshot {
    /// Each satellite's Earth-fixed position, m.
    pub positions: Vec<Vec3>,
    /// The ground tracks of some of the satellites over their last revolution.
    pub tracks: Vec<Vec<Place>>,
    /// The closed outlines of the ground in view. A footprint with a hole is cut open along one bearing.
    pub footprints: Vec<Vec<Place>>,
}

impl Coverage {
    /// Returns the contacts of some satellites within an interval, each with the indices of its satellite and its station.
    pub fn contacts_within(&self, paths: &[Path], interval: Window) -> Vec<(usize, usize, Window)> {
        let mut contacts = Vec::new();
        for (satellite, path) in paths.iter().enumerate().take(MAX_LINKS / self.stations.len().max(1)) {
            for (station, site) in self.stations.iter().enumerate() {
                let mut windows = Windows::default();
                Link::new(path, &site.ground_point).add_contacts(interval, &mut windows);
                contacts.extend(windows.iter().map(|&window| (satellite, station, window)));
            }
        }
        contacts
    }

    /// Returns the snapshot of a constellation `t` seconds after the start.
    pub fn snapshot(&self, constellation: usize, t: f64) -> Snapshot {
        let paths = fleet::paths(&self.fleets[constellation].members, self.start, self.duration());
        let at_most = |count: usize| paths.iter().step_by(paths.len().div_ceil(count));

        let sun = search::sun_over_earth(self.start.after(t));
        let footprint = |path: &Path| self.footprint(path, t, sun);

        Snapshot {
            positions: paths.iter().map(|path| position(path, t)).collect(),
            tracks: at_most(MAX_TRACKS).map(|path| ground_track(path, t)).collect(),
            footprints: at_most(MAX_FOOTPRINTS).flat_map(footprint).collect(),
        }
    }

    /// Returns the outlines of the ground that a satellite sees at the time `t`, given the Sun's Earth-fixed direction.
    pub fn footprint(&self, path: &Path, t: f64, sun: Vec3) -> Vec<Vec<Place>> {
        let sensor = &self.scenario.sensor;
        let frame = Frame::new(&path.pose(t), sun);
        Footprint { frame, conditions: &sensor.conditions(), reach: sensor.reach(frame.radius) }.outlines()
    }
}

/// Returns a satellite's Earth-fixed position, m.
pub fn position(path: &Path, t: f64) -> Vec3 {
    let pose = path.pose(t);
    pose.zenith * pose.radius
}

/// The subsatellite points of the revolution before `t`.
fn ground_track(path: &Path, t: f64) -> Vec<Place> {
    let time = |step: i32| t + path.period * f64::from(step) / f64::from(TRACK_STEPS);
    (-TRACK_STEPS..=0).map(|step| Place::toward(path.pose(time(step)).zenith)).collect()
}

/// The ground that one satellite sees. Along any bearing from the subsatellite point, each condition changes at most
/// once. The ground in view is therefore one interval of each bearing.
struct Footprint<'a> {
    frame: Frame,
    conditions: &'a [Condition],
    /// A bound on the Earth central angle of what is in view, rad.
    reach: f64,
}

/// The ground in view along one bearing.
struct Radial {
    /// The bearing, measured from the direction of flight toward the left, rad.
    bearing: f64,
    /// Earth central angles from the subsatellite point, rad.
    near: f64,
    far: f64,
}

impl Footprint<'_> {
    /// The direction from the Earth's centre at each angle along a bearing.
    fn along(&self, bearing: f64) -> impl Fn(f64) -> Vec3 {
        let zenith = Vec3::from(self.frame.zenith);
        let outward = Vec3::from(self.frame.ahead) * bearing.cos() + Vec3::from(self.frame.left) * bearing.sin();
        move |angle| zenith * angle.cos() + outward * angle.sin()
    }

    fn radial(&self, bearing: f64) -> Option<Radial> {
        let direction = self.along(bearing);
        let mut near = NADIR_OFFSET * self.reach;
        let mut far = self.reach;

        // The horizon comes last in the list and must cut first: past it, lines of sight turn back.
        for condition in self.conditions.iter().rev() {
            let holds = |angle| condition.margins(&[self.frame], &Site::toward(direction(angle)))[0] >= 0.0;
            match (holds(near), holds(far)) {
                (false, false) => return None,
                (true, false) => far = bisect(near, far, HALVINGS, holds),
                (false, true) => near = bisect(far, near, HALVINGS, holds),
                (true, true) => {}
            }
        }
        Some(Radial { bearing, near, far })
    }

    /// An outline for each sector of bearings that has ground in view.
    fn outlines(&self) -> Vec<Vec<Place>> {
        let step = TAU / f64::from(BEARINGS);
        let in_view = |bearing| self.radial(bearing).is_some();
        let sector_edge = |inside, outside| self.radial(bisect(inside, outside, HALVINGS, in_view));

        // The turn starts and ends at a blind bearing if there is one, so that it cuts no sector in two.
        let first = (0..BEARINGS).find(|&index| !in_view(f64::from(index) * step)).unwrap_or(0);
        let last = first + BEARINGS;

        let mut outlines = Vec::new();
        let mut sector = Vec::new();
        for index in first..=last {
            let bearing = f64::from(index) * step;
            if let Some(radial) = self.radial(bearing) {
                if sector.is_empty() && index > first {
                    sector.extend(sector_edge(bearing, bearing - step));
                }
                sector.push(radial);
            } else if !sector.is_empty() {
                sector.extend(sector_edge(bearing - step, bearing));
                outlines.push(self.outline(&sector));
                sector.clear();
            }
        }
        if !sector.is_empty() {
            outlines.push(self.outline(&sector));
        }
        outlines
    }

    /// Returns a sector's outline: out along its far edge, back along its near edge, and to the first point again.
    fn outline(&self, sector: &[Radial]) -> Vec<Place> {
        let place = |bearing, angle| Place::toward(self.along(bearing)(angle));
        let far_edge = sector.iter().map(|radial| place(radial.bearing, radial.far));
        let near_edge = sector.iter().rev().map(|radial| place(radial.bearing, radial.near));
        far_edge.clone().chain(near_edge).chain(far_edge.take(1)).collect()
    }
}
