//! The payload as a part of a mission: it gives the image's quality at the worst geometry and season.

mod warnings;

use super::{
    Payload, Report,
    camera::CameraReport,
    geometry::CircularOrbit,
    radar::RadarReport,
    scenario::{Camera, INCIDENCE_RANGE_DEG, Scenario},
    warnings::{ECLIPSED, SATURATION_KEY},
};
use crate::{
    astro::{earth::RADIUS, secular::MeanElements},
    format::{
        date,
        error::{Key, key},
        number::{decimals, quantity},
        warning::Warning,
    },
    model::{
        camera,
        case::{Case, Extent},
        first_satellite,
        imaged_area::ImagedArea,
        instrument::Instrument,
        lever::{
            Lever,
            Remedy::{Less, More},
        },
        limits::{LimitInput, LimitValues, Limits},
        metric::{Metric, MetricValue, Topic, Unit},
        mission::Mission,
        orbit::{MeanOrbit, Orbit},
        products::{Imagery, Product},
        sensor::Sensor,
        shape::{MAX_ALTITUDE_KM, MIN_ALTITUDE_KM},
    },
    study::{
        access::life::MONTH,
        edit::Edit,
        part::{MissionPart, SharedKey},
    },
};

/// The albedo of mixed land, which the ground has unless a user sets another.
const USUAL_ALBEDO: f64 = 0.2;
/// The incidence angle of a radar whose mission has no radar sensor to give it a range.
const USUAL_INCIDENCE_DEG: f64 = 35.0;
/// Below this eccentricity, the speed at perigee is within 0.05 % of a circular orbit's there.
const NEARLY_CIRCULAR: f64 = 0.001;

const GEOMETRY_KEYS: [&str; 4] = ["pixel_um", "focal_length_m", "pixels", "stages"];
#[rustfmt::skip]
const OPTICS_KEYS: [&str; 11] = [
    "aperture_m", "obscuration", "wavelength_nm", "bandwidth_nm", "transmission", "quantum_efficiency", "read_noise_e",
    "jitter_urad", "full_well_e", "bits", "compression",
];
#[rustfmt::skip]
const RADAR_KEYS: [&str; 11] = [
    "frequency_mhz", "bandwidth_mhz", "peak_power_w", "duty_cycle", "antenna_length_m", "antenna_height_m",
    "antenna_efficiency", "noise_figure_db", "losses_db", "bits", "compression",
];

const SYSTEM_MTF: Metric = Metric::at_least("system_mtf", "system MTF", Unit::Ratio, Topic::Imaging)
    .remedied_by(&[More(Lever::Aperture), Less(Lever::FocalLength)])
    .defined_as("at Nyquist, with the worst smear")
    .limited_by(&LimitInput {
        key: "system_mtf",
        values: LimitValues::Number { initial: 0.1, range: [0.001, 0.999] },
        switch: "Require a system MTF",
        label: "System MTF",
        help: "The minimum MTF at Nyquist of the optics, the detector, jitter and smear combined.",
        slider: Some([0.02, 0.5]),
    });

const SNR: Metric = Metric::at_least("snr", "SNR", Unit::Symbol(""), Topic::Imaging)
    .remedied_by(&[More(Lever::Aperture), More(Lever::TdiStages), Less(Lever::LocalTime), More(Lever::LocalTime)])
    .defined_as("at the nadir, under the lowest Sun")
    .limited_by(&LimitInput {
        key: "snr",
        values: LimitValues::Number { initial: 50.0, range: [0.1, 10_000.0] },
        switch: "Require an SNR",
        label: "SNR",
        help: "The minimum signal-to-noise ratio of the camera's image.",
        slider: Some([5.0, 500.0]),
    });

const NESZ: Metric = Metric::at_most("nesz", "NESZ", Unit::Decibel, Topic::Imaging)
    .remedied_by(&[More(Lever::PeakPower), Less(Lever::MaxIncidence), Less(Lever::Altitude)])
    .defined_as("at the centre of the farthest beam")
    .limited_by(&LimitInput {
        key: "nesz_db",
        values: LimitValues::Number { initial: -17.0, range: [-60.0, 20.0] },
        switch: "Require a NESZ",
        label: "NESZ",
        help: "The noise-equivalent sigma zero: the backscatter whose echo is as strong as the radar's noise.",
        slider: None,
    });

