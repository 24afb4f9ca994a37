//! The charts of the determination study.

use super::{budgets, quantity::Quantity};
use crate::{
    astro::time::DAY,
    chart::{
        Axis, Chart, Ink, Layer, Mark, Symbol, Xy,
        map::{self, Window},
    },
    format::number::{self, TimeUnit, counted, length},
    study::determination::{
        Determination,
        case::CaseReport,
        history::AxisVariances,
        report::Report,
        scatter::Scatter,
        scenario::{Statistic, View},
    },
};

/// The Monte Carlo chart is thinned to about this many dots.
const MAX_DOTS: usize = 2500;
/// The map names its stations only if the case has at most this many trackers.
const MAX_LABELS: usize = 12;
/// Half the height of a pass's bar, in rows.
const PASS_HALF_HEIGHT: f64 = 0.3;

/// The time axis of the case in focus. Its times are in s from the epoch.
struct Timeline {
    unit: TimeUnit,
    arc_end: f64,
    prediction_end: f64,
}

impl Timeline {
    fn new(study: &Determination) -> Self {
        let arc_end = study.cases[study.focus()].arc_end();
        let prediction_end = arc_end + study.scenario.prediction_days * DAY;
        Self { unit: number::time_unit(prediction_end), arc_end, prediction_end }
    }

    /// Converts a time in seconds from the epoch to the axis's unit.
    fn x(&self, t: f64) -> f64 {
        t / self.unit.seconds
    }

    fn axis_until(&self, t: f64) -> Axis {
        Axis::linear("Time from the epoch", self.unit.symbol).range(0.0, self.x(t))
    }

    fn end_of_tracking(&self) -> Option<Layer> {
        let rule = Layer::limit("End of tracking", Mark::RuleX(self.x(self.arc_end)));
        (self.prediction_end > self.arc_end).then_some(rule)
    }
}

pub fn all(study: &Determination, report: &Report) -> Vec<Chart> {
    let case = report.all_cases()[study.focus()];
    let view = study.scenario.view;
    let timeline = Timeline::new(study);

    let charts = [
        early_orbit(report),
        Some(history(case, view, &timeline)),
        Some(budgets::budget(case, view.statistic)),
        report.monte_carlo.as_ref().map(|scatter| monte_carlo(scatter, case, &timeline)),
        Some(budgets::cases(study, report)),
        budgets::side_by_side(study, report),
        flux_sweep(report, view.statistic),
        Some(passes(case, &timeline)),
        stations(study),
    ];
    charts.into_iter().flatten().collect()
}

/// Returns the curve of a quantity's 1σ error against time. `variance` picks one axis's variance, or their sum.
fn sigma_curve(
    case: &CaseReport,
    timeline: &Timeline,
    quantity: Quantity,
    variance: fn(&AxisVariances) -> f64,
) -> Vec<Xy> {
    let mut points = Vec::new();
    for covariance in &case.history.covariances {
        let sigma = variance(&quantity.variances(&covariance.total)).sqrt();
        points.push([timeline.x(covariance.t), quantity.shown(sigma)]);
    }
    points
}

fn history(case: &CaseReport, view: View, timeline: &Timeline) -> Chart {
    let quantity = Quantity::of(view);
    let line = |variance| Mark::Lines(vec![sigma_curve(case, timeline, quantity, variance)]);

    let x = timeline.axis_until(timeline.prediction_end);
    let y = Axis::linear(format!("{}, 1σ", quantity.title()), quantity.unit()).starting_at(0.0);
    Chart::new("history", "Error in the arc and the prediction", x, y)
        .caption(
            "Radial is up, along-track is ahead, and cross-track is to the side. The errors oscillate with each \
             revolution.",
        )
        .with([
            Layer::new("Total", Ink::Text, line(AxisVariances::trace)).sized(1.6),
            Layer::new("Radial", Ink::Series(0), line(|axes| axes.radial)).sized(1.0),
            Layer::new("Along-track", Ink::Series(1), line(|axes| axes.along_track)).sized(1.0),
            Layer::new("Cross-track", Ink::Series(2), line(|axes| axes.cross_track)).sized(1.0),
            statistic_levels(case, view, timeline),
        ])
        .with(timeline.end_of_tracking())
}

