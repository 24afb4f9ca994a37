//! The checked dates, orbit and targets, and the passes that have any target in reach.

use serde::{Deserialize, Serialize};

use super::{
    area::{Mosaic, Viewing},
    request,
    strip::{self, Scan, Strip},
};
use crate::{
    astro::{
        earth::{Place, RADIUS},
        time::{DAY, Instant},
    },
    format::{
        date,
        error::{Checked, key},
    },
    model::{self, camera::Camera, sensor::Sensor, station::GroundPoint, wheels::Bus},
    numeric::{bisect, golden_section},
    study::{
        access::{
            path::{Member, Path},
            satellite::Satellite,
            search::{Extent, accesses},
            windows::{Window, Windows},
        },
        agile::scenario::{Mode, Scenario},
    },
};

/// The longest analysis interval. A month shows every kind of pass.
const MAX_DAYS: f64 = 31.0;
/// Windows that are less than this far apart, s, belong to one pass.
const PASS_GAP: f64 = 300.0;
/// A scan of at most this duration, s, must lie wholly in the access window of its strip's centre. For a longer scan,
/// only the midpoint must.
const BRIEF_SCAN: f64 = 15.0;
/// The number of search steps, which find a time within a window to some milliseconds.
const REFINEMENTS: u32 = 24;

/// A target, or one strip of an area.
pub struct Target {
    pub name: String,
    pub strip: Strip,
    pub priority: f64,
    /// The least angle between its two looks, rad, if it is a stereo target.
    pub stereo: Option<f64>,
}

/// The role of an image: a target's only image, or one of a stereo pair.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum View {
    Single,
    /// The first look of a stereo pair. The second look follows it in the pass's list of looks.
    Fore,
    Aft,
}

/// An image that a pass might take.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Look {
    /// The index of the look's target among the campaign's targets.
    pub target: usize,
    pub view: View,
    /// The priority of the whole target, even if the look is half of a stereo pair.
    pub priority: f64,
    pub scan: Scan,
    /// The earliest and the latest start time, s from the epoch. The interval may be empty.
    pub starts: [f64; 2],
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Pass {
    /// The interval from the start of the pass's first access window to the end of its last, s from the epoch.
    pub window: Window,
    pub looks: Vec<Look>,
}

/// The satellite and the limits that the planner works with.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Imager {
    pub member: Member,
    pub epoch: Instant,
    /// The duration of the analysis interval, s.
    pub duration: f64,
    /// The inertia and the wheels, with the reserve taken off the wheels' limits.
    pub bus: Bus,
    /// The limit on the off-nadir angle, rad.
    pub max_off_nadir: f64,
    /// The settling time after each slew, s.
    pub settling: f64,
}

pub struct Campaign {
    pub imager: Imager,
    pub path: Path,
    pub camera: Option<Camera>,
    pub targets: Vec<Target>,
    /// The division into strips, if the mode is `area`. Each of an area's strips is imaged only once.
    pub mosaic: Option<Mosaic>,
    pub passes: Vec<Pass>,
    /// The windows in which each target is within the off-nadir limit, by day or by night.
    pub in_reach: Vec<Windows>,
}

fn target(index: usize, given: &model::target::Target, places: &request::Places) -> Target {
    let place = Place::from_degrees(given.lat_deg, given.lon_deg);
    let height = given.height_m.unwrap_or(0.0);
    let strip = match given.end {
        Some(end) => Strip::between(place, Place::from_degrees(end.lat_deg, end.lon_deg), height),
        None => Strip {
            up: place.up(),
            height,
            direction: given.heading_deg.map(|degrees| strip::toward(place, degrees.to_radians())),
            length: 1e3 * given.length_km.unwrap_or(places.length_km),
        },
    };
    let stereo = given.stereo.then(|| places.stereo_deg.to_radians());
    Target { name: given.label(index), strip, priority: given.priority.unwrap_or(1.0), stereo }
}

/// The height of the mean perigee over the equator, m.
fn perigee_height(member: &Member, epoch: Instant) -> Option<f64> {
    let mean = member.copied(epoch)?.mean?;
    Some((RADIUS + 1e3 * mean.altitude_km?) * (1.0 - mean.eccentricity) - RADIUS)
}