const RESOLUTION: Metric = Metric::at_most("resolution", "radar resolution", Unit::Metre, Topic::Imaging)
    .remedied_by(&[More(Lever::RadarBandwidth), Less(Lever::AntennaLength)])
    .defined_as("the coarser of range and azimuth")
    .limited_by(&LimitInput {
        key: "resolution_m",
        values: LimitValues::Number { initial: 5.0, range: [0.01, 1e5] },
        switch: "Require a radar resolution",
        label: "Radar resolution",
        help: "The coarsest resolution, in ground range or in azimuth, at any incidence.",
        slider: Some([0.3, 100.0]),
    });

const SWATH: Metric = Metric::at_least("swath", "swath of one image", Unit::Metre, Topic::Imaging).always_shown();
const DATA_RATE: Metric =
    Metric::at_most("data_rate", "data rate while imaging", Unit::Symbol("Mbit/s"), Topic::Imaging).always_shown();

impl MissionPart for Payload {
    const TITLE: &'static str = "Payload";
    const NEEDS: &'static str = "a payload, and a camera if that payload is optical";
    const USUAL_MS: u32 = 70;
    const METRICS: &'static [&'static Metric] = &[&SYSTEM_MTF, &SNR, &NESZ, &RESOLUTION, &SWATH, &DATA_RATE];
    const GIVES: &'static [Product] = &[Product::Imagery];
    const USES: &'static [Product] = &[Product::Smear];
    const USES_IMAGED_AREA: bool = true;
    /// The light and the smear follow from the mission, and its own tab chooses the kind of instrument.
    const HIDDEN_KEYS: &'static [&'static str] = &["radiance_w_m2_sr_um", "sun_elevation_deg", "smear_px", "radar"];

    fn scenario(mission: &Mission) -> Option<Scenario> {
        let orbit = mission.mean_elements(&mission.orbit());
        let given_km = first_satellite::movable(&mission.constellation).and_then(|orbit| orbit.altitude_km);
        let altitude_km = given_km.or(orbit.map(|orbit| decimals(orbit.altitude_km(), 1))).unwrap_or_default();
        let on_orbit = Scenario { altitude_km, ..Scenario::default() };

        Some(match (mission.payload?, &mission.sensor) {
            (Instrument::Camera(optics), sensor) => {
                let area = ImagedArea::of(mission);
                let in_first_month = |(orbit, start)| Some(area.sun_range_deg(&orbit, start, MONTH)?[0]);
                let sun_deg = orbit.zip(date::parse(&mission.start)).and_then(in_first_month);
                Scenario {
                    off_nadir_deg: Some(0.0),
                    max_off_nadir_deg: match sensor {
                        Some(Sensor::Optical { max_off_nadir_deg, .. }) => Some(*max_off_nadir_deg),
                        _ => None,
                    },
                    sun_elevation_deg: Some(sun_in_scenario(sun_deg, &area)),
                    albedo: Some(USUAL_ALBEDO),
                    camera: Some(Camera::new(mission.imaging.as_ref()?.camera, optics)),
                    ..on_orbit
                }
            }
            (Instrument::Radar(radar), Some(Sensor::Sar { min_incidence_deg, max_incidence_deg, .. })) => Scenario {
                incidence_deg: Some(within_range(0.5 * (min_incidence_deg + max_incidence_deg))),
                min_incidence_deg: Some(*min_incidence_deg),
                max_incidence_deg: Some(*max_incidence_deg),
                radar: Some(radar),
                ..on_orbit
            },
            (Instrument::Radar(radar), _) => {
                Scenario { incidence_deg: Some(USUAL_INCIDENCE_DEG), radar: Some(radar), ..on_orbit }
            }
        })
    }

    fn applies(mission: &Mission) -> bool {
        mission.has_payload()
    }

    fn can_judge(metric: &Metric, mission: &Mission) -> bool {
        let is_of_radar = [&NESZ, &RESOLUTION].contains(&metric);
        Self::applies(mission) && is_of_radar == matches!(mission.payload, Some(Instrument::Radar(_)))
    }

    /// An option of the other kind of instrument is dropped.
    fn with_options(usual: Scenario, options: &Edit<Scenario>) -> Scenario {
        let chosen =
            |part: fn(&Scenario) -> Option<f64>| part(&usual).map(|own| options.changed(part).flatten().unwrap_or(own));
        Scenario {
            off_nadir_deg: chosen(|scenario| scenario.off_nadir_deg),
            albedo: chosen(|scenario| scenario.albedo),
            incidence_deg: chosen(|scenario| scenario.incidence_deg),
            view: options.after.view,
            ..usual
        }
    }

    fn update_mission(mission: &mut Mission, edit: &Edit<Scenario>) {
        if let Some(altitude_km) = edit.changed(|scenario| scenario.altitude_km)
            && let Some(orbit) = first_satellite::movable(&mission.constellation)
        {
            mission.set_orbit(Orbit::Mean(MeanOrbit { altitude_km: Some(altitude_km), ..orbit }));
        }
        edit.update_optional(&mut mission.payload, |scenario| match scenario.camera {
            Some(camera) => Some(Instrument::Camera(camera.optics())),
            None => scenario.radar.map(Instrument::Radar),
        });
        if let Some((imaging, camera)) = mission.imaging.as_mut().zip(edit.after.camera) {
            imaging.camera = camera::Camera { line_rate: imaging.camera.line_rate, ..camera.geometry() };
        }

        match &mut mission.sensor {
            Some(Sensor::Optical { max_off_nadir_deg, .. }) => {
                edit.update_if_present(max_off_nadir_deg, |scenario| scenario.max_off_nadir_deg);
            }
            Some(Sensor::Sar { min_incidence_deg, max_incidence_deg, .. }) => {
                edit.update_if_present(min_incidence_deg, |scenario| scenario.min_incidence_deg);
                edit.update_if_present(max_incidence_deg, |scenario| scenario.max_incidence_deg);
            }
            _ => {}
        }
    }

    fn shared_keys(mission: &Mission) -> Vec<SharedKey> {
        let mut keys = vec![SharedKey { has_same_keys: false, ..SharedKey::new("constellation", "altitude_km") }];
        let mut share = |in_mission: &str, in_study: &str, names: &[&str]| {
            let shared =
                |name: &&str| SharedKey::new(format!("{in_mission}.{name}"), key(in_study).at(name).to_string());
            keys.extend(names.iter().map(shared));
        };

        if let Some(Instrument::Radar(_)) = mission.payload {
            share("payload", "radar", &RADAR_KEYS);
            if let Some(Sensor::Sar { .. }) = mission.sensor {
                share("sensor", "", &["min_incidence_deg", "max_incidence_deg"]);
            }
        } else {
            share("imaging.camera", "camera", &GEOMETRY_KEYS);
            share("payload", "camera", &OPTICS_KEYS);
            if let Some(Sensor::Optical { .. }) = mission.sensor {
                share("sensor", "", &["max_off_nadir_deg"]);
            }
        }
        keys
    }

    fn metric_values(&self, report: &Report, _: &Limits) -> Vec<MetricValue> {
        let (own, others, needed) = match report {
            Report::Camera(report) => (of_camera(&self.scenario, report), [&NESZ, &RESOLUTION], "radar"),
            Report::Radar(report) => (of_radar(&self.scenario, report), [&SYSTEM_MTF, &SNR], "camera"),
        };
        let Imagery { data_rate_bps, swath_km } = report.imagery();

        let mut values = Vec::from(own);
        values.extend(others.map(|metric| MetricValue::unjudged(metric, format!("The payload is not a {needed}."))));
        values.extend(swath_km.map(|km| MetricValue::new(&SWATH, 1e3 * km)));
        values.push(MetricValue::new(&DATA_RATE, 1e-6 * data_rate_bps));
        values
    }

    /// A camera's smear differs from one satellite to the next.
    fn extent(scenario: &Scenario) -> Extent {
        Extent::FleetEachMonth { and_each_satellite: scenario.camera.is_some() }
    }

    /// A radar is at its worst from the highest apogee. A camera is at its worst from the perigee of the plane that gives
    /// it the least signal, which goes as the sine of the Sun's elevation times the line time.
    fn move_to(scenario: &mut Scenario, case: &Case) {
        let in_km = |metres: f64| decimals(1e-3 * metres, 1).clamp(MIN_ALTITUDE_KM, MAX_ALTITUDE_KM);
        let planes = case.orbits.chunk_by(MeanElements::shares_plane_with).map(|in_plane| &in_plane[0]);

        let Some(area) = &case.imaged_area else { return };
        if scenario.radar.is_some() {
            let apogee = planes.map(|orbit| orbit.semi_major_axis * (1.0 + orbit.eccentricity)).fold(0.0, f64::max);
            scenario.altitude_km = in_km(apogee - area.least_ground_radius());
            scenario.incidence_deg = scenario.max_incidence_deg.map(within_range).or(scenario.incidence_deg);
            return;
        }

        let at_perigee = |orbit: &MeanElements, sun_deg: Option<f64>| {
            let altitude_km = in_km(orbit.semi_major_axis * (1.0 - orbit.eccentricity) - RADIUS);
            let speed = CircularOrbit::at_km(altitude_km).speed() * (1.0 + orbit.eccentricity).sqrt();
            Scenario {
                altitude_km,
                speed_km_s: (orbit.eccentricity > NEARLY_CIRCULAR).then(|| decimals(1e-3 * speed, 3)),
                sun_elevation_deg: Some(sun_in_scenario(sun_deg, area)),
                ..*scenario
            }
        };
        let relative_signal = |scenario: &Scenario| {
            let orbit = CircularOrbit::of(scenario);
            let sun_deg = scenario.sun_elevation_deg.unwrap_or_default();
            sun_deg.to_radians().sin() * orbit.altitude / orbit.ground_speed(orbit.at_off_nadir(0.0))
        };
        let if_lit = |orbit| {
            let [lowest_deg, _] = area.sun_range_deg(orbit, case.epoch, case.span.duration())?;
            Some(at_perigee(orbit, Some(lowest_deg)))
        };
        let worst = planes.filter_map(if_lit).min_by(|a, b| relative_signal(a).total_cmp(&relative_signal(b)));
        *scenario = worst.unwrap_or_else(|| at_perigee(&case.orbits[0], None));
    }

    /// The tab's own angle is no part of the verdict, which takes the worst of all angles.
    fn reduce_for_verdict(scenario: &mut Scenario) {
        scenario.off_nadir_deg = scenario.off_nadir_deg.map(|_| 0.0);
        scenario.view = Default::default();
    }

    fn derived_from(_: &Mission, path: &str) -> Option<Key> {
        matches!(path, "camera" | "radar").then(|| key("payload"))
    }

    fn passes_on(warning: &Warning) -> bool {
        warning.text != ECLIPSED && warning.key != SATURATION_KEY
    }

    fn mission_warnings(mission: &Mission) -> Vec<Warning> {
        warnings::all(mission)
    }
}