/// Returns horizontal lines at the total error's RMS or maximum: one over the arc, and one over any prediction.
fn statistic_levels(case: &CaseReport, view: View, timeline: &Timeline) -> Layer {
    let quantity = Quantity::of(view);
    let total = quantity.statistics(&case.total);
    let level = |from: f64, to: f64, error: f64| {
        let y = quantity.shown(error);
        vec![[timeline.x(from), y], [timeline.x(to), y]]
    };

    let mut levels = vec![level(0.0, timeline.arc_end, total.arc(view.statistic))];
    if let Some(error) = total.prediction(view.statistic) {
        levels.push(level(timeline.arc_end, timeline.prediction_end, error));
    }

    let name = format!("Total, {}", view.statistic.name());
    Layer::new(name, Ink::Muted, Mark::Lines(levels)).dashed(2).sized(1.2).guide()
}

/// Returns the layers of a curve with a dot at each point.
fn dotted(name: &str, series: usize, points: impl IntoIterator<Item = Xy>) -> [Layer; 2] {
    let mut points: Vec<Xy> = points.into_iter().collect();
    points.sort_by(|[a, _], [b, _]| a.total_cmp(b));
    [
        Layer::curve(name, series, points.clone()),
        Layer::new("", Ink::Series(series), Mark::Points(points, Symbol::Dot)).sized(2.5).guide(),
    ]
}

fn flux_sweep(report: &Report, statistic: Statistic) -> Option<Chart> {
    let mut totals = Vec::new();
    let mut from_flux = Vec::new();
    for point in &report.fluxes {
        let (total, part) = match statistic {
            Statistic::Rms => (point.total_m, point.from_flux_m),
            Statistic::Max => (point.total_max_m, point.from_flux_max_m),
        };
        totals.extend(total.map(|error| [point.f107, error]));
        from_flux.extend(part.map(|error| [point.f107, error]));
    }
    if totals.is_empty() {
        return None;
    }

    let x = Axis::linear("Solar flux, F10.7", "sfu");
    let y = Axis::linear(Quantity::Position.title_with(statistic), "m").starting_at(0.0);
    let chart = Chart::new("fluxes", "Prediction error against solar activity", x, y)
        .caption(
            "An active Sun raises the atmosphere's density, so the same relative error in the flux moves the satellite \
             more.",
        )
        .with(dotted("Total", 0, totals))
        .with(dotted("From the flux", 1, from_flux));
    Some(chart)
}

fn early_orbit(report: &Report) -> Option<Chart> {
    let points = report.launch.as_ref()?;
    let total = points.iter().filter_map(|point| Some([point.hours, point.total_m?]));
    let noise = points.iter().filter_map(|point| Some([point.hours, point.noise_m?]));

    let caption = match points.iter().find(|point| point.total_m.is_some()) {
        Some(first) => format!(
            "The error of the current position, from all tracking so far. The first solution comes within {}.",
            number::quantity(first.hours, "h")
        ),
        None => "This tracking does not determine the orbit in that time.".into(),
    };

    let x = Axis::linear("Time tracked", "h").starting_at(0.0);
    let y = Axis::log("Position error, 1σ", "m");
    let chart = Chart::new("launch", "Early orbit determination", x, y)
        .caption(caption)
        .with(dotted("Total", 0, total))
        .with(dotted("Noise alone", 1, noise));
    Some(chart)
}

fn monte_carlo(scatter: &Scatter, case: &CaseReport, timeline: &Timeline) -> Chart {
    let one_sigma = sigma_curve(case, timeline, Quantity::Position, AxisVariances::trace);
    let three_sigma: Vec<Xy> = one_sigma.iter().map(|&[x, sigma]| [x, 3.0 * sigma]).collect();
    let times: Vec<f64> = one_sigma.iter().map(|&[x, _]| x).collect();

    let x = timeline.axis_until(timeline.prediction_end);
    let y = Axis::linear("Position error", "m").starting_at(0.0);
    Chart::new("scatter", "Monte Carlo against the covariance analysis", x, y)
        .wide()
        .caption(monte_carlo_caption(scatter))
        .with([
            Layer::new("Each fit", Ink::Faint, Mark::Points(trial_dots(scatter, &times), Symbol::Dot)).sized(1.4),
            Layer::curve("Predicted 1σ", 0, one_sigma),
            Layer::curve("Predicted 3σ", 0, three_sigma).sized(0.8),
            Layer::curve("RMS of the fits", 1, trial_rms(scatter, &times)).dashed(0).sized(1.3),
        ])
        .with(timeline.end_of_tracking())
}

