//! Where a determination report may mislead.

use super::{
    Determination,
    case::CaseReport,
    harm::{Growth, Measurements},
    report::Report,
    scenario::{Case, Scenario, Tracker},
    source::{Source, Treatment},
};
use crate::{
    format::{
        error::{key, quoted},
        number::{figure, length},
    },
    study::common::{
        omissions::{apsis_heights, omitted_forces},
        warning::Warning,
    },
};

/// Above this height, m, a receiver often has fewer than four GPS satellites in view.
const GPS_CEILING: f64 = 8000e3;
/// The broadcast orbits and clocks leave about this much, m, in every fix, and it does not average away.
const GPS_FLOOR: f64 = 0.5;
/// Past this error, m, the orbit's curvature spoils a linear analysis.
const MOST_LINEAR_ERROR: f64 = 100e3;

pub fn all(study: &Determination, report: &Report) -> Vec<Warning> {
    let reports = report.all_cases();
    let mut warnings = Vec::new();

    warnings.extend(gps_too_high(study));
    warnings.extend(too_large(&reports));
    warnings.extend(moved_station(&study.cases));
    warnings.extend(unmodelled(study));
    warnings.extend(harmful_tracking(study, &reports).or_else(|| worse_case(study, &reports)));
    warnings.extend(blind_trackers(&reports));
    warnings.extend(gps_too_good(study, &reports));
    warnings.extend(monte_carlo(report));
    warnings.extend(omitted_forces(&study.dynamics, &study.start));
    warnings
}

/// Names the case, where there are several.
fn in_case(reports: &[&CaseReport], index: usize) -> String {
    if reports.len() > 1 { format!(" in the case {}", quoted(&reports[index].name)) } else { String::new() }
}

fn is_gps(tracker: &Tracker) -> bool {
    matches!(tracker, Tracker::Gps { .. })
}

fn gps_too_high(study: &Determination) -> Option<Warning> {
    let apogee = apsis_heights(&study.start).apogee;
    let receiver = |(index, case): (usize, &Case)| {
        Some(Scenario::case_key(index).at("tracking").item(case.tracking.iter().position(is_gps)?))
    };
    let key = study.cases.iter().enumerate().find_map(receiver).filter(|_| apogee > GPS_CEILING)?;
    let text = format!(
        "The orbit climbs to {} km, and GPS is taken to give a full fix everywhere. Above 8,000 km, and far more so \
         above the GPS orbit at 20,200 km, a receiver hears few and weak signals from past the Earth's edge. Expect \
         much larger errors, or track from the ground.",
        figure(1e-3 * apogee, 3)
    );
    Some(Warning::new(&key, text))
}

fn too_large(reports: &[&CaseReport]) -> Option<Warning> {
    let largest = |case: &CaseReport| {
        let position = case.total.position_m;
        position.arc_max.max(position.prediction_max.unwrap_or(0.0))
    };
    let index = reports.iter().position(|case| largest(case) > MOST_LINEAR_ERROR)?;
    let text = format!(
        "The error{} passes 100 km, which is more than a linear analysis can describe. Track more, or predict less far.",
        in_case(reports, index)
    );
    Some(Warning::new(&Scenario::case_key(index).at("tracking"), text))
}

/// Two cases have a station of one name, but at different places or with different masks.
fn moved_station(cases: &[Case]) -> Option<Warning> {
    for (index, case) in cases.iter().enumerate() {
        for (site, tracker) in case.tracking.iter().enumerate() {
            let name = tracker.name(site);
            let has_it_elsewhere = |other: &&Case| {
                let namesakes = other.tracking.iter().enumerate().filter(|(at, each)| each.name(*at) == name);
                let stations: Vec<_> = namesakes.map(|(_, each)| each.site().station).collect();
                !stations.is_empty() && !stations.contains(&tracker.site().station)
            };
            if let Some(earlier) = cases[..index].iter().find(has_it_elsewhere) {
                let text = format!(
                    "The station {} has another place or mask in the case {} than in {}, so they differ in more than \
                     their measurements. Give it the same values, or another name.",
                    quoted(&name),
                    quoted(&case.name),
                    quoted(&earlier.name)
                );
                return Some(Warning::new(&Scenario::case_key(index).at("tracking").item(site), text));
            }
        }
    }
    None
}

/// The errors that usually lead a budget are not counted.
fn unmodelled(study: &Determination) -> Option<Warning> {
    let counted = || study.scenario.parameters.iter().filter(|parameter| parameter.treatment != Treatment::Ignore);
    let counts_the_air =
        counted().any(|each| matches!(each.source, Source::Drag | Source::Flux | Source::PredictedFlux));
    let perigee = apsis_heights(&study.start).perigee;
    let predicts_in_air = study.dynamics.drag.is_some() && perigee < 800e3 && study.scenario.prediction_days > 0.0;

    let text = if counted().next().is_none() {
        "Only the noise is counted, and it averages away. Real errors are led by biases and by the force model: \
         consider them."
    } else if predicts_in_air && !counts_the_air {
        "Drag is taken as perfectly known, though it usually leads the error of a prediction at this height. Consider \
         the drag and the solar flux."
    } else {
        return None;
    };
    Some(Warning::new(&key("parameters"), text))
}

