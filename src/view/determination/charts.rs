//! The charts of the determination study.

use super::budgets::{self, position_error};
use crate::format::number::TimeUnit;
use crate::{
    astro::time::DAY,
    chart::{
        Axis, Chart, Ink, Layer, Mark, Symbol, Xy,
        map::{self, Window},
    },
    format::number::{self, length},
    study::determination::{
        Determination,
        case::{CaseReport, trace},
        report::Report,
        scatter::{Agreement, Scatter},
        scenario::Statistic,
    },
};

/// The time axis of the case in focus.
struct Time {
    unit: f64,
    axis: Axis,
    arc: f64,
    end: f64,
}

impl Time {
    fn end_of_tracking(&self) -> Option<Layer> {
        (self.end > self.arc).then(|| Layer::limit("End of tracking", Mark::RuleX(self.arc / self.unit)))
    }
}

pub fn all(study: &Determination, report: &Report) -> Vec<Chart> {
    let (case, arc) = (report.all_cases()[study.focus()], study.cases[study.focus()].arc_days * DAY);
    let end = arc + study.scenario.prediction_days * DAY;
    let TimeUnit { seconds: unit, symbol } = number::time_unit(end);
    let time = Time { unit, axis: Axis::linear("Time from the epoch", symbol).range(0.0, end / unit), arc, end };
    let statistic = study.scenario.view.statistic;
    let scatter = report.monte_carlo.as_ref().map(|scatter| monte_carlo(scatter, case, &time));
    let charts = [
        launch(report),
        Some(history(study, case, &time)),
        Some(budgets::budget(case, statistic)),
        scatter,
        Some(budgets::cases(study, report)),
        budgets::side_by_side(study, report),
        fluxes(report, statistic),
        Some(passes(case, &time)),
        stations(study),
    ];
    charts.into_iter().flatten().collect()
}

fn history(study: &Determination, case: &CaseReport, time: &Time) -> Chart {
    let (title, unit, first, scale) = if study.scenario.view.velocity {
        ("Velocity error", "cm/s", 3, 100.0)
    } else {
        ("Position error", "m", 0, 1.0)
    };
    let line = |variance: &dyn Fn(&[f64; 6]) -> f64| {
        Mark::Lines(vec![
            case.history.iter().map(|moment| [moment.t / time.unit, scale * variance(&moment.total).sqrt()]).collect(),
        ])
    };
    let axes = ["Radial", "Along-track", "Cross-track"]
        .into_iter()
        .enumerate()
        .map(|(axis, name)| Layer::new(name, Ink::Series(axis), line(&|total| total[first + axis])).sized(1.0));
    let statistic = study.scenario.view.statistic;
    let total = if study.scenario.view.velocity { case.total.velocity_m_s } else { case.total.position_m };
    let level =
        |from: f64, to: f64, error: f64| vec![[from / time.unit, scale * error], [to / time.unit, scale * error]];
    let mut levels = vec![level(0.0, time.arc, total.arc(statistic))];
    levels.extend(total.prediction(statistic).map(|error| level(time.arc, time.end, error)));
    Chart::new(
        "history",
        "The error through the arc and after it",
        time.axis.clone(),
        Axis::linear(format!("{title}, 1σ"), unit).starting_at(0.0),
    )
    .caption(
        "Radial is up, along-track is ahead, and cross-track is to the side. The errors swing with each revolution.",
    )
    .with([Layer::new("Total", Ink::Text, line(&|total| trace(total, first))).sized(1.6)])
    .with(axes)
    .with([Layer::new(format!("Total's {}", statistic.name()), Ink::Muted, Mark::Lines(levels))
        .dashed(2)
        .sized(1.2)
        .guide()])
    .with(time.end_of_tracking())
}

/// A curve with a dot at each value that exists.
fn dotted(name: &str, index: usize, points: impl Iterator<Item = (f64, Option<f64>)>) -> [Layer; 2] {
    let mut points: Vec<Xy> = points.filter_map(|(x, y)| Some([x, y?])).collect();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    [
        Layer::curve(name, index, points.clone()),
        Layer::new("", Ink::Series(index), Mark::Points(points, Symbol::Dot)).sized(2.5).guide(),
    ]
}

fn fluxes(report: &Report, statistic: Statistic) -> Option<Chart> {
    let pick = |rms, max| if statistic == Statistic::Rms { rms } else { max };
    let chart = Chart::new(
        "fluxes",
        "Prediction under a more active Sun",
        Axis::linear("Solar flux, F10.7", "sfu"),
        Axis::linear(position_error(statistic), "m").starting_at(0.0),
    )
    .caption("An active Sun swells the air, and the same share of error in the flux then moves the satellite more.")
    .with(dotted("Total", 0, report.fluxes.iter().map(|point| (point.f107, pick(point.total_m, point.total_max_m)))))
    .with(dotted(
        "From the flux",
        1,
        report.fluxes.iter().map(|point| (point.f107, pick(point.from_flux_m, point.from_flux_max_m))),
    ));
    report.fluxes.iter().any(|point| point.total_m.is_some()).then_some(chart)
}

