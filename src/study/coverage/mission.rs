//! Coverage as a part of a mission: it gives the revisit and the latency of the whole constellation.

use super::{
    Coverage,
    bunching::{self, MeanWaits},
    darkness,
    downlink::{Downlink, Uplink},
    report::Report,
    scenario::{Scenario, View, default_gap_limit, default_percentile},
    warnings::RUN_A_YEAR,
};
use crate::{
    astro::time::{DAY, HOUR, YEAR},
    format::{
        error::{Key, key},
        number::{counted, duration, round_duration},
        warning::Warning,
    },
    model::{
        area::Area,
        case::{Case, Extent},
        constellation::Constellation,
        coverage_figure::{Figure, Scope},
        lever::{
            Lever,
            Remedy::{self, More},
        },
        limits::{Limit, LimitInput, LimitValues, Limits},
        metric::{Gaps, Metric, MetricValue, Topic, Unit},
        mission::Mission,
        orbit::MeanOrbit,
        requirement::Requirement,
        sensor::Sensor,
    },
    study::{
        edit::Edit,
        part::{MissionPart, SharedKey},
    },
};

const USUAL_REVISIT: Requirement =
    Requirement { figure: Figure::MaxRevisit, scope: Scope::WorstPoint, limit_s: 3.0 * DAY };
const USUAL_LATENCY: Requirement =
    Requirement { figure: Figure::MaxLatency, scope: Scope::WorstPoint, limit_s: 6.0 * HOUR };
const USUAL_ORDER: Requirement =
    Requirement { figure: Figure::MeanOrderToDelivery, scope: Scope::WorstPoint, limit_s: DAY };

const REVISIT_LIMIT: LimitInput = LimitInput {
    key: "revisit",
    values: LimitValues::Wait { initial: USUAL_REVISIT, check: |wait, key| wait.check(key, YEAR) },
    switch: "Require a revisit",
    label: "Revisit",
    help: "The wait from one access to the next.",
    slider: Some([0.1, 500.0]),
};
pub const REVISIT: Metric = Metric::at_most("revisit", "revisit", Unit::Second, Topic::Coverage)
    .remedied_by(&[
        More(Lever::Satellites),
        More(Lever::Planes),
        More(Lever::MaxOffNadir),
        More(Lever::MaxIncidence),
        More(Lever::Altitude),
        More(Lever::Inclination),
    ])
    .at_zero("no gap")
    .limited_by(&REVISIT_LIMIT);

const LATENCY_LIMIT: LimitInput = LimitInput {
    key: "latency",
    values: LimitValues::Wait { initial: USUAL_LATENCY, check: |wait, key| wait.check_latency(key, YEAR) },
    switch: "Require a latency",
    label: "Latency",
    help: "The time from taking an image to the next ground station contact.",
    slider: Some([0.1, 48.0]),
};
pub const LATENCY: Metric = Metric::at_most("latency", "latency", Unit::Second, Topic::Coverage)
    .remedied_by(&[Remedy::Station])
    .ranking_stations()
    .at_zero("no wait")
    .limited_by(&LATENCY_LIMIT);

const ORDER_LIMIT: LimitInput = LimitInput {
    key: "order_to_delivery",
    values: LimitValues::Wait { initial: USUAL_ORDER, check: |wait, key| wait.check_order_to_delivery(key, YEAR) },
    switch: "Require a time from order to delivery",
    label: "Order to delivery",
    help: "The wait for an uplink, then for the image, and then for a downlink.",
    slider: Some([0.5, 500.0]),
};
pub const ORDER: Metric = Metric::at_most("order_to_delivery", "order to delivery", Unit::Second, Topic::Coverage)
    .remedied_by(&[
        Remedy::Station,
        More(Lever::Satellites),
        More(Lever::Planes),
        More(Lever::MaxOffNadir),
        More(Lever::MaxIncidence),
    ])
    .limited_by(&ORDER_LIMIT);

pub const MAX_GAP: Metric =
    Metric::at_most("max_gap", "maximum gap", Unit::Second, Topic::Coverage).at_zero("no gap").always_shown();