/// Ends a sentence about a total that grows.
fn growth_in_words(Growth { source, before, after }: Growth) -> String {
    format!(
        "from {} to {} (RMS). The cause is the considered error {}, which grows from {} to {}: the fit trusts each \
         measurement by its noise alone. Solve for that error, or give those measurements less weight.",
        length(before.total),
        length(after.total),
        quoted(source.name()),
        length(before.sources[source as usize]),
        length(after.sources[source as usize])
    )
}

fn harmful_tracking(study: &Determination, reports: &[&CaseReport]) -> Option<Warning> {
    let focus = study.focus();
    let (measurements, growth) = reports[focus].harm?;
    let added = match measurements {
        Measurements::Tracker(site) => quoted(&reports[focus].trackers[site].name),
        Measurements::Observable(name) => format!("the {name}"),
    };
    let text = format!("Adding {added}{} makes the total worse, {}", in_case(reports, focus), growth_in_words(growth));
    Some(Warning::new(&Scenario::case_key(focus).at("tracking"), text))
}

/// Whether one case has all the tracking of another, for at least as long.
fn includes(more: &Case, less: &Case) -> bool {
    let covers = |ours: &Tracker, theirs: &Tracker| {
        ours.site().station == theirs.site().station
            && ours.site().interval <= theirs.site().interval
            && theirs.measured().all(|name| ours.measured().any(|own| own == name))
    };
    more.arc_days >= less.arc_days
        && less.tracking.iter().all(|theirs| more.tracking.iter().any(|ours| covers(ours, theirs)))
}

fn worse_case(study: &Determination, reports: &[&CaseReport]) -> Option<Warning> {
    let cases = &study.cases;
    let pairs = (0..cases.len()).flat_map(|more| (0..cases.len()).map(move |less| (more, less)));
    pairs.filter(|&(more, less)| includes(&cases[more], &cases[less])).find_map(|(more, less)| {
        let growth = Growth::between(reports[less].last_budget(), reports[more].last_budget())?;
        let text = format!(
            "The case {} has more tracking than {}, yet the total grows {}",
            quoted(&cases[more].name),
            quoted(&cases[less].name),
            growth_in_words(growth)
        );
        Some(Warning::new(&Scenario::case_key(more).at("tracking"), text))
    })
}

fn blind_trackers(reports: &[&CaseReport]) -> Vec<Warning> {
    let mut named = Vec::new();
    let mut warnings = Vec::new();
    for (index, case) in reports.iter().enumerate() {
        for (site, tracker) in case.trackers.iter().enumerate() {
            if tracker.samples == 0 && !named.contains(&&tracker.name) {
                named.push(&tracker.name);
                let text = format!("{} never sees the satellite{}.", tracker.name, in_case(reports, index));
                warnings.push(Warning::new(&Scenario::case_key(index).at("tracking").item(site), text));
            }
        }
    }
    warnings
}

fn gps_too_good(study: &Determination, reports: &[&CaseReport]) -> Option<Warning> {
    let is_too_good = |(case, report): (&Case, &&CaseReport)| {
        case.tracking.iter().any(is_gps) && report.total.position_m.arc_rms < GPS_FLOOR
    };
    let index = study.cases.iter().zip(reports).position(is_too_good)?;
    let text = format!(
        "GPS noise is taken as white, so it averages away{}. Real fixes share errors over minutes and hours, and \
         seldom give an orbit better than about a metre. Use a longer interval.",
        in_case(reports, index)
    );
    Some(Warning::new(&Scenario::case_key(index).at("tracking"), text))
}

fn monte_carlo(report: &Report) -> Vec<Warning> {
    /// Fewer trials do not tell their own sampling error.
    const ENOUGH_TRIALS: usize = 10;
    let Some(scatter) = &report.monte_carlo else { return Vec::new() };
    let mut texts = Vec::new();

    if scatter.failed > 0 {
        texts.push(format!("{} of {} Monte Carlo fits failed, and are left out.", scatter.failed, scatter.trials));
    }
    let mut spans = [&scatter.prediction, &scatter.arc].into_iter().flatten();
    let excess = spans.find(|span| span.simulated_rms_m - span.predicted_rms_m > 3.0 * span.sampling_error_m);
    if let Some(span) = excess.filter(|_| scatter.errors.len() >= ENOUGH_TRIALS) {
        texts.push(format!(
            "The real fits scatter by {}, where the linear analysis says {}. Trust the fits.",
            length(span.simulated_rms_m),
            length(span.predicted_rms_m)
        ));
    }
    texts.into_iter().map(|text| Warning::new(&key("monte_carlo"), text)).collect()
}
