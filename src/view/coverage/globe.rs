//! The scenes of the animated globe.

use super::maps::area_sample;
use crate::{
    astro::{earth::Place, time::DAY},
    chart::globe::{self, Animation, Contact, Moment, Scene, SceneRequest, Station, Step},
    model::{area::central, station::GroundStation},
    study::{
        access::{fleet, search::sun_over_earth},
        coverage::{
            Coverage,
            report::Report,
            snapshot::{MAX_FOOTPRINTS, position},
        },
    },
};

/// A step is about this share of the shortest revolution, in whole minutes.
const STEPS_IN_A_REVOLUTION: f64 = 100.0;
/// A scene holds about this many positions, and this many footprints, so that a worker makes it in some tens of milliseconds.
const POSITIONS: usize = 60_000;
const FOOTPRINTS: usize = 600;
/// The least and the most steps of a scene.
const STEPS: [usize; 2] = [8, 120];
/// The animation opens this long, s, before the area is first seen.
const LEAD: f64 = 300.0;
/// It opens no sooner than this, s, so that the satellites have trails.
const EARLIEST_OPENING: f64 = 3000.0;
/// It prefers a pass by day, when the sine of the Sun's elevation is above this, if one comes within that time, s.
const HIGH_SUN: f64 = 0.3;
const LATEST_SUNLIT_OPENING: f64 = 2.0 * DAY;

/// What the globe leaves out of a coverage scenario, because it only stands in for a part that a mission lacks.
#[derive(Clone, Copy, Default)]
pub struct StandIns {
    pub sensor: bool,
    pub area: bool,
}

pub fn animation(study: &Coverage, report: &Report) -> Animation {
    let constellation = &report.constellations[study.scenario.view.constellation as usize];
    let shown = &constellation.drawing;
    let middle = &study.targets[report.central].site;
    let passes = || shown.central_windows.iter().map(|[start, _]| start - LEAD).filter(|&t| t > EARLIEST_OPENING);
    let is_sunlit = |&t: &f64| sun_over_earth(study.start.after(t)).dot(&middle.place().up()) > HIGH_SUN;
    let first = passes().take_while(|&t| t < LATEST_SUNLIT_OPENING).find(is_sunlit).or(passes().next());

    let moment = study.longest_area_gap(constellation).map(|gap| Moment {
        time_s: gap.time_s,
        place: Some([middle.lon_deg, middle.lat_deg]),
        caption: format!("The longest gap: {}.", gap.clause),
    });
    Animation {
        duration_s: study.duration(),
        opening_s: first.unwrap_or(EARLIEST_OPENING).min(0.5 * study.duration()),
        moments: Vec::from_iter(moment.map(|moment| ("Show me the area's longest gap".into(), moment))),
    }
}

/// Returns the shown constellation's scene. The page's time is `offset` seconds ahead of the study's.
pub fn scene(study: &Coverage, request: SceneRequest, offset: f64, stand_ins: StandIns) -> Scene {
    let index = study.scenario.view.constellation as usize;
    let paths = fleet::paths(&study.fleets[index].members, study.start, study.duration());
    let has_footprints = paths.len() <= MAX_FOOTPRINTS && !stand_ins.sensor;

    let period = paths.iter().map(|path| path.period).fold(f64::MAX, f64::min);
    let step_s = 60.0 * (period / STEPS_IN_A_REVOLUTION / 60.0).round().clamp(1.0, 10.0);
    let count =
        (if has_footprints { FOOTPRINTS } else { POSITIONS } / paths.len().max(1)).clamp(STEPS[0], STEPS[1]) as u32;
    let earliest = (offset / step_s).ceil() as u32;
    let first_step = ((request.time_s / step_s) as u32)
        .saturating_sub(if request.is_jump { 2 * count / 3 } else { 0 })
        .max(earliest);
    let time = |step: u32| (f64::from(step) * step_s - offset).min(study.duration());

    let step = |t: f64| {
        let sun = sun_over_earth(study.start.after(t));
        let outline = |ring: Vec<Place>| globe::on_ground(ring.iter().step_by(2).map(|place| place.up()));
        let of_satellite =
            |(index, path)| study.footprint(path, t, sun).into_iter().map(move |ring| (index, outline(ring)));
        Step {
            sun: sun.into(),
            satellites: globe::in_space(paths.iter().map(|path| position(path, t))),
            footprints: paths.iter().enumerate().filter(|_| has_footprints).flat_map(of_satellite).collect(),
        }
    };

    let middle = &study.targets[central(&study.targets)].site;
    let first_station = study.stations.first().map(|station| station.ground_point.place).filter(|_| stand_ins.area);
    let station = |each: &GroundStation| Station {
        name: each.name.clone(),
        position: globe::on_ground([each.ground_point.place.up()]),
    };
    let contact = |(satellite, station, [from, to]): (usize, usize, [f64; 2])| Contact {
        satellite,
        station,
        from_s: from + offset,
        to_s: to + offset,
    };
    Scene {
        start: study.start.after(-offset).to_string(),
        step_s,
        first_step,
        steps: (first_step..=first_step + count).map(time).map(step).collect(),
        contacts: study
            .contacts_within(&paths, [time(first_step), time(first_step + count)])
            .into_iter()
            .map(contact)
            .collect(),
        stations: study.stations.iter().map(station).collect(),
        area: globe::on_ground(area_sample(study).filter(|_| !stand_ins.area).map(|target| target.site.place().up())),
        middle: first_station
            .map_or([middle.lon_deg, middle.lat_deg], |place| [place.lon.to_degrees(), place.lat.to_degrees()]),
        land: request.wants_land.then(globe::land),
        caption: caption(study, paths.len(), has_footprints),
    }
}

fn caption(study: &Coverage, satellites: usize, has_footprints: bool) -> String {
    let mut sentences = Vec::new();
    if has_footprints {
        sentences.push("Yellow ground has just been in view.");
    } else if satellites > MAX_FOOTPRINTS {
        sentences.push("There are too many satellites to draw their swaths.");
    }
    if !study.stations.is_empty() {
        sentences.push("A green line shows a contact with a ground station.");
    }
    sentences.join(" ")
}
