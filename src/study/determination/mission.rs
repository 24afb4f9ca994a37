//! Determination as a part of a mission: it gives each shell's orbit knowledge and prediction.

use super::{
    Determination,
    media::Media,
    report::Report,
    scenario::{Scenario, View, half_an_hour},
    source::{Parameter, Source, Treatment},
    tracker::{GpsNoise, StationNoise, Tracker},
};
use crate::{
    InputError,
    astro::forces::SpaceWeather,
    format::{
        document,
        error::{Key, Problem, key},
    },
    model::{
        case::{Case, Extent},
        forces::{FLUX_RANGE, Forces},
        lever::{
            Lever,
            Remedy::{self, More},
        },
        limits::{LimitInput, LimitValues, Limits},
        metric::{Metric, MetricValue, Topic, Unit},
        mission::Mission,
        products::Product,
        regime::Regime,
        spacecraft::Spacecraft,
        station::Station,
    },
    study::{
        edit::Edit,
        part::{MissionPart, SharedKey},
    },
};

/// The key of a station's range noise, within its tracker.
const RANGE_NOISE: &str = "noise.range_m";
/// Stands for the range noise until ranging has given its error.
const UNKNOWN_RANGE_NOISE_M: f64 = 1.0;
/// Stands for a spacecraft that the mission lacks, so that the options still follow the stations meanwhile.
const STAND_IN_SPACECRAFT: Spacecraft = Spacecraft { mass_kg: 100.0, area_m2: 1.0, cr: 1.3, cd: 2.2 };

const KNOWLEDGE: Metric = Metric::at_most("knowledge", "orbit knowledge", Unit::Metre, Topic::Navigation)
    .remedied_by(&[Remedy::Gps, Remedy::Station, More(Lever::Altitude)])
    .defined_as("1σ, RMS while tracked")
    .limited_by(&LimitInput {
        key: "knowledge_m",
        values: LimitValues::Number { initial: 20.0, range: [0.001, 1e6] },
        switch: "Require orbit knowledge",
        label: "Orbit knowledge",
        help: "The 1σ position error, as the RMS over the tracking arc.",
        slider: Some([1.0, 10_000.0]),
    });

const PREDICTION: Metric = Metric::at_most("prediction", "orbit prediction", Unit::Metre, Topic::Navigation)
    .remedied_by(&[Remedy::Gps, More(Lever::Altitude), Remedy::Station])
    .defined_as("1σ, at its worst")
    .limited_by(&LimitInput {
        key: "prediction_m",
        values: LimitValues::Number { initial: 1000.0, range: [0.001, 1e7] },
        switch: "Require a prediction",
        label: "Orbit prediction",
        help: "The largest 1σ position error during the prediction.",
        slider: Some([10.0, 100_000.0]),
    });

