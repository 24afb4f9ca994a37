//! Agile imaging as a part of a mission: it gives the fleet's GSD, smear MTF and targets in a pass.

use super::{
    Agile, Report,
    places::{
        report::{ImageReport, Worst},
        request::{Places, default_stereo_deg},
    },
    scenario::{Mode, Scenario, View, polar},
};
use crate::{
    astro::{earth::Place, secular::MeanElements, time::DAY},
    atlas::{self, LonLat},
    format::{
        document::is_within,
        error::{Key, key},
        number::{counted, decimals, quantity, round_duration},
    },
    model::{
        area::Area,
        camera::{Camera, MAX_INCIDENCE_DEG},
        case::{Case, Extent},
        event::Event,
        lever::{
            Lever,
            Remedy::{Less, More},
        },
        limits::{Limit, LimitInput, LimitValues, Limits},
        metric::{Metric, MetricValue, Topic, Unit},
        mission::{Imaging, Mission},
        products::Product,
        sensor::Sensor,
        station::Station,
        target::Target,
    },
    study::{
        edit::Edit,
        part::{MissionPart, SharedKey},
    },
};

/// The stand-in targets, in degrees east and north of the area's middle: a zigzag with legs of about 170 km.
const STAND_IN_OFFSETS: [LonLat; 3] = [[0.5, 1.4], [-0.5, 0.0], [0.2, -1.4]];
/// The most points of an area of points that stand in as targets.
const MAX_POINTS_AS_TARGETS: usize = 20;

const GSD: Metric = Metric::at_most("gsd", "GSD", Unit::Metre, Topic::Imaging)
    .remedied_by(&[More(Lever::FocalLength), Less(Lever::Altitude), Less(Lever::MaxOffNadir)])
    .defined_as("of the worst image in the area")
    .always_shown()
    .limited_by(&LimitInput {
        key: "gsd_m",
        values: LimitValues::Number { initial: 2.0, range: [0.01, 1e5] },
        switch: "Require a GSD",
        label: "GSD",
        help: "The ground sample distance of the worst image.",
        slider: Some([0.2, 100.0]),
    });

const MTF_LIMIT: LimitInput = LimitInput {
    key: "mtf",
    values: LimitValues::Number { initial: 0.9, range: [0.01, 0.999] },
    switch: "Require a smear MTF",
    label: "Smear MTF",
    help: "The minimum MTF at Nyquist, counting image smear only.",
    slider: Some([0.3, 0.99]),
};
const MTF: Metric = Metric::at_least("mtf", "smear MTF", Unit::Ratio, Topic::Imaging)
    .remedied_by(&[Less(Lever::TdiStages), Less(Lever::MaxOffNadir)])
    .defined_as("of the worst image in a month")
    .limited_by(&MTF_LIMIT);

const SLEWS: Metric = Metric::at_least("slews", "slews", Unit::Count("targets"), Topic::Imaging)
    .remedied_by(&[More(Lever::WheelTorque), More(Lever::MaxOffNadir)])
    .defined_as("targets imaged in the best pass of a month")
    .of_the_best_satellite()
    .limited_by(&LimitInput {
        key: "targets_in_a_pass",
        values: LimitValues::Number { initial: 3.0, range: [1.0, 100.0] },
        switch: "Require slews",
        label: "Targets in one pass",
        help: "The minimum number of targets to image in the best pass.",
        slider: None,
    });