/// Returns a sample of the Monte Carlo trials' errors. The trials' samples start at different output times, so that
/// every time gets dots.
fn trial_dots(scatter: &Scatter, times: &[f64]) -> Vec<Xy> {
    let stride = (scatter.errors.len() * times.len()).div_ceil(MAX_DOTS).max(1);

    let mut dots = Vec::new();
    for (trial, errors) in scatter.errors.iter().enumerate() {
        for (&x, &error) in times.iter().zip(errors).skip(trial % stride).step_by(stride) {
            dots.push([x, error.into()]);
        }
    }
    dots
}

/// Returns the RMS error over the Monte Carlo trials at each output time.
fn trial_rms(scatter: &Scatter, times: &[f64]) -> Vec<Xy> {
    if scatter.errors.is_empty() {
        return Vec::new();
    }

    let mut points = Vec::new();
    for (output, &x) in times.iter().enumerate() {
        let squares: f64 = scatter.errors.iter().map(|errors| f64::from(errors[output]).powi(2)).sum();
        points.push([x, (squares / scatter.errors.len() as f64).sqrt()]);
    }
    points
}

fn monte_carlo_caption(scatter: &Scatter) -> String {
    let mut caption = format!("{} so far.", counted(scatter.errors.len(), "converged fit", "converged fits"));

    for (period, agreement) in [("arc", &scatter.arc), ("prediction", &scatter.prediction)] {
        if let Some(agreement) = agreement {
            caption += &format!(
                " In the {period}, the RMS error is {} ± {}, against {} from the covariance analysis.",
                length(agreement.simulated_rms_m),
                length(agreement.sampling_error_m),
                length(agreement.predicted_rms_m)
            );
        }
    }
    caption
}

fn passes(case: &CaseReport, timeline: &Timeline) -> Chart {
    let mut bars = Vec::new();
    for (row, tracker) in case.trackers.iter().enumerate() {
        let top = row as f64 - PASS_HALF_HEIGHT;
        let bottom = row as f64 + PASS_HALF_HEIGHT;
        for &[rise, set] in &tracker.passes_s {
            bars.push([[timeline.x(rise), top], [timeline.x(set), bottom]]);
        }
    }

    let x = timeline.axis_until(timeline.arc_end);
    let y = Axis::rows(case.trackers.iter().map(|tracker| tracker.name.clone()).collect());
    Chart::new("passes", "Tracking passes", x, y)
        .caption("When each tracker sees the satellite.")
        .wide()
        .with([Layer::new("", Ink::Series(0), Mark::Bars(bars))])
}

fn stations(study: &Determination) -> Option<Chart> {
    let tracking = &study.cases[study.focus()].tracking;
    let window = Window::WORLD;

    let mut layers = Vec::new();
    for (index, tracker) in tracking.iter().enumerate() {
        let Some(antenna) = tracker.antenna() else { continue };
        let name = tracker.name(index);
        let point = window.place(map::xy(&antenna.place));
        let circle = antenna.visibility_circle(study.start.semi_major_axis()).iter().map(map::xy).collect();

        layers.push(Layer::new("", Ink::Series(0), window.rings([circle])).guide());
        layers.push(Layer::new(&name, Ink::Series(0), Mark::Points(vec![point], Symbol::Dot)).sized(3.0).unlisted());
        if tracking.len() <= MAX_LABELS {
            layers.push(Layer::new(name, Ink::Text, Mark::Label(point)).unlisted());
        }
    }
    if layers.is_empty() {
        return None;
    }

    let chart = window
        .chart("stations", "Ground stations")
        .caption("Each visibility circle is where the satellite, at its mean altitude, is above the elevation mask.")
        .with(window.background())
        .with(layers);
    Some(chart)
}
