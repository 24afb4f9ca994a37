//! A constellation at one moment: where each satellite is, has been, and can see.

use std::f64::consts::TAU;

use super::{
    Coverage,
    condition::{Condition, Frame, Site},
    fleet,
    path::Path,
    search,
};
use crate::{
    astro::{
        Vec3,
        earth::{Place, SIDEREAL_RATE, turn_axes},
    },
    numeric::{boundary, spaced},
};

/// The most satellites that get a track. More would only fill the map.
pub const MAX_TRACKS: usize = 12;
/// The most that get a footprint.
pub const MAX_FOOTPRINTS: usize = 100;
const BEARINGS: u32 = 48;
const HALVINGS: u32 = 12;

pub struct Snapshot {
    /// Each satellite's Earth-fixed position.
    pub positions: Vec<Vec3>,
    /// Some of the orbits as they lie in space, in the Earth-fixed axes of the moment.
    pub planes: Vec<Vec<Vec3>>,
    /// The ground under some of the satellites over their last revolution.
    pub tracks: Vec<Vec<Place>>,
    /// Closed outlines of the ground in view. One with a hole is cut open along a bearing.
    pub footprints: Vec<Vec<Place>>,
}

impl Coverage {
    /// A constellation `t` seconds after the start.
    pub fn snapshot(&self, constellation: usize, t: f64) -> Snapshot {
        let orbits = fleet::paths(&self.fleets[constellation].members, self.start, self.span());
        let (sensor, sun) = (&self.scenario.sensor, search::sun_over_earth(self.start.after(t)));
        let conditions = sensor.conditions();
        let below = |orbit: &Path, t| Place::toward(orbit.pose(t).zenith);
        let position = |orbit: &Path, t| orbit.pose(t).zenith * orbit.pose(t).radius;
        let plane = |orbit: &Path| {
            spaced(0.0, orbit.period, 121)
                .map(|later| turn_axes(position(orbit, t + later), -SIDEREAL_RATE * later))
                .collect()
        };
        let track = |orbit: &Path| (-180..=0).map(|i| below(orbit, t + orbit.period * f64::from(i) / 180.0)).collect();
        let footprint = |orbit: &Path| {
            let frame = Frame::new(&orbit.pose(t), sun);
            Footprint { reach: sensor.reach(frame.radius), frame, conditions: &conditions }.outlines()
        };
        Snapshot {
            positions: orbits.iter().map(|orbit| position(orbit, t)).collect(),
            planes: orbits.iter().step_by(orbits.len().div_ceil(3 * MAX_TRACKS)).map(plane).collect(),
            tracks: orbits.iter().step_by(orbits.len().div_ceil(MAX_TRACKS)).map(track).collect(),
            footprints: orbits.iter().step_by(orbits.len().div_ceil(MAX_FOOTPRINTS)).flat_map(footprint).collect(),
        }
    }
}

/// Along any bearing from the point below a satellite, each condition changes at most once. The
/// ground in view is therefore one stretch of each bearing.
struct Footprint<'a> {
    frame: Frame,
    conditions: &'a [Condition],
    reach: f64,
}

impl Footprint<'_> {
    /// The direction from the Earth's centre at each angle along a bearing.
    fn along(&self, bearing: f64) -> impl Fn(f64) -> Vec3 {
        let [zenith, ahead, left] = [self.frame.zenith, self.frame.ahead, self.frame.left].map(Vec3::from);
        let outward = ahead * bearing.cos() + left * bearing.sin();
        move |angle| zenith * angle.cos() + outward * angle.sin()
    }

    /// The nearest and farthest angle in view along a bearing.
    fn stretch(&self, bearing: f64) -> Option<[f64; 2]> {
        let ([mut near, mut far], direction) = ([1e-3 * self.reach, self.reach], self.along(bearing));
        // The horizon comes last in the list and must cut first: past it, lines of sight turn back.
        for condition in self.conditions.iter().rev() {
            let holds = |angle| condition.margins(&[self.frame], &Site::toward(direction(angle)))[0] >= 0.0;
            match (holds(near), holds(far)) {
                (false, false) => return None,
                (true, false) => far = boundary(near, far, HALVINGS, holds),
                (false, true) => near = boundary(far, near, HALVINGS, holds),
                (true, true) => {}
            }
        }
        Some([near, far])
    }

    fn outlines(&self) -> Vec<Vec<Place>> {
        let step = TAU / f64::from(BEARINGS);
        let in_view = |bearing| self.stretch(bearing).is_some();
        let first_blind = (0..BEARINGS).find(|&i| !in_view(f64::from(i) * step)).unwrap_or(0);
        let (mut outlines, mut run) = (Vec::new(), Vec::<(f64, [f64; 2])>::new());
        for i in first_blind..=first_blind + BEARINGS {
            let bearing = f64::from(i) * step;
            let here = self.stretch(bearing);
            let edge = match (here.is_some(), run.is_empty()) {
                (true, true) if i > first_blind => Some(boundary(bearing, bearing - step, HALVINGS, in_view)),
                (false, false) => Some(boundary(bearing - step, bearing, HALVINGS, in_view)),
                _ => None,
            };
            run.extend(edge.and_then(|edge| Some((edge, self.stretch(edge)?))));
            run.extend(here.map(|stretch| (bearing, stretch)));
            if !run.is_empty() && (here.is_none() || i == first_blind + BEARINGS) {
                outlines.push(self.outline(&std::mem::take(&mut run)));
            }
        }
        outlines
    }

    /// Out along the far edge of a run of bearings, and back along the near edge.
    fn outline(&self, run: &[(f64, [f64; 2])]) -> Vec<Place> {
        let far = run.iter().map(|&(bearing, [_, far])| (bearing, far));
        let near = run.iter().rev().map(|&(bearing, [near, _])| (bearing, near));
        let place = |(bearing, angle)| Place::toward(self.along(bearing)(angle));
        far.clone().chain(near).chain(far.take(1)).map(place).collect()
    }
}