impl MissionPart for Agile {
    const TITLE: &'static str = "Agile imaging";
    const NEEDS: &'static str = "a camera, and targets or an area";
    const USUAL_MS: u32 = 60;
    const METRICS: &'static [&'static Metric] = &[&GSD, &MTF, &SLEWS];
    const GIVES: &'static [Product] = &[Product::Smear];

    fn scenario(mission: &Mission) -> Option<Scenario> {
        let imaging = mission.imaging.as_ref()?;
        let targets = imaging.targets.clone().or_else(|| mission.area.as_ref().map(stand_in_targets))?;
        let (max_off_nadir_deg, min_sun_elevation_deg) = match mission.sensor {
            Some(Sensor::Optical { max_off_nadir_deg, min_sun_elevation_deg }) => {
                (max_off_nadir_deg, min_sun_elevation_deg)
            }
            _ => (45.0, None),
        };
        let places =
            Places { targets, length_km: 20.0, min_sun_elevation_deg, stereo_deg: default_stereo_deg(), reserve: 0.1 };

        Some(Scenario {
            epoch: Some(mission.start.clone()),
            // Near a repeat cycle, one satellite takes weeks to come within reach of a place.
            days: Some(30.0),
            orbit: Some(mission.orbit()),
            name: mission.satellite_name(),
            altitude_km: None,
            inclination_deg: polar(),
            phase_deg: 0.0,
            earth_rotation: true,
            yaw_steering: true,
            scan_speed_km_s: None,
            inertia_kg_m2: imaging.inertia_kg_m2,
            wheels: imaging.wheels,
            max_torque_nm: imaging.max_torque_nm,
            max_momentum_nms: imaging.max_momentum_nms,
            max_off_nadir_deg: Some(max_off_nadir_deg),
            mode: Mode::Places(places),
            pitch: None,
            settling_s: 3.0,
            sizing_margin: 1.0,
            sizing_margins: None,
            camera: Some(Camera { min_mtf: mission.limits.value(&MTF_LIMIT), ..imaging.camera }),
            find_limits: false,
            view: View::default(),
        })
    }

    fn with_options(usual: Scenario, options: &Edit<Scenario>) -> Scenario {
        let mode = match (usual.mode, options.within(places)) {
            (Mode::Places(usual), Some(options)) => Mode::Places(Places {
                targets: usual.targets,
                min_sun_elevation_deg: options
                    .chosen_or(usual.min_sun_elevation_deg, |places| places.min_sun_elevation_deg),
                ..*options.after
            }),
            (mode, _) => mode,
        };

        let Scenario { epoch, orbit, inertia_kg_m2, wheels, max_torque_nm, max_momentum_nms, camera, .. } = usual;
        Scenario {
            epoch,
            orbit,
            inertia_kg_m2,
            wheels,
            max_torque_nm,
            max_momentum_nms,
            camera,
            mode,
            name: options.chosen_or(usual.name, |scenario| scenario.name.clone()),
            max_off_nadir_deg: options.chosen_or(usual.max_off_nadir_deg, |scenario| scenario.max_off_nadir_deg),
            ..options.after.clone()
        }
    }

    fn update_mission(mission: &mut Mission, edit: &Edit<Scenario>) {
        edit.update_if_present(&mut mission.start, |scenario| scenario.epoch.clone());
        edit.update_limit(&mut mission.limits, &MTF_LIMIT, |scenario| scenario.camera?.min_mtf.map(Limit::Number));
        if let Some(Some(orbit)) = edit.changed(|scenario| scenario.orbit.clone()) {
            mission.set_orbit(orbit);
        }
        if let Some(Sensor::Optical { max_off_nadir_deg, min_sun_elevation_deg }) = &mut mission.sensor {
            edit.update_if_present(max_off_nadir_deg, |scenario| scenario.max_off_nadir_deg);
            edit.update_optional(min_sun_elevation_deg, |scenario| match &scenario.mode {
                Mode::Places(places) => places.min_sun_elevation_deg,
                Mode::Area(area) => area.min_sun_elevation_deg,
                _ => None,
            });
        }
        mission.imaging = updated_imaging(mission.imaging.take(), edit);
    }

    fn shared_keys(mission: &Mission) -> Vec<SharedKey> {
        let mut keys = vec![
            SharedKey::first_orbit(),
            SharedKey::new("start", "epoch"),
            SharedKey::new("imaging.camera", "camera"),
            SharedKey::new("requirements.mtf", "camera.min_mtf"),
            SharedKey::new("imaging.inertia_kg_m2", "inertia_kg_m2"),
            SharedKey::new("imaging.wheels", "wheels"),
            SharedKey::new("imaging.max_torque_nm", "max_torque_nm"),
            SharedKey::new("imaging.max_momentum_nms", "max_momentum_nms"),
            SharedKey::new("imaging.targets", "mode.targets"),
        ];
        if matches!(mission.sensor, Some(Sensor::Optical { .. })) {
            keys.push(SharedKey::new("sensor.max_off_nadir_deg", "max_off_nadir_deg"));
            keys.push(SharedKey::new("sensor.min_sun_elevation_deg", "mode.min_sun_elevation_deg"));
        }
        keys
    }

    /// Only a plan of real places has these metrics.
    fn metric_values(&self, report: &Report, _: &Limits) -> Vec<MetricValue> {
        let Report::Places(report) = report else { return Vec::new() };
        if report.passes.is_empty() {
            let days = round_duration(self.scenario.days.unwrap_or_default() * DAY);
            let why = format!(
                "No target is in reach and in daylight in {days}. The targets may be in darkness, or a repeating ground track may miss them."
            );
            let nothing_to_judge =
                |metric: &&Metric| MetricValue { is_idle: true, ..MetricValue::unjudged(metric, &why) };
            return Self::METRICS.iter().map(nothing_to_judge).collect();
        }

        let worst = Worst::of(&report.passes);
        let most_taken = report.passes.iter().map(|pass| pass.taken_by_itself).max().unwrap_or(0);
        let targets = counted(report.targets.len(), "target", "targets");
        let together =
            (report.taken > most_taken).then(|| format!("All passes together image {} of {targets}.", report.taken));
        let cap = (most_taken == report.targets.len()).then(|| {
            format!("One pass images every target ({targets} in all). To test for more, add some under Targets.")
        });
        let why = if most_taken == 0 { "No target is imaged." } else { "The camera sees past the horizon." };

        let taking = |image: &ImageReport| {
            let place = Place::toward(self.campaign.as_ref()?.targets[image.target].strip.up);
            let clause =
                format!("the satellite images {}, {} off nadir", image.name, quantity(image.off_nadir_deg, "°"));
            Some(Event::new(image.start_s, place, clause))
        };
        let images = || report.passes.iter().flat_map(|pass| &pass.images);
        let first_image = |is_worst: &dyn Fn(&&ImageReport) -> bool| taking(images().find(is_worst)?);
        let best_pass = report.passes.iter().find(|pass| pass.taken_by_itself == most_taken);
        let best_pass = best_pass.and_then(|pass| taking(pass.images.first()?));
        vec![
            MetricValue::or_missing(&GSD, worst.gsd_m, why).at(first_image(&|image| image.gsd_m == worst.gsd_m)),
            MetricValue::or_missing(&MTF, worst.mtf, why).at(first_image(&|image| image.mtf == worst.mtf)),
            MetricValue { note: together, cap, event: best_pass, ..MetricValue::new(&SLEWS, most_taken as f64) },
        ]
    }

    /// A lower orbit needs quicker slews, so a satellite that decays is also judged in its last month.
    fn extent(_: &Scenario) -> Extent {
        Extent::EachSatelliteFirstAndLast
    }

    fn move_to(scenario: &mut Scenario, case: &Case) {
        scenario.epoch = Some(case.epoch.to_string());
        scenario.orbit = Some(case.orbit());
    }

    /// The planner images only some targets. Anywhere else in the area, an image may be taken at the off-nadir limit.
    fn closed_form(metric: &Metric, mission: &Mission, orbit: &MeanElements) -> Option<MetricValue> {
        let camera = mission.imaging.as_ref().filter(|_| *metric == GSD)?.camera;
        let Some(Sensor::Optical { max_off_nadir_deg, .. }) = mission.sensor else { return None };
        let [[_, south_deg], [_, north_deg]] = mission.area.as_ref()?.bounds()?;

        // The ground is lowest at the area's highest latitude, and the satellite is highest at its apogee.
        let ground_radius = Place::from_degrees(north_deg.max(-south_deg), 0.0).position().norm();
        let radius = orbit.semi_major_axis * (1.0 + orbit.eccentricity);
        let sin_at_limit = radius / ground_radius * max_off_nadir_deg.to_radians().sin();
        let sin_incidence = sin_at_limit.min(MAX_INCIDENCE_DEG.to_radians().sin());
        let cos_incidence = (1.0 - sin_incidence.powi(2)).sqrt();
        let slant_range =
            (radius.powi(2) - (ground_radius * sin_incidence).powi(2)).sqrt() - ground_radius * cos_incidence;

        let note = (sin_at_limit > sin_incidence).then(|| {
            format!(
                "The off-nadir limit reaches the horizon, so this is the GSD at an incidence of {MAX_INCIDENCE_DEG}°."
            )
        });
        Some(MetricValue { note, ..MetricValue::new(&GSD, slant_range * camera.ifov() / cos_incidence) })
    }

    fn reduce_for_verdict(scenario: &mut Scenario) {
        if let Some(camera) = &mut scenario.camera {
            camera.min_mtf = None;
        }
        scenario.view = View::default();
    }

    fn derived_from(mission: &Mission, path: &str) -> Option<Key> {
        (is_within(path, "mode.targets") && mission.area.is_some()).then(|| key("area"))
    }
}