impl MissionPart for Determination {
    const TITLE: &'static str = "Determination";
    const NEEDS: &'static str = "a spacecraft, and GPS or a link";
    const USUAL_MS: u32 = 100;
    const METRICS: &'static [&'static Metric] = &[&KNOWLEDGE, &PREDICTION];
    const USES: &'static [Product] = &[Product::RangeError];
    const HIDDEN_KEYS: &'static [&'static str] = &[RANGE_NOISE];

    fn scenario(mission: &Mission) -> Option<Scenario> {
        let is_low = mission.regime() == Regime::Low;
        let mut media = Media::default();
        if let Some(radio) = mission.ranging_link() {
            media.frequency_mhz = radio.carrier_mhz;
        }

        Some(Scenario {
            epoch: mission.start.clone(),
            name: String::new(),
            arc_days: if is_low { 1.0 } else { 2.0 },
            prediction_days: 1.0,
            orbit: mission.orbit(),
            forces: Forces::usual(is_low),
            spacecraft: mission.spacecraft.unwrap_or(STAND_IN_SPACECRAFT),
            tracking: usual_tracking(mission, is_low),
            parameters: usual_parameters(mission, is_low),
            gps_correlation_s: half_an_hour(),
            prior: None,
            media,
            cases: Vec::new(),
            focus: 0,
            fluxes: Vec::new(),
            launch_hours: None,
            monte_carlo: None,
            view: View::default(),
        })
    }

    fn applies(mission: &Mission) -> bool {
        mission.spacecraft.is_some() && (mission.gps || mission.ranging_link().is_some())
    }

    fn with_options(usual: Scenario, options: &Edit<Scenario>) -> Scenario {
        let Scenario { epoch, orbit, spacecraft, .. } = usual;
        let drag = options.chosen_or(usual.forces.drag, |scenario| scenario.forces.drag);
        let frequency_mhz = options.chosen_or(usual.media.frequency_mhz, |scenario| scenario.media.frequency_mhz);
        let before = options.before.unwrap_or(options.after);

        Scenario {
            epoch,
            orbit,
            spacecraft,
            arc_days: options.chosen_or(usual.arc_days, |scenario| scenario.arc_days),
            forces: Forces { drag, ..options.after.forces },
            tracking: tracking_with_options(usual.tracking, &before.tracking, &options.after.tracking),
            parameters: parameters_with_options(usual.parameters, &before.parameters, &options.after.parameters),
            media: Media { frequency_mhz, ..options.after.media },
            ..options.after.clone()
        }
    }

    fn update_mission(mission: &mut Mission, edit: &Edit<Scenario>) {
        edit.update(&mut mission.start, |scenario| scenario.epoch.clone());
        edit.update(&mut mission.spacecraft, |scenario| Some(scenario.spacecraft));
        if let Some(orbit) = edit.changed(|scenario| scenario.orbit.clone()) {
            mission.set_orbit(orbit);
        }

        let Some(radio) = mission.radio.as_mut().filter(|_| !mission.stations.is_empty()) else { return };
        edit.update(&mut radio.carrier_mhz, |scenario| scenario.media.frequency_mhz);
        for (index, station) in mission.stations.iter_mut().enumerate() {
            if let Some(edit) = edit.within(|scenario| scenario.tracking.get(index)?.station()) {
                update_station(station, &edit);
            }
        }
    }

    fn shared_keys(mission: &Mission) -> Vec<SharedKey> {
        let mut keys = vec![
            SharedKey::first_orbit(),
            SharedKey::new("start", "epoch"),
            SharedKey::new("spacecraft", "spacecraft"),
        ];
        if mission.ranging_link().is_some() {
            keys.push(SharedKey::new("radio.carrier_mhz", "media.frequency_mhz"));
        }
        for index in 0..ranging_stations(mission).len() {
            for name in ["name", "lat_deg", "lon_deg", "height_m", "min_elevation_deg", "horizon"] {
                keys.push(SharedKey::new(format!("stations[{index}].{name}"), format!("tracking[{index}].{name}")));
            }
        }
        keys
    }

    /// The values are those of the first case.
    fn metric_values(&self, report: &Report, _: &Limits) -> Vec<MetricValue> {
        let position = report.first.total.position_m;
        vec![
            MetricValue::new(&KNOWLEDGE, position.arc_rms),
            MetricValue::or_missing(&PREDICTION, position.prediction_max, "The study has no prediction."),
        ]
    }

    /// Drag is what changes the errors over the years, and it is greatest where the orbit is lowest and the Sun most active.
    fn extent(scenario: &Scenario) -> Extent {
        if scenario.forces.drag.is_some() { Extent::EachShellAtGreatestDrag } else { Extent::EachShellOnce }
    }

    /// Space weather that the user has set in the study's tab stays.
    fn move_to(scenario: &mut Scenario, case: &Case) {
        scenario.epoch = case.epoch.to_string();
        scenario.orbit = case.orbit();
        if scenario.forces.drag == Forces::usual(true).drag {
            let SpaceWeather { f107, f107_mean, ap } = case.weather;
            let [f107, f107_mean] = [f107, f107_mean].map(|flux| flux.round().clamp(FLUX_RANGE[0], FLUX_RANGE[1]));
            scenario.forces.drag = Some(SpaceWeather { f107, f107_mean, ap: ap.round() });
        }
    }

    fn reduce_for_verdict(scenario: &mut Scenario) {
        scenario.cases.clear();
        scenario.focus = 0;
        scenario.fluxes.clear();
        scenario.launch_hours = None;
        scenario.monte_carlo = None;
        scenario.view = View::default();
    }

    fn derived_from(mission: &Mission, path: &str) -> Option<Key> {
        if !document::is_within(path, "tracking") {
            return None;
        }

        // The stations are the first trackers, and the GPS receiver is the last.
        let stations = ranging_stations(mission).len();
        Some(match document::steps(path).nth(1).and_then(|index| index.parse::<usize>().ok()) {
            _ if path.ends_with(RANGE_NOISE) => key("radio"),
            Some(index) if index < stations => key("stations").item(index),
            None if stations > 0 => key("stations"),
            _ => key("gps"),
        })
    }

    /// The study refuses an orbit that re-enters within its arc, and advises a shorter arc. That would not help a
    /// mission, and one with propulsion does not decay at all.
    fn reworded_error(mission: &Mission, error: &InputError) -> Option<InputError> {
        let ("orbit", Problem::Advised { fact, .. }) = (error.path(), error.problem()) else { return None };
        let fact = match mission.propulsion {
            Some(_) => format!(
                "is too low for Determination, which leaves out the thrust that holds the orbit: without it, the satellite {fact}"
            ),
            None => fact.clone(),
        };
        Some(key("constellation").error(Problem::Advised { fact, advice: "raise the orbit".into() }))
    }
}

