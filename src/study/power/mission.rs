//! Power as a part of a mission: it gives the power margin and the depth of discharge of each orbit plane in each month.

mod warnings;

use super::{
    Power,
    report::Report,
    scenario::{DEPTH_RANGE, MARGIN_RANGE, Scenario},
    sunlight::SOLAR_CONSTANT,
};
use crate::{
    astro::time::{DAY, YEAR},
    format::{
        number::{decimals, duration, quantity},
        warning::Warning,
    },
    model::{
        case::{Case, Extent},
        lever::{
            Lever,
            Remedy::{Less, More},
        },
        limits::{Limit, LimitInput, LimitValues, Limits},
        metric::{Metric, MetricValue, Topic, Unit},
        mission::Mission,
        power_system::PowerSystem,
    },
    study::{
        access::life::MONTH,
        edit::Edit,
        part::{MissionPart, SharedKey},
    },
};

/// A month's case runs on into the next for this many days, so that no revolution is lost between the two.
const OVERLAP_DAYS: f64 = 1.0;
/// A shortage of power is blamed on the panels' orientation if the worst day's mean power is under this share of what they
/// would give facing the Sun.
const EDGE_ON_SHARE: f64 = 0.08;
#[rustfmt::skip]
const SYSTEM_KEYS: [&str; 8] = [
    "attitude", "panels", "efficiency", "degradation_year", "load_w", "imaging_load_w", "contact_load_w", "battery",
];

const MARGIN_LIMIT: LimitInput = LimitInput {
    key: "power_margin",
    values: LimitValues::Number { initial: 0.1, range: MARGIN_RANGE },
    switch: "Require a power margin",
    label: "Power margin",
    help: "The minimum percentage by which the solar array must exceed the size that just supplies the loads on the worst day.",
    slider: Some([1.0, 100.0]),
};
const MARGIN: Metric = Metric::at_least("power_margin", "power margin", Unit::Share, Topic::Power)
    .remedied_by(&[More(Lever::ArrayArea), Less(Lever::BaseLoad), Less(Lever::ImagingTime)])
    .defined_as("on the worst day, as the cells age")
    .always_shown()
    .limited_by(&MARGIN_LIMIT);

const DEPTH_LIMIT: LimitInput = LimitInput {
    key: "depth_of_discharge",
    values: LimitValues::Number { initial: 0.3, range: DEPTH_RANGE },
    switch: "Require a depth of discharge",
    label: "Depth of discharge",
    help: "The maximum share of the battery's capacity that may be used. About 30 % is usual in low orbit, and 70 % in GEO.",
    slider: Some([5.0, 100.0]),
};
const DEPTH: Metric = Metric::at_most("depth_of_discharge", "depth of discharge", Unit::Share, Topic::Power)
    .remedied_by(&[More(Lever::Battery), More(Lever::ArrayArea), Less(Lever::BaseLoad)])
    .defined_as("of the battery, at its deepest")
    .always_shown()
    .limited_by(&DEPTH_LIMIT);