fn launch(report: &Report) -> Option<Chart> {
    let points = report.launch.as_ref()?;
    let first = points.iter().find(|point| point.total_m.is_some());
    let caption = first.map_or("This tracking does not determine the orbit in that time.".into(), |point| {
        format!(
            "The error of the present position, from all tracking so far. The first fix comes within {}.",
            number::quantity(point.hours, "h")
        )
    });
    let chart = Chart::new(
        "launch",
        "The first hours after launch",
        Axis::linear("Time tracked", "h").starting_at(0.0),
        Axis::log("Position error, 1σ", "m"),
    )
    .caption(caption);
    Some(chart.with(dotted("Total", 0, points.iter().map(|point| (point.hours, point.total_m)))).with(dotted(
        "Noise alone",
        1,
        points.iter().map(|point| (point.hours, point.noise_m)),
    )))
}

fn monte_carlo(scatter: &Scatter, case: &CaseReport, time: &Time) -> Chart {
    let at = |index: usize| case.history[index].t / time.unit;
    let envelope = |sigmas: f64| {
        case.history.iter().map(move |moment| [moment.t / time.unit, sigmas * trace(&moment.total, 0).sqrt()])
    };
    let stride = (scatter.errors.len() * case.history.len()).div_ceil(2500).max(1);
    let dots = scatter.errors.iter().enumerate().flat_map(|(trial, errors)| {
        errors.iter().enumerate().skip(trial % stride).step_by(stride).map(|(index, &error)| [at(index), error.into()])
    });
    let rms = |index: usize| {
        [
            at(index),
            (scatter.errors.iter().map(|errors| f64::from(errors[index]).powi(2)).sum::<f64>()
                / scatter.errors.len() as f64)
                .sqrt(),
        ]
    };
    let verdict = |span: &str, agreement: &Option<Agreement>| {
        agreement
            .as_ref()
            .map(|a| {
                format!(
                    " In the {span}: {} ± {} against {} predicted.",
                    length(a.simulated_rms_m),
                    length(a.sampling_error_m),
                    length(a.predicted_rms_m)
                )
            })
            .unwrap_or_default()
    };
    let caption = format!(
        "{} so far.{}{}",
        number::counted(scatter.errors.len(), "real fit", "real fits"),
        verdict("arc", &scatter.arc),
        verdict("prediction", &scatter.prediction)
    );
    Chart::new(
        "scatter",
        "Monte Carlo: real fits against the prediction",
        time.axis.clone(),
        Axis::linear("Position error", "m").starting_at(0.0),
    )
    .wide()
    .caption(caption)
    .with([
        Layer::new("Each fit", Ink::Faint, Mark::Points(dots.collect(), Symbol::Dot)).sized(1.4),
        Layer::curve("Predicted 1σ", 0, envelope(1.0)),
        Layer::curve("Predicted 3σ", 0, envelope(3.0)).sized(0.8),
        Layer::curve("RMS of the fits", 1, (0..case.history.len()).filter(|_| !scatter.errors.is_empty()).map(rms))
            .dashed(0)
            .sized(1.3),
    ])
    .with(time.end_of_tracking())
}

fn passes(case: &CaseReport, time: &Time) -> Chart {
    let bars = case.trackers.iter().enumerate().flat_map(|(row, tracker)| {
        tracker
            .passes_s
            .iter()
            .map(move |[rise, set]| [[rise / time.unit, row as f64 - 0.3], [set / time.unit, row as f64 + 0.3]])
    });
    Chart::new(
        "passes",
        "The passes",
        time.axis.clone().range(0.0, time.arc / time.unit),
        Axis::rows(case.trackers.iter().map(|tracker| tracker.name.clone()).collect()),
    )
    .caption("When each tracker sees the satellite.")
    .wide()
    .with([Layer::new("", Ink::Series(0), Mark::Bars(bars.collect()))])
}

fn stations(study: &Determination) -> Option<Chart> {
    let (window, tracking) = (Window::WORLD, &study.cases[study.focus()].tracking);
    let mut chart = window
        .chart("stations", "The stations")
        .caption("Each circle is where the satellite, at its mean altitude, is above the mask.")
        .with(window.outlines());
    for (name, station) in
        tracking.iter().enumerate().filter_map(|(index, tracker)| Some((tracker.name(index), tracker.site().station?)))
    {
        let at = window.place(map::xy(&station.place));
        let reach = window.rings([station.reach(study.start.semi_major_axis()).iter().map(map::xy).collect()]);
        let marks = [
            Layer::new("", Ink::Series(0), reach).guide(),
            Layer::new(&name, Ink::Series(0), Mark::Points(vec![at], Symbol::Dot)).sized(3.0).unlisted(),
        ];
        chart = chart
            .with(marks)
            .with((tracking.len() <= 12).then(|| Layer::new(name, Ink::Text, Mark::Label(at)).unlisted()));
    }
    let any = chart.data().next().is_some();
    any.then_some(chart)
}