fn usual_view() -> View {
    View { gaps: Scope::Grid, ..View::default() }
}

impl MissionPart for Coverage {
    const TITLE: &'static str = "Coverage";
    const NEEDS: &'static str = "a sensor and an area";
    const USUAL_MS: u32 = 40;
    const METRICS: &'static [&'static Metric] = &[&REVISIT, &LATENCY, &ORDER, &MAX_GAP];

    /// The mission's form borrows the constellation's fields from this scenario, so a missing sensor or area has a stand-in.
    fn scenario(mission: &Mission) -> Option<Scenario> {
        let downlink =
            || Downlink { stations: mission.stations.clone(), requirement: mission.limits.wait(&LATENCY_LIMIT) };
        let order_limit = mission.limits.wait(&ORDER_LIMIT).filter(|_| !mission.stations.is_empty());
        Some(Scenario {
            start: mission.start.clone(),
            days: 30.0,
            constellations: vec![mission.constellation.clone()],
            sensor: mission.sensor.clone().unwrap_or(Sensor::Elevation { min_elevation_deg: 10.0 }),
            area: mission.area.clone().unwrap_or(Area::Globe { spacing_km: 1500.0 }),
            requirement: mission.limits.wait(&REVISIT_LIMIT),
            min_satellites: 1,
            downlink: (!mission.stations.is_empty()).then(downlink),
            uplink: order_limit.map(|limit| Uplink { stations: None, requirement: Some(limit) }),
            list_passes: false,
            percentile: default_percentile(),
            gap_limit_s: default_gap_limit(),
            count_end_gaps: false,
            one_access_a_pass: true,
            list_windows: false,
            lose_one: false,
            sweep: None,
            search: None,
            view: usual_view(),
        })
    }

    fn applies(mission: &Mission) -> bool {
        mission.sensor.is_some() && mission.area.is_some()
    }

    fn with_options(usual: Scenario, options: &Edit<Scenario>) -> Scenario {
        let Scenario { start, constellations, sensor, area, requirement, downlink, uplink, .. } = usual;
        let stations = options.after.uplink.as_ref().and_then(|uplink| uplink.stations.clone());
        let uplink = uplink.map(|uplink| Uplink { stations, ..uplink });
        Scenario { start, constellations, sensor, area, requirement, downlink, uplink, ..options.after.clone() }
    }

    fn update_mission(mission: &mut Mission, edit: &Edit<Scenario>) {
        edit.update(&mut mission.start, |scenario| scenario.start.clone());
        edit.update_if_present(&mut mission.constellation, |scenario| scenario.constellations.first().cloned());
        edit.update(&mut mission.sensor, |scenario| Some(scenario.sensor.clone()));
        edit.update(&mut mission.area, |scenario| Some(scenario.area.clone()));
        edit.update_if_present(&mut mission.stations, |scenario| Some(scenario.downlink.as_ref()?.stations.clone()));
        edit.update_limit(&mut mission.limits, &REVISIT_LIMIT, |scenario| scenario.requirement.map(Limit::Wait));
        edit.update_limit(&mut mission.limits, &LATENCY_LIMIT, |scenario| {
            scenario.requirements().latency.map(Limit::Wait)
        });
        edit.update_limit(&mut mission.limits, &ORDER_LIMIT, |scenario| {
            scenario.requirements().order_to_delivery.map(Limit::Wait)
        });
    }

    fn shared_keys(mission: &Mission) -> Vec<SharedKey> {
        let mut keys = vec![
            SharedKey::new("start", "start"),
            SharedKey::new("constellation", "constellations[0]"),
            SharedKey::new("sensor", "sensor"),
            SharedKey::new("area", "area"),
            SharedKey::new("requirements.revisit", "requirement"),
            SharedKey::new("stations", "downlink.stations"),
        ];
        if !mission.stations.is_empty() {
            keys.push(SharedKey::new("requirements.latency", "downlink.requirement"));
            keys.push(SharedKey::new("requirements.order_to_delivery", "uplink.requirement"));
        }
        keys
    }

    /// The values are those of the first constellation.
    fn metric_values(&self, report: &Report, statistics: &Limits) -> Vec<MetricValue> {
        let own = self.scenario.requirements();
        let revisit = statistics.wait(&REVISIT_LIMIT).or(own.revisit).unwrap_or(USUAL_REVISIT);
        let latency = statistics.wait(&LATENCY_LIMIT).or(own.latency).unwrap_or(USUAL_LATENCY);
        let order = statistics.wait(&ORDER_LIMIT).or(self
            .scenario
            .uplink
            .as_ref()
            .map(|uplink| uplink.requirement.unwrap_or(USUAL_ORDER)));

        let mut values = vec![self.revisit(report, &REVISIT, revisit), self.latency(report, latency)];
        values.extend(order.map(|statistic| self.order_to_delivery(report, statistic)));
        values.push(self.revisit(report, &MAX_GAP, USUAL_REVISIT));
        values
    }

    fn extent(scenario: &Scenario) -> Extent {
        Extent::WholeFleet { days: scenario.days }
    }

    fn move_to(scenario: &mut Scenario, case: &Case) {
        let name = scenario.constellations.first().map_or("", Constellation::given_name).into();
        let orbits = case.orbits.iter().map(MeanOrbit::of_elements).collect();
        scenario.constellations = vec![Constellation::Orbits { name, orbits }];
        scenario.start = case.epoch.to_string();
        scenario.days = case.span.duration() / DAY;
    }

    fn reduce_for_verdict(scenario: &mut Scenario) {
        scenario.requirement = None;
        if let Some(downlink) = &mut scenario.downlink {
            downlink.requirement = None;
        }
        if let Some(uplink) = &mut scenario.uplink {
            uplink.requirement = None;
        }
        scenario.sweep = None;
        scenario.search = None;
        scenario.lose_one = false;
        scenario.list_windows = false;
        scenario.list_passes = false;
        scenario.view = usual_view();
    }

    fn derived_from(_: &Mission, path: &str) -> Option<Key> {
        (path == "constellations").then(|| key("constellation"))
    }

    fn mission_warnings(mission: &Mission) -> Vec<Warning> {
        let of_every_place =
            |limit: &Requirement| (limit.figure, limit.scope) == (Figure::MaxRevisit, Scope::WorstPoint);
        let limit = mission.limits.wait(&REVISIT_LIMIT).filter(of_every_place);
        let night = limit.and_then(|limit| darkness::longest_night(mission).filter(|&night| limit.limit_s < night));
        Vec::from_iter(night.map(|night| {
            let length = if night < DAY { format!("up to about {}", duration(night)) } else { "whole days".into() };
            let text = format!(
                "The camera needs daylight, and a part of the area is too dark for {length}, which is longer than the revisit \
                 limit. More satellites cannot shorten that. Allow a longer gap, or choose a radar, which also sees at night."
            );
            Warning::new(&REVISIT_LIMIT.path().at("limit_s"), text)
        }))
    }

    /// The verdict runs coverage without the requirement, so the study cannot know whether bunched passes matter.
    fn passes_on(warning: &Warning) -> bool {
        warning.key != bunching::WARNING_KEY && !warning.text.ends_with(RUN_A_YEAR)
    }
}