/// Returns the stations that track the satellite. A mission with no ranging link has none.
fn ranging_stations(mission: &Mission) -> &[Station] {
    if mission.radio.is_some() { &mission.stations } else { &[] }
}

fn usual_tracking(mission: &Mission, is_low: bool) -> Vec<Tracker> {
    let noise = StationNoise {
        range_m: Some(UNKNOWN_RANGE_NOISE_M),
        range_rate_m_s: None,
        azimuth_arcsec: Some(36.0),
        elevation_arcsec: Some(36.0),
    };
    let interval_s = if is_low { 30.0 } else { 1800.0 };
    let of_station = |site: &Station| Tracker::Station { site: site.clone(), interval_s, noise };

    let gps = Tracker::Gps { interval_s: 60.0, noise: GpsNoise { position_m: Some(10.0), velocity_m_s: Some(0.1) } };
    ranging_stations(mission).iter().map(of_station).chain(mission.gps.then_some(gps)).collect()
}

fn usual_parameters(mission: &Mission, is_low: bool) -> Vec<Parameter> {
    let solved = |source, sigma| Parameter { source, treatment: Treatment::Solve, sigma: Some(sigma) };
    let considered = |source, sigma| Parameter { source, treatment: Treatment::Consider, sigma: Some(sigma) };

    let mut parameters = if is_low {
        vec![
            solved(Source::Drag, 0.5),
            considered(Source::Radiation, 0.2),
            considered(Source::Acceleration, 1e-8),
            considered(Source::PredictedFlux, 0.1),
        ]
    } else {
        vec![solved(Source::Radiation, 0.1)]
    };
    if mission.ranging_link().is_some() {
        parameters.extend([
            // GPS calibrates a station's range.
            if mission.gps { solved(Source::RangeBiasM, 10.0) } else { considered(Source::RangeBiasM, 10.0) },
            considered(Source::AzimuthBiasDeg, 0.005),
            considered(Source::ElevationBiasDeg, 0.005),
            considered(Source::Troposphere, 0.2),
            considered(Source::Ionosphere, 0.5),
        ]);
    }
    if mission.gps {
        parameters.push(considered(Source::GpsErrorM, 5.0));
    }
    parameters
}

