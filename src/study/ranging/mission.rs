//! Ranging as a part of a mission: it gives the contact time and the range error of a satellite of each shell.

use super::{
    Ranging, cost,
    report::{Analysis, Report},
    scenario::{Convention, Scenario, View, overhead},
    warnings::{LOSS_OF_LOCK_LAG, STATIONS_OWN_GT},
};
use crate::{
    astro::time::DAY,
    format::{error::Checked, number::quantity, warning::Warning},
    model::{
        case::{Case, Extent},
        event::Event,
        lever::{
            Lever,
            Remedy::{self, More},
        },
        limits::{Limit, LimitInput, LimitValues, Limits},
        metric::{Metric, MetricValue, Topic, Unit},
        mission::{Mission, Radio},
        products::Product,
        regime::Regime,
    },
    study::{
        edit::Edit,
        part::{MissionPart, SharedKey},
    },
};

const CONTACT: Metric = Metric::at_least("contact", "contact time", Unit::SecondPerDay, Topic::Communications)
    .remedied_by(&[Remedy::Station, More(Lever::Altitude)])
    .ranking_stations()
    .defined_as("per day, for one satellite")
    .limited_by(&LimitInput {
        key: "contact_s_day",
        values: LimitValues::Number { initial: 1800.0, range: [1.0, DAY] },
        switch: "Require a contact time",
        label: "Contact a day",
        help: "The minimum time per day that one satellite must be in view of a station.",
        slider: Some([1.0, 1440.0]),
    });

const RANGE_ERROR_LIMIT: LimitInput = LimitInput {
    key: "range_error_m",
    values: LimitValues::Number { initial: 10.0, range: [0.001, 1e6] },
    switch: "Require a range error",
    label: "Range error",
    help: "Bias plus one sigma of noise.",
    slider: Some([0.1, 100.0]),
};
const RANGE_ERROR: Metric = Metric::at_most("range_error", "range error", Unit::Metre, Topic::Navigation)
    .remedied_by(&[More(Lever::RangingEirp)])
    .defined_as("bias plus 1σ")
    .limited_by(&RANGE_ERROR_LIMIT);

impl MissionPart for Ranging {
    const TITLE: &'static str = "Ranging";
    const NEEDS: &'static str = "a station and a link";
    const USUAL_MS: u32 = 20;
    const METRICS: &'static [&'static Metric] = &[&CONTACT, &RANGE_ERROR];
    const GIVES: &'static [Product] = &[Product::RangeError];

    fn scenario(mission: &Mission) -> Option<Scenario> {
        let Radio { carrier_mhz, major_tone_hz, link } = mission.ranging_link()?;
        // In low orbit the range accelerates so fast that a narrower PLL loses lock.
        let bandwidths_hz = if mission.regime() == Regime::Low { [1.0, 2.0, 4.0, 10.0] } else { [0.1, 0.3, 1.0, 3.0] };

        Some(Scenario {
            altitude_km: None,
            speed_km_s: None,
            epoch: Some(mission.start.clone()),
            days: Some(7.0),
            orbit: Some(mission.orbit()),
            station: None,
            stations: Some(mission.stations.clone()),
            pass_number: None,
            min_elevation_deg: 0.0,
            max_elevation_deg: overhead(),
            carrier_mhz,
            turnaround: None,
            major_tone_hz,
            damping: 0.707,
            bandwidths_hz: bandwidths_hz.into(),
            link,
            link_range_km: None,
            convention: Convention::default(),
            requirement_m: mission.limits.value(&RANGE_ERROR_LIMIT),
            range_rate: None,
            ladder: None,
            simulation: None,
            view: View::default(),
        })
    }

    fn with_options(usual: Scenario, options: &Edit<Scenario>) -> Scenario {
        let Scenario { epoch, orbit, stations, carrier_mhz, major_tone_hz, link, requirement_m, bandwidths_hz, .. } =
            usual;
        let bandwidths_hz = options.chosen_or(bandwidths_hz, |scenario| scenario.bandwidths_hz.clone());
        Scenario {
            epoch,
            orbit,
            stations,
            carrier_mhz,
            major_tone_hz,
            link,
            requirement_m,
            bandwidths_hz,
            ..options.after.clone()
        }
    }

    fn update_mission(mission: &mut Mission, edit: &Edit<Scenario>) {
        edit.update_if_present(&mut mission.start, |scenario| scenario.epoch.clone());
        edit.update_if_present(&mut mission.stations, |scenario| scenario.stations.clone());
        edit.update(&mut mission.radio, |&Scenario { carrier_mhz, major_tone_hz, link, .. }| {
            Some(Radio { carrier_mhz, major_tone_hz, link })
        });
        edit.update_limit(&mut mission.limits, &RANGE_ERROR_LIMIT, |scenario| {
            scenario.requirement_m.map(Limit::Number)
        });
        if let Some(Some(orbit)) = edit.changed(|scenario| scenario.orbit.clone()) {
            mission.set_orbit(orbit);
        }
    }

    fn shared_keys(_: &Mission) -> Vec<SharedKey> {
        vec![
            SharedKey::first_orbit(),
            SharedKey::new("start", "epoch"),
            SharedKey::new("stations", "stations"),
            SharedKey::new("radio.carrier_mhz", "carrier_mhz"),
            SharedKey::new("radio.major_tone_hz", "major_tone_hz"),
            SharedKey::new("radio.link", "link"),
            SharedKey::new("requirements.range_error_m", "requirement_m"),
        ]
    }

    fn metric_values(&self, report: &Report, _: &Limits) -> Vec<MetricValue> {
        let contact_s_day = report.contacts.as_ref().map(|contacts| contacts.network.contact_s_day);
        vec![
            MetricValue::or_missing(&CONTACT, contact_s_day, "There is no pass."),
            range_error(report).at(self.worst_error(report)),
        ]
    }

    fn extent(_: &Scenario) -> Extent {
        Extent::EachShellEachMonth
    }

    fn move_to(scenario: &mut Scenario, case: &Case) {
        scenario.epoch = Some(case.epoch.to_string());
        scenario.orbit = Some(case.orbit());
    }

    fn reduce_for_verdict(scenario: &mut Scenario) {
        scenario.requirement_m = None;
        scenario.simulation = None;
        scenario.pass_number = None;
        scenario.view = View::default();
    }

    /// In a mission, a station's own G/T is meant for the downlink.
    fn passes_on(warning: &Warning) -> bool {
        warning.text != STATIONS_OWN_GT
    }

    /// A single station may stand at a key of its own, but a mission's stations are always a list.
    fn normalise(scenario: &mut Scenario) {
        if let Some(station) = scenario.station.take() {
            scenario.stations = Some(vec![station]);
        }
    }

    /// Ranging does all of its work as it validates, so the estimate is taken from the scenario alone.
    fn seconds(scenario: Scenario) -> Checked<f64> {
        Ok(cost::before_search(&scenario))
    }
}