impl Campaign {
    /// Builds the campaign of a checked scenario. Returns `None` unless the mode is `places` or `area`.
    pub fn new(scenario: &Scenario) -> Checked<Option<Self>> {
        let (min_sun_elevation_deg, reserve) = match &scenario.mode {
            Mode::Places(places) => (places.min_sun_elevation_deg, places.reserve),
            Mode::Area(area) => (area.min_sun_elevation_deg, area.reserve),
            _ => return Ok(None),
        };

        let missing = |name: &str| key(name).fault("is missing, but the mode Real places or A real area needs it");
        let epoch = date::read(&key("epoch"), scenario.epoch.as_deref().ok_or_else(|| missing("epoch"))?)?;
        let days = scenario.days.ok_or_else(|| missing("days"))?;
        key("days").between(days, 0.01, MAX_DAYS)?;
        let max_off_nadir_deg = scenario.max_off_nadir_deg.ok_or_else(|| missing("max_off_nadir_deg"))?;

        let duration = days * DAY;
        let orbit = scenario.orbit.as_ref().ok_or_else(|| missing("orbit"))?;
        let member = Satellite::new(orbit, &key("orbit"), epoch, duration)?.member;
        let unusable = || key("orbit").fault("cannot be propagated");
        let path = Path::new(&member, epoch, duration).map_err(|_| unusable())?;

        let mut cut = None;
        let mut targets = Vec::new();
        if let Mode::Area(area) = &scenario.mode {
            let viewing = Viewing {
                camera: scenario
                    .camera
                    .ok_or_else(|| key("camera").fault("is missing, but an area needs its swath"))?,
                path: &path,
                duration,
                perigee_height: perigee_height(&member, epoch).ok_or_else(unusable)?,
                max_off_nadir: max_off_nadir_deg.to_radians(),
            };
            let (mosaic, strips) = Mosaic::new(area, &viewing)?;
            let target =
                |(number, strip)| Target { name: format!("Strip {number}"), strip, priority: 1.0, stereo: None };
            cut = Some(mosaic);
            targets.extend((1..).zip(strips).map(target));
        } else if let Mode::Places(places) = &scenario.mode {
            targets.extend(places.targets.iter().enumerate().map(|(index, given)| target(index, given, places)));
        }

        let whole = scenario.bus();
        let bus = Bus {
            max_torque: (1.0 - reserve) * whole.max_torque,
            max_momentum: (1.0 - reserve) * whole.max_momentum,
            ..whole
        };
        let imager = Imager {
            member,
            epoch,
            duration,
            bus,
            max_off_nadir: max_off_nadir_deg.to_radians(),
            settling: scenario.settling_s,
        };
        let mut campaign = Self {
            imager,
            path,
            camera: scenario.camera,
            targets,
            mosaic: cut,
            passes: Vec::new(),
            in_reach: Vec::new(),
        };

        campaign.in_reach = campaign.windows(&Sensor::Optical { max_off_nadir_deg, min_sun_elevation_deg: None });
        let lit = campaign.windows(&Sensor::Optical { max_off_nadir_deg, min_sun_elevation_deg });
        campaign.passes = campaign.group(&lit, scenario.scan_speed_km_s.map(|km_s| 1e3 * km_s));
        Ok(Some(campaign))
    }

    /// Returns the access windows of each strip's centre, from the same search that the coverage study uses.
    fn windows(&self, sensor: &Sensor) -> Vec<Windows> {
        let ground_point = |target: &Target| GroundPoint {
            place: strip::place(target.strip.up),
            height_m: target.strip.height,
            min_elevation_deg: None,
            horizon: None,
        };
        let ground_points: Vec<GroundPoint> = self.targets.iter().map(ground_point).collect();
        let extent = Extent {
            start: self.imager.epoch,
            duration: self.imager.duration,
            one_access_a_pass: false,
            by_satellite: false,
        };
        accesses(std::slice::from_ref(&self.path), sensor, &ground_points, extent).points
    }

    /// Groups the windows into passes. A pass has at most one window of a target, so a second one starts the next pass.
    fn group(&self, windows: &[Windows], scan_speed: Option<f64>) -> Vec<Pass> {
        let of_targets =
            windows.iter().enumerate().flat_map(|(target, own)| own.iter().map(move |&window| (target, window)));
        let mut all: Vec<(usize, Window)> = of_targets.collect();
        all.sort_by(|(_, [a, _]), (_, [b, _])| a.total_cmp(b));

        let mut passes: Vec<Pass> = Vec::new();
        for (target, window @ [start, end]) in all {
            let looks = self.looks(target, window, scan_speed);
            match passes.last_mut() {
                Some(Pass { window: [_, last_end], looks: others })
                    if start < *last_end + PASS_GAP && others.iter().all(|look| look.target != target) =>
                {
                    *last_end = last_end.max(end);
                    others.extend(looks);
                }
                _ => passes.push(Pass { window, looks }),
            }
        }
        passes
    }

    /// Returns a target's looks within one window. A stereo pair's looks lie at least half the stereo angle either side
    /// of the line of sight at closest approach.
    fn looks(&self, index: usize, [start, end]: Window, scan_speed: Option<f64>) -> Vec<Look> {
        let Target { strip, priority, stereo, .. } = self.targets[index];
        let sight = |t: f64| strip::earth_fixed(&self.path, t) - strip::position(strip.up, strip.height);
        let nearest = golden_section(start, end, REFINEMENTS, |t| sight(t).norm()).round();
        let scan = strip.scan(&self.path, nearest, scan_speed);

        let half = 0.5 * scan.duration;
        let inset = if scan.duration <= BRIEF_SCAN { half } else { 0.0 };
        let look = |view: View, [first, last]: [f64; 2]| {
            let starts = [first.max(start + inset) - half, last.min(end - inset) - half];
            Look { target: index, view, priority, scan, starts }
        };
        let Some(angle) = stereo else { return vec![look(View::Single, [start, end])] };

        // If even the window's end is less than half the angle away, the look gets no start time.
        let is_far_off = |t: f64| sight(t).angle(&sight(nearest)) >= 0.5 * angle;
        let [fore_by, aft_from] = [start - 1.0, end + 1.0].map(|edge| bisect(edge, nearest, REFINEMENTS, is_far_off));
        vec![look(View::Fore, [start, fore_by]), look(View::Aft, [aft_from, end])]
    }
}