/// Copies each value of a tracker's site that an edit has changed to the mission's station.
fn update_station(station: &mut Station, edit: &Edit<Station>) {
    let Station { lat_deg, lon_deg, name, height_m, min_elevation_deg, horizon, .. } = station;
    edit.update(lat_deg, |site| site.lat_deg);
    edit.update(lon_deg, |site| site.lon_deg);
    edit.update(name, |site| site.name.clone().filter(|name| !name.is_empty()));
    edit.update_if_present(height_m, |site| Some(Some(site.height_m.unwrap_or(0.0))));
    edit.update_if_present(min_elevation_deg, |site| Some(Some(site.min_elevation_deg.unwrap_or(0.0))));
    edit.update(horizon, |site| site.horizon.clone());
}

/// Returns a changed mission's trackers, each with the sampling interval and the noises that were chosen for it.
fn tracking_with_options(usual: Vec<Tracker>, before: &[Tracker], chosen: &[Tracker]) -> Vec<Tracker> {
    let is_same_list = before.len() == chosen.len() && before.iter().zip(chosen).all(|(a, b)| a.is_gps() == b.is_gps());
    if !is_same_list {
        // While the mission has no station that tracks, the user may keep a list of their own.
        return if usual.iter().all(Tracker::is_gps) { chosen.to_vec() } else { usual };
    }

    let with_options = |(index, tracker): (usize, &Tracker)| match earlier_index(index, &usual, before) {
        Some(earlier) => tracker_with_options(tracker.clone(), &before[earlier], &chosen[earlier]),
        None => tracker.clone(),
    };
    usual.iter().enumerate().map(with_options).collect()
}

/// Returns where the tracker at `index` stood before the mission changed. A station is known by its place, or else by
/// its name. If it has taken the place of another in the list, it takes that one's options.
fn earlier_index(index: usize, now: &[Tracker], before: &[Tracker]) -> Option<usize> {
    let Some(site) = now[index].station() else { return before.iter().position(Tracker::is_gps) };
    let sites_before: Vec<&Station> = before.iter().filter_map(Tracker::station).collect();
    let has_as_many = sites_before.len() == now.iter().filter_map(Tracker::station).count();

    // Of two stations that are alike, each is matched with the one at its own index.
    let find = |is_same: &dyn Fn(&Station) -> bool| {
        [index]
            .into_iter()
            .chain(0..sites_before.len())
            .find(|&other| sites_before.get(other).is_some_and(|other| is_same(other)))
    };
    find(&|other| other.lat_deg == site.lat_deg && other.lon_deg == site.lon_deg)
        .or_else(|| find(&|other| other.name.is_some() && other.name == site.name))
        .or(has_as_many.then_some(index))
}

fn tracker_with_options(usual: Tracker, before: &Tracker, chosen: &Tracker) -> Tracker {
    let interval_s = Edit::new(before, chosen).chosen_or(usual.interval(), Tracker::interval);
    match (usual, chosen) {
        (Tracker::Station { site, .. }, &Tracker::Station { noise, .. }) => {
            Tracker::Station { site, interval_s, noise }
        }
        (Tracker::Gps { .. }, &Tracker::Gps { noise, .. }) => Tracker::Gps { interval_s, noise },
        (usual, _) => usual,
    }
}

/// Returns a changed mission's parameters, each with the treatment and the sigma that were chosen for its source.
fn parameters_with_options(usual: Vec<Parameter>, before: &[Parameter], chosen: &[Parameter]) -> Vec<Parameter> {
    if usual == before {
        return chosen.to_vec();
    }

    let find = |list: &[Parameter], source: Source| list.iter().copied().find(|parameter| parameter.source == source);
    let with_options = |usual: &Parameter| match (find(before, usual.source), find(chosen, usual.source)) {
        (Some(before), Some(chosen)) => {
            let options = Edit::new(&before, &chosen);
            Some(Parameter {
                source: usual.source,
                treatment: options.chosen_or(usual.treatment, |parameter| parameter.treatment),
                sigma: options.chosen_or(usual.sigma, |parameter| parameter.sigma),
            })
        }
        (Some(_), None) => None,
        (None, chosen) => chosen.or(Some(*usual)),
    };
    let is_added = |parameter: &&Parameter| find(before, parameter.source).or(find(&usual, parameter.source)).is_none();
    usual.iter().filter_map(with_options).chain(chosen.iter().filter(is_added).copied()).collect()
}