impl Coverage {
    fn revisit(&self, report: &Report, metric: &Metric, statistic: Requirement) -> MetricValue {
        let own = &report.constellations[0];
        let summary = &own.summary;
        let mut revisit = self.wait(report, metric, statistic, summary.grid.census.never_revisited, "not seen twice");

        if revisit.value.is_none() {
            // A point that is seen only once leaves a gap of at least half of the span.
            revisit.exceeds = Some(self.duration() * if summary.grid.census.never_seen > 0 { 1.0 } else { 0.5 });
        }

        revisit.gaps = match (statistic.figure, statistic.scope) {
            (Figure::MaxRevisit, Scope::WorstPoint) => own.points.iter().map(|point| point.gaps).collect(),
            (Figure::MaxRevisit, Scope::Area) => vec![self.rules().longest_gaps(&own.drawing.area_windows)],
            _ => Vec::new(),
        };

        let is_a_mean = statistic.figure == Figure::MeanRevisit;
        let Some(revisit_s) = revisit.value.filter(|_| is_a_mean) else { return revisit };
        let Some(waits) = MeanWaits::of(summary.of(statistic.scope)) else { return revisit };
        let bunching = MeanWaits { revisit_s, ..waits }.bunching_warning("the mission");
        MetricValue {
            mean_response_s: Some(waits.response_s),
            warning: bunching.map(|text| Warning::new(&REVISIT_LIMIT.path().at("figure"), text)),
            ..revisit
        }
    }