/// Returns the incidence angle nearest to a sensor's at which a radar can be analysed.
fn within_range(incidence_deg: f64) -> f64 {
    incidence_deg.clamp(INCIDENCE_RANGE_DEG[0], INCIDENCE_RANGE_DEG[1])
}

/// Returns a value that names the altitude from which it was found, which tells one shell of a fleet from another.
fn from_altitude(scenario: &Scenario, found: MetricValue) -> MetricValue {
    MetricValue { satellite: Some(format!("a satellite at {}", quantity(scenario.altitude_km, "km"))), ..found }
}

/// Returns the Sun's elevation for a scenario, rounded down. A month with no lit pass takes the lowest that the camera allows.
fn sun_in_scenario(lowest_deg: Option<f64>, area: &ImagedArea) -> f64 {
    let limit_deg = area.min_sun_elevation_deg;
    lowest_deg.map_or(limit_deg, |deg| decimals((10.0 * deg).floor() / 10.0, 1).max(limit_deg)).clamp(0.0, 90.0)
}

fn of_camera(scenario: &Scenario, report: &CameraReport) -> [MetricValue; 2] {
    let mtf = match scenario.smear_px {
        Some(_) => MetricValue::new(&SYSTEM_MTF, report.mtf.system),
        None => {
            let why = "The smear is unknown, since Agile imaging has planned no image.";
            MetricValue { is_idle: true, ..MetricValue::unjudged(&SYSTEM_MTF, why) }
        }
    };
    let in_the_dark = "The camera also images in the dark. Set the sensor's minimum Sun elevation above 0°.";
    let note = (report.signal_e == 0.0).then(|| in_the_dark.into());
    [mtf, from_altitude(scenario, MetricValue { note, ..MetricValue::new(&SNR, report.worst.snr) })]
}

fn of_radar(scenario: &Scenario, report: &RadarReport) -> [MetricValue; 2] {
    let resolution = match report.worst.no_prf_from_deg {
        Some(deg) => MetricValue::missing(
            &RESOLUTION,
            format!("No PRF works at an incidence of {} or more. Enlarge the antenna.", quantity(deg, "°")),
        ),
        None => MetricValue::new(&RESOLUTION, report.worst.resolution_m),
    };
    [from_altitude(scenario, MetricValue::new(&NESZ, report.worst.nesz_db)), resolution]
}