/// Returns the range error of the best PLL. The linear theory that gives it holds only while that PLL is in lock.
fn range_error(report: &Report) -> MetricValue {
    /// Below this loop SNR, dB, the noise alone moves the phase by more than a radian, so the PLL cannot lock.
    const MIN_LOCK_SNR_DB: f64 = 0.0;

    let Some(pll) = report.analysis().map(Analysis::best_pll) else {
        return MetricValue::missing(&RANGE_ERROR, "There is no pass.");
    };
    let snr = quantity(pll.min_loop_snr_db, "dB");
    if pll.min_loop_snr_db < MIN_LOCK_SNR_DB {
        MetricValue::missing(
            &RANGE_ERROR,
            format!("The PLL cannot lock: its loop SNR falls to {snr}. Raise the link's power."),
        )
    } else if pll.max_bias_deg.to_radians() >= LOSS_OF_LOCK_LAG {
        MetricValue::missing(
            &RANGE_ERROR,
            "The PLL cannot follow the satellite, and loses lock. Increase its bandwidth in the Ranging study.",
        )
    } else if !pll.linear {
        let note =
            format!("The PLL is outside its linear range, at a loop SNR of {snr}, so the true error is greater.");
        MetricValue { is_lower_bound: true, note: Some(note), ..MetricValue::new(&RANGE_ERROR, pll.max_error_m) }
    } else {
        MetricValue::new(&RANGE_ERROR, pll.max_error_m)
    }
}

impl Ranging {
    /// Returns the moment of the best PLL's greatest error, in the real pass that has it.
    fn worst_error(&self, report: &Report) -> Option<Event> {
        let model = self.model.as_ref()?;
        let bandwidth_hz = report.analysis()?.best_pll().bandwidth_hz;
        let passes = report.passes.as_ref()?.iter().zip(&model.passes);
        let (pass, sampled) = passes.max_by(|(a, _), (b, _)| a.max_error_m.total_cmp(&b.max_error_m))?;

        let error = |state| model.tracking.error(bandwidth_hz, state).total();
        let state = sampled.states.iter().max_by(|a, b| error(a).total_cmp(&error(b)))?;
        let station = &self.geometry.as_ref()?.stations[pass.outline.station];
        Some(Event::seen_from(station, state.t, state.elevation.to_degrees(), 1e-3 * state.range))
    }
}