impl MissionPart for Power {
    const TITLE: &'static str = "Power";
    const NEEDS: &'static str = "a power system";
    const USUAL_MS: u32 = 30;
    const METRICS: &'static [&'static Metric] = &[&MARGIN, &DEPTH];
    /// The verdict takes every age in turn.
    const HIDDEN_KEYS: &'static [&'static str] = &["age_years"];

    fn scenario(mission: &Mission) -> Option<Scenario> {
        let PowerSystem {
            attitude,
            panels,
            efficiency,
            degradation_year,
            load_w,
            imaging_load_w,
            contact_load_w,
            battery,
        } = mission.power.clone()?;

        Some(Scenario {
            epoch: mission.start.clone(),
            days: 365.0,
            orbit: mission.orbit(),
            attitude,
            panels,
            efficiency,
            degradation_year,
            age_years: 0.0,
            load_w,
            imaging_load_w,
            imaging_s_orbit: mission.imaging_s_orbit.unwrap_or(0.0),
            images_at_night: mission.has_radar(),
            contact_load_w,
            stations: mission.stations.clone(),
            battery,
            required_margin: mission.limits.value(&MARGIN_LIMIT),
            allowed_depth_of_discharge: mission.limits.value(&DEPTH_LIMIT),
        })
    }

    fn applies(mission: &Mission) -> bool {
        mission.power.is_some()
    }

    fn with_options(usual: Scenario, options: &Edit<Scenario>) -> Scenario {
        let images_at_night = options.chosen_or(usual.images_at_night, |scenario| scenario.images_at_night);
        Scenario { days: options.after.days, images_at_night, ..usual }
    }

    fn update_mission(mission: &mut Mission, edit: &Edit<Scenario>) {
        edit.update(&mut mission.start, |scenario| scenario.epoch.clone());
        edit.update(&mut mission.power, |scenario| Some(scenario.system()));
        edit.update(&mut mission.imaging_s_orbit, |scenario| Some(scenario.imaging_s_orbit));
        edit.update_limit(&mut mission.limits, &MARGIN_LIMIT, |scenario| scenario.required_margin.map(Limit::Number));
        edit.update_limit(&mut mission.limits, &DEPTH_LIMIT, |scenario| {
            scenario.allowed_depth_of_discharge.map(Limit::Number)
        });

        // A scenario that was made apart from the mission often has no station, and then leaves the mission's alone.
        let stations = edit.changed(|scenario| scenario.stations.clone());
        if let Some(stations) = stations.filter(|stations| edit.before.is_some() || !stations.is_empty()) {
            mission.stations = stations;
        }
        if let Some(orbit) = edit.changed(|scenario| scenario.orbit.clone()) {
            mission.set_orbit(orbit);
        }
    }

    fn shared_keys(_: &Mission) -> Vec<SharedKey> {
        let mut keys = vec![
            SharedKey::first_orbit(),
            SharedKey::new("start", "epoch"),
            SharedKey::new("stations", "stations"),
            SharedKey::new("imaging_s_orbit", "imaging_s_orbit"),
            SharedKey::new("requirements.power_margin", "required_margin"),
            SharedKey::new("requirements.depth_of_discharge", "allowed_depth_of_discharge"),
        ];
        keys.extend(SYSTEM_KEYS.map(|name| SharedKey::new(format!("power.{name}"), name)));
        keys
    }

    fn metric_values(&self, report: &Report, _: &Limits) -> Vec<MetricValue> {
        let worst_day = report.days.iter().find(|day| day.margin == report.margin);
        let shortage = report.needed_array_m2.filter(|_| report.margin < 0.0).map(|area_m2| {
            let [needed, own] = [area_m2, report.array_m2].map(|area_m2| quantity(area_m2, "m²"));
            let edge_on = worst_day.filter(|day| day.mean_generated_w < EDGE_ON_SHARE * report.array_m2 * self.scenario.efficiency * SOLAR_CONSTANT).map(|day| {
                let beta = quantity(day.beta_deg.abs(), "°");
                format!(" The Sun is then {beta} from the orbit's plane, and the panels are nearly edge-on to it. Mount them another way, in the Power tab.")
            });
            format!("The loads alone need {needed} of solar cells, but the satellite has {own}.{}", edge_on.unwrap_or_default())
        });
        // An empty battery misses even a limit of 100 %.
        let depth = match report.first_empty_s {
            Some(_) => MetricValue::missing(&DEPTH, "The battery runs empty."),
            // Each month starts full, which holds only if the month before has put back all that it drew.
            None if report.margin < 0.0 => MetricValue {
                is_lower_bound: true,
                note: Some(
                    "On some days the battery loses more charge than it regains, so it runs lower from month to month."
                        .into(),
                ),
                ..MetricValue::new(&DEPTH, report.max_depth_of_discharge)
            },
            None => MetricValue::new(&DEPTH, report.max_depth_of_discharge),
        };
        let state = if report.first_empty_s.is_some() { "runs empty" } else { "is at its lowest" };
        let deepest = self.flight.event(report.deepest_s, format!("the battery {state}, over the marked place"));
        let worst_day = worst_day.map(|day| {
            let eclipses = match day.max_eclipse_s {
                0.0 => "no eclipse".into(),
                seconds => format!("eclipses of up to {}", duration(seconds)),
            };
            self.flight.event(day.from_s, format!("the day with the least power to spare begins now, with {eclipses}"))
        });
        vec![
            MetricValue { note: shortage, event: worst_day, ..MetricValue::new(&MARGIN, report.margin) },
            depth.at((report.max_depth_of_discharge > 0.0).then_some(deepest)),
        ]
    }

    fn extent(_: &Scenario) -> Extent {
        Extent::EachPlaneEachMonth
    }

    fn move_to(scenario: &mut Scenario, case: &Case) {
        scenario.epoch = case.epoch.to_string();
        scenario.days = decimals(case.span.duration() / DAY, 2) + OVERLAP_DAYS;
        scenario.orbit = case.orbit();
        scenario.age_years = decimals(case.span.from / YEAR, 3);
    }

    /// The verdict's first case is the first month, whatever interval the tab shows.
    fn reduce_for_verdict(scenario: &mut Scenario) {
        scenario.days = MONTH / DAY + OVERLAP_DAYS;
        scenario.required_margin = None;
        scenario.allowed_depth_of_discharge = None;
    }

    fn mission_warnings(mission: &Mission) -> Vec<Warning> {
        warnings::all(mission)
    }
}