    fn latency(&self, report: &Report, statistic: Requirement) -> MetricValue {
        if self.scenario.downlink.is_none() {
            return MetricValue::missing(&LATENCY, "There is no station to receive the data.");
        }
        let never_delivered = report.constellations[0].summary.grid.census.never_delivered;
        self.wait(report, &LATENCY, statistic, never_delivered, "never delivered")
    }

    fn order_to_delivery(&self, report: &Report, statistic: Requirement) -> MetricValue {
        const CUT_SHORT: &str = "Each month's orders are simulated only to the end of that month, so the longest time from order to delivery may be longer.";

        if self.scenario.uplink.is_none() {
            return MetricValue::missing(&ORDER, "There is no station to send the orders.");
        }
        let never_answered = report.constellations[0].summary.grid.census.never_answered;
        let found = self.wait(report, &ORDER, statistic, never_answered, "never imaged in response to an order");
        let is_a_maximum = statistic.figure == Figure::MaxOrderToDelivery;
        MetricValue {
            warning: is_a_maximum.then(|| Warning::new(&ORDER_LIMIT.path().at("figure"), CUT_SHORT)),
            ..found
        }
    }

    /// Returns a statistic of a wait. It has no value if any point has no such wait, for the reason in `fault`.
    fn wait(
        &self,
        report: &Report,
        metric: &Metric,
        statistic: Requirement,
        failing_points: usize,
        fault: &str,
    ) -> MetricValue {
        const NEVER_SEEN: &str = " Some or all of the area is never seen in that time: try another inclination, a wider sensor or more satellites.";

        let summary = &report.constellations[0].summary;
        let worst = worst_point(report, statistic.figure);
        let cause = worst.and_then(|index| darkness::cause(self, &self.targets[index].site));

        let found = match summary.tested(statistic) {
            Some(seconds) if failing_points == 0 => MetricValue::new(metric, seconds),
            _ => {
                let points = counted(failing_points, "point is", "points are");
                let days = round_duration(self.duration());
                let advice = if summary.grid.census.never_seen > 0 && cause.is_none() { NEVER_SEEN } else { "" };
                MetricValue::missing(metric, format!("{points} {fault} in {days}.{advice}"))
            }
        };
        let is_of_a_place = statistic.scope == Scope::WorstPoint || found.value.is_none();
        let own = &report.constellations[0];
        let event = worst.map(|index| &own.points[index]).and_then(|point| match statistic.scope {
            _ if *metric == LATENCY => point.longest_latency(),
            _ if *metric == ORDER => point.longest_order(),
            Scope::Area => self.longest_area_gap(own),
            _ => point.longest_gap(),
        });
        MetricValue { place: worst.filter(|_| is_of_a_place), cause, event, ..found }
    }
}

/// Returns the index of the point with the longest wait. A point that has no such wait at all is worse than any.
fn worst_point(report: &Report, figure: Figure) -> Option<usize> {
    let points = &report.constellations[0].points;
    let wait = |index: &usize| {
        let point = &points[*index];
        let Gaps { before, longest, after, .. } = point.gaps;
        match point.figures.score(figure) {
            Some(_) if figure == Figure::MaxRevisit => before.max(longest).max(after.unwrap_or(0.0)),
            wait => wait.unwrap_or(f64::INFINITY),
        }
    };
    (0..points.len()).min_by(|a, b| wait(b).total_cmp(&wait(a)))
}
