//! The metrics of a result, as the goal of a piece of homework needs them.

use super::{View, mission::words, sheet::Measure};
use crate::{
    mission::report::Report,
    model::{
        limits::Limits,
        metric::{Metric, Unit},
        verdict::Row,
    },
    study::part::MissionPart,
};

fn measure(metric: &Metric, value: Option<f64>, is_lower_bound: bool) -> Measure {
    // The unit must not change with the value, or a goal would be reworded as the student works.
    let typical = match metric.unit {
        Unit::Second => 7200.0,
        Unit::SecondPerDay => 600.0,
        _ => 2e9,
    };
    let (unit, unit_size) = words::axis_unit(metric, typical);
    let Metric { key, is_higher_better, .. } = *metric;
    Measure {
        key: key.into(),
        label: words::title(metric),
        value,
        limit: None,
        is_lower_bound,
        is_higher_better,
        unit: unit.into(),
        unit_size,
    }
}

pub fn of_study<S: MissionPart + View>(study: &S, report: &S::Report) -> Vec<Measure> {
    let values = study.metric_values(report, &Limits::default());
    let of_metric = |metric: &&Metric| {
        let found = values.iter().find(|found| found.metric == metric.key)?;
        let plain = measure(metric, found.value.filter(|_| found.is_judged), found.is_lower_bound);
        Some(Measure { label: study.metric_name(report, metric.key).unwrap_or(plain.label), ..plain })
    };
    S::METRICS.iter().filter_map(of_metric).collect()
}

/// Returns the number of a mission's requirements that are not met, and then each row's value.
pub fn of_mission(report: &Report) -> Vec<Measure> {
    let unmet = Measure {
        key: "unmet".into(),
        label: "Requirements not met".into(),
        value: Some(report.requirements.iter().filter(|row| !row.is_met()).count() as f64),
        limit: Some(0.0),
        is_lower_bound: false,
        is_higher_better: false,
        unit: String::new(),
        unit_size: 1.0,
    };
    let of_row = |row: &Row| Measure {
        limit: Some(row.limit),
        ..measure(row.metric, row.value.filter(|_| row.meets.is_some()), row.lower_bound)
    };
    [unmet].into_iter().chain(report.requirements.iter().map(of_row)).collect()
}
