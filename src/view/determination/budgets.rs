//! The bar charts: one case's budget, the cases' totals (the paper's Fig. 3), and their budgets side by side (Fig. 4).

use super::summary::ranked;
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark},
    format::error::listed,
    study::determination::{
        Determination,
        case::{CaseReport, Errors, Statistics},
        report::Report,
        scenario::{Case, Statistic, Tracker},
    },
};

/// The most sources that get a row.
const SHOWN: usize = 10;

/// Bars from the axis, side by side in each row.
fn bars(names: &[&str], rows: &[Vec<Option<f64>>], base: f64) -> Vec<Layer> {
    let height = 0.8 / names.len() as f64;
    let layer = |(seat, name): (usize, &&str)| {
        let top = |row: usize| row as f64 - 0.4 + height * seat as f64;
        let bars = rows
            .iter()
            .enumerate()
            .filter_map(|(row, values)| Some([[base, top(row)], [values[seat]?.max(base), top(row) + height]]));
        Layer::new(*name, Ink::Series(seat), Mark::Bars(bars.collect()))
    };
    names.iter().enumerate().filter(|(seat, _)| rows.iter().any(|values| values[*seat].is_some())).map(layer).collect()
}

/// The power of ten at which bars on a logarithmic axis start, so that one of this size shows.
fn decade_below(smallest: f64) -> f64 {
    10_f64.powf((0.7 * smallest).log10().floor())
}

pub fn position_error(statistic: Statistic) -> String {
    format!("Position error, {}", statistic.name())
}

/// A sentence on which stations each case uses, if they are not the same in all that use any.
fn station_note(cases: &[Case]) -> Option<String> {
    let stations = |case: &Case| Vec::from_iter(case.tracking.iter().filter_map(|tracker| tracker.site().station));
    let with_stations = Vec::from_iter(cases.iter().filter(|case| !stations(case).is_empty()));
    let first = stations(with_stations.first()?);
    if with_stations.iter().all(|case| stations(case) == first) {
        return None;
    }
    let uses = |case: &&Case| {
        let places = case.tracking.iter().enumerate().filter_map(|(index, tracker)| match tracker {
            Tracker::Station { lat_deg, lon_deg, .. } => {
                Some(format!("{} ({lat_deg}°, {lon_deg}°)", tracker.name(index)))
            }
            Tracker::Gps { .. } => None,
        });
        match Vec::from_iter(places) {
            many if many.len() > 3 => format!("\"{}\" has {} stations", case.name, many.len()),
            few => format!("\"{}\" has {}", case.name, listed(few, "and")),
        }
    };
    Some(format!(" The cases differ in their stations: {}.", Vec::from_iter(with_stations.iter().map(uses)).join("; ")))
}

/// Marks a chart that compares cases at different stations, in its title too, which goes with it into a file.
fn marked(chart: Chart, cases: &[Case]) -> Chart {
    match station_note(cases) {
        Some(note) => Chart { title: chart.title + " (stations differ)", caption: chart.caption + &note, ..chart },
        None => chart,
    }
}

pub fn budget(case: &CaseReport, statistic: Statistic) -> Chart {
    let mut ranked = ranked(case, statistic);
    let more = if ranked.len() > SHOWN { " The table has the smaller ones." } else { "" };
    ranked.truncate(SHOWN);
    let row = |(_, errors): &(_, Statistics)| vec![Some(errors.arc(statistic)), errors.prediction(statistic)];
    let rows: Vec<_> = ranked.iter().map(row).collect();

    let x = Axis::linear(position_error(statistic), "m").starting_at(0.0);
    let y = Axis::rows(ranked.iter().map(|(name, _)| name.to_string()).collect());
    Chart::new("budget", "Where the error comes from", x, y)
        .caption(format!("Each source by itself.{more}"))
        .with(bars(&["Arc", "Prediction"], &rows, 0.0))
}

pub fn cases(study: &Determination, report: &Report) -> Chart {
    let view = study.scenario.view;
    let statistic = view.statistic;
    let all = report.all_cases();
    let (title, unit, scale) = if view.velocity {
        (format!("Velocity error, {}", statistic.name()), "cm/s", 100.0)
    } else {
        (position_error(statistic), "m", 1.0)
    };
    let shown = |errors: &Errors| if view.velocity { errors.velocity_m_s } else { errors.position_m };
    let row = |case: &&CaseReport| {
        let noise = shown(&case.noise);
        let total = shown(&case.total);
        let values = [
            Some(noise.arc(statistic)),
            Some(total.arc(statistic)),
            noise.prediction(statistic),
            total.prediction(statistic),
        ];
        values.map(|value| Some(scale * value?)).to_vec()
    };
    let rows: Vec<_> = all.iter().map(row).collect();
    let base = decade_below(rows.iter().flatten().flatten().copied().fold(f64::MAX, f64::min));

    let x = Axis::log(title, unit).starting_at(base);
    let y = Axis::rows(all.iter().map(|case| case.name.clone()).collect());
    let chart = Chart::new("cases", "Noise alone, and with every error", x, y)
        .caption("Noise averages away as measurements pile up. Errors of the model do not.")
        .with(bars(&["Arc: noise", "Arc: total", "Prediction: noise", "Prediction: total"], &rows, base));
    marked(chart, &study.cases)
}

/// Every case's error from each of the largest sources.
pub fn side_by_side(study: &Determination, report: &Report) -> Option<Chart> {
    let view = study.scenario.view;
    let all = Some(report.all_cases()).filter(|all| all.len() > 1)?;
    let of_arc = view.arc_budgets || study.scenario.prediction_days == 0.0;
    let size = |errors: &Statistics| if of_arc { errors.arc(view.statistic) } else { errors.last(view.statistic) };
    let budgets: Vec<_> = all.iter().map(|case| ranked(case, view.statistic)).collect();

    // A source is ranked by its greatest share of any case's total, so that a poor case does not fill the chart.
    let mut shares: Vec<(&str, f64)> = Vec::new();
    for (case, budget) in all.iter().zip(&budgets) {
        shares.extend(budget.iter().map(|(name, errors)| (*name, size(errors) / size(&case.total.position_m))));
    }
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut sources: Vec<&str> = Vec::new();
    for (name, share) in shares {
        if share > 0.0 && sources.len() < SHOWN && !sources.contains(&name) {
            sources.push(name);
        }
    }

    let row = |source: &&str| {
        let in_case = |budget: &Vec<(&str, Statistics)>| Some(size(&budget.iter().find(|(name, _)| name == source)?.1));
        budgets.iter().map(in_case).collect()
    };
    let rows: Vec<Vec<_>> = sources.iter().map(row).collect();
    let least_total = all.iter().map(|case| size(&case.total.position_m)).fold(f64::MAX, f64::min);
    let base = decade_below(0.05 * least_total);

    let span = if of_arc { "arc" } else { "prediction" };
    let x = Axis::log(position_error(view.statistic), "m").starting_at(base);
    let y = Axis::rows(sources.iter().map(|name| name.to_string()).collect());
    let names: Vec<&str> = all.iter().map(|case| case.name.as_str()).collect();
    let chart = Chart::new("budgets", "The budgets side by side", x, y)
        .caption(format!(
            "Each source by itself, in the {span}. A case has no bar for an error that does not touch it."
        ))
        .with(bars(&names, &rows, base));
    Some(marked(chart, &study.cases))
}