fn places(scenario: &Scenario) -> Option<&Places> {
    match &scenario.mode {
        Mode::Places(places) => Some(places),
        _ => None,
    }
}

/// Returns a mission's imaging after an edit. A mission that had none gains it if the scenario has a camera.
fn updated_imaging(old: Option<Imaging>, edit: &Edit<Scenario>) -> Option<Imaging> {
    let Scenario { camera, inertia_kg_m2, wheels, max_torque_nm, .. } = *edit.after;
    let camera = camera.or(old.as_ref().map(|old| old.camera))?;
    let (mut max_momentum_nms, mut targets) = old.map_or((None, None), |old| (old.max_momentum_nms, old.targets));

    edit.update_optional(&mut max_momentum_nms, |scenario| scenario.max_momentum_nms);
    // The stand-in targets become the mission's own only when they are edited.
    edit.update_if_present(&mut targets, |scenario| Some(Some(places(scenario)?.targets.clone())));
    Some(Imaging {
        camera: Camera { min_mtf: None, ..camera },
        inertia_kg_m2,
        wheels,
        max_torque_nm,
        max_momentum_nms,
        targets,
    })
}

fn stand_in_targets(area: &Area) -> Vec<Target> {
    if let Area::Points { points } = area {
        let target = |point: &Station| Target {
            lat_deg: point.lat_deg,
            lon_deg: point.lon_deg,
            name: point.name.clone(),
            ..Target::default()
        };
        return points.iter().take(MAX_POINTS_AS_TARGETS).map(target).collect();
    }

    let Some([lon_deg, lat_deg]) = area.middle() else { return Vec::new() };
    let target = |([east, north], number): (LonLat, u32)| Target {
        lat_deg: decimals((lat_deg + north).clamp(-90.0, 90.0), 2),
        lon_deg: decimals(atlas::wrapped(lon_deg + east), 2),
        name: Some(format!("Stand-in {number}")),
        ..Target::default()
    };
    STAND_IN_OFFSETS.into_iter().zip(1..).map(target).collect()
}
