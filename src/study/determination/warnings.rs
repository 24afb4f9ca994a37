//! The warnings that say where an orbit determination report may mislead.

use super::{
    Determination,
    case::CaseReport,
    degradation::{Degradation, Growth, Subset},
    observable::Observable,
    report::Report,
    scatter::{Agreement, Scatter},
    scenario::{Case, Scenario},
    source::{Source, Treatment},
    tracker::Tracker,
};
use crate::{
    format::{
        error::{Key, key, listed, quoted},
        number::{figure, length},
        warning::Warning,
    },
    model::station::mask_below_the_limb,
    study::common::omissions::{apsis_heights, omitted_forces},
};

/// Above this height, m, a receiver often has fewer than four GPS satellites in view.
const GPS_CEILING: f64 = 8000e3;
/// The broadcast orbits and clocks leave about this error, m, in every fix, and the error does not average away.
const GPS_FLOOR: f64 = 0.5;
/// Past this error, m, the orbit's curvature spoils a linear analysis.
const MAX_LINEAR_ERROR: f64 = 100e3;
/// Below this perigee height, m, drag usually dominates the error of a prediction.
const DRAG_CEILING: f64 = 800e3;
/// Fewer Monte Carlo trials than this give no reliable estimate of their own sampling error.
const MIN_TRIALS: usize = 10;
/// The trials disagree with the covariance analysis when they exceed it by this many standard errors.
const SIGNIFICANCE: f64 = 3.0;

pub fn all(study: &Determination, report: &Report) -> Vec<Warning> {
    let reports = report.all_cases();
    let mut warnings = Vec::new();

    warnings.extend(gps_too_high(study));
    warnings.extend(too_large(&reports));
    warnings.extend(moved_station(&study.cases));
    warnings.extend(low_mask(&study.cases));
    warnings.extend(unmodelled(study));
    warnings.extend(ignored_station_errors(study));
    warnings.extend(degrading_tracking(study, &reports).or_else(|| worse_case(study, &reports)));
    warnings.extend(trackers_without_samples(&reports));
    warnings.extend(gps_too_good(study, &reports));
    if let Some(scatter) = &report.monte_carlo {
        warnings.extend(failed_trials(scatter));
        warnings.extend(nonlinear_scatter(scatter));
    }
    warnings.extend(omitted_forces(&study.dynamics, &study.start));
    warnings
}

/// Returns a phrase that names the case, or an empty string if there is only one case.
fn in_case(reports: &[&CaseReport], index: usize) -> String {
    if reports.len() > 1 { format!(" in the case {}", quoted(&reports[index].name)) } else { String::new() }
}

fn tracking_key(case: usize) -> Key {
    Scenario::case_key(case).at("tracking")
}

fn first_gps_key(cases: &[Case]) -> Option<Key> {
    for (index, case) in cases.iter().enumerate() {
        if let Some(site) = case.tracking.iter().position(Tracker::is_gps) {
            return Some(tracking_key(index).item(site));
        }
    }
    None
}

fn gps_too_high(study: &Determination) -> Option<Warning> {
    let apogee = apsis_heights(&study.start).apogee;
    if apogee <= GPS_CEILING {
        return None;
    }

    let key = first_gps_key(&study.cases)?;
    let text = format!(
        "The orbit climbs to {} km, and GPS is taken to give a full fix everywhere. Above 8,000 km, and far more so \
         above the GPS orbit at 20,200 km, a receiver hears few and weak signals from past the Earth's limb. Expect \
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
    let index = reports.iter().position(|case| largest(case) > MAX_LINEAR_ERROR)?;
    let text = format!(
        "The error{} exceeds 100 km, which is more than a linear analysis can describe. Add tracking, or shorten the prediction.",
        in_case(reports, index)
    );
    Some(Warning::new(&tracking_key(index), text))
}

/// Whether a case has trackers of this name, but none with this tracker's place and mask.
fn has_elsewhere(case: &Case, name: &str, tracker: &Tracker) -> bool {
    let mut antennas = Vec::new();
    for (site, other) in case.tracking.iter().enumerate() {
        if other.name(site) == name {
            antennas.push(other.antenna());
        }
    }
    !antennas.is_empty() && !antennas.contains(&tracker.antenna())
}

/// Warns if a station's elevation mask lies below the Earth's limb.
fn low_mask(cases: &[Case]) -> Option<Warning> {
    cases.iter().enumerate().find_map(|(index, case)| {
        let stations: Vec<_> = case.tracking.iter().filter_map(Tracker::station).cloned().collect();
        mask_below_the_limb(&tracking_key(index), &stations, 0.0)
    })
}

/// Warns if two cases have a station of the same name, but at different places or with different masks.
fn moved_station(cases: &[Case]) -> Option<Warning> {
    for (index, case) in cases.iter().enumerate() {
        for (site, tracker) in case.tracking.iter().enumerate() {
            let name = tracker.name(site);
            if let Some(earlier) = cases[..index].iter().find(|other| has_elsewhere(other, &name, tracker)) {
                let text = format!(
                    "The station {} has a different location or mask in the case {} than in {}, so the cases differ in more than \
                     their measurements. Give it the same values, or another name.",
                    quoted(&name),
                    quoted(&case.name),
                    quoted(&earlier.name)
                );
                return Some(Warning::new(&tracking_key(index).item(site), text));
            }
        }
    }
    None
}

/// The sources of error that are considered or solved for.
fn counted_sources(scenario: &Scenario) -> Vec<Source> {
    let counted = scenario.parameters.iter().filter(|parameter| parameter.treatment != Treatment::Ignore);
    counted.map(|parameter| parameter.source).collect()
}

/// Warns if a station measures an observable whose bias is ignored. A bias does not average away, and usually outweighs
/// the noise.
fn ignored_station_errors(study: &Determination) -> Option<Warning> {
    const BIASES: [(Observable, Source); 4] = [
        (Observable::Range, Source::RangeBiasM),
        (Observable::RangeRate, Source::RangeRateBias),
        (Observable::Azimuth, Source::AzimuthBiasDeg),
        (Observable::Elevation, Source::ElevationBiasDeg),
    ];

    let counted = counted_sources(&study.scenario);
    let measured: Vec<Observable> =
        study.cases.iter().flat_map(|case| &case.tracking).flat_map(Tracker::measured).collect();
    let unbiased: Vec<&str> = BIASES
        .iter()
        .filter(|(observable, bias)| measured.contains(observable) && !counted.contains(bias))
        .map(|(observable, _)| observable.name())
        .collect();
    // If no source is counted at all, `unmodelled` gives the warning instead.
    if unbiased.is_empty() || counted.is_empty() {
        return None;
    }

    let ignored = if counted.iter().any(|source| source.is_of_station()) {
        format!("A station's {} is taken to have no bias", listed(unbiased, "or"))
    } else {
        "All of a station's own errors are ignored: its biases, its clock, its position and the atmosphere".into()
    };
    let text = format!(
        "{ignored}. The real error can be several times as large. Under Station errors, set these errors to Consider."
    );
    Some(Warning::new(&key("parameters"), text))
}

/// Warns if the error sources that usually dominate an error budget are not counted.
fn unmodelled(study: &Determination) -> Option<Warning> {
    let counted = counted_sources(&study.scenario);
    let counts_drag = [Source::Drag, Source::Flux, Source::PredictedFlux].iter().any(|source| counted.contains(source));

    let perigee = apsis_heights(&study.start).perigee;
    let drag_matters = study.dynamics.drag.is_some() && perigee < DRAG_CEILING && study.scenario.prediction_days > 0.0;

    let text = if counted.is_empty() {
        "Only the noise is counted, and it averages away. Real errors are dominated by biases and by the force model: \
         set those errors to Consider."
    } else if drag_matters && !counts_drag {
        "Drag is taken as perfectly known, though it usually dominates the prediction error at this altitude. Choose Consider for \
         the drag and the solar flux."
    } else {
        return None;
    };
    Some(Warning::new(&key("parameters"), text))
}

/// Returns the end of a warning's sentence, which says how much the total error grows and why.
fn growth_in_words(Growth { source, before, after }: Growth) -> String {
    format!(
        "from {} to {} (RMS). The cause is the consider parameter {}, whose error grows from {} to {}: the fit weights \
         each measurement by its noise alone. Solve for that parameter, or give those measurements less weight.",
        length(before.total),
        length(after.total),
        quoted(source.name()),
        length(before.by_source[source]),
        length(after.by_source[source])
    )
}

fn degrading_tracking(study: &Determination, reports: &[&CaseReport]) -> Option<Warning> {
    let focus = study.focus();
    let Degradation { added, growth } = reports[focus].degradation?;
    let added = match added {
        Subset::Tracker(site) => quoted(&reports[focus].trackers[site].name),
        Subset::Observable(observable) => format!("the {}", observable.name()),
    };

    let text =
        format!("Adding {added}{} increases the total error, {}", in_case(reports, focus), growth_in_words(growth));
    Some(Warning::new(&tracking_key(focus), text))
}

/// Whether one tracker measures all that another does, from the same place and at least as often.
fn covers(more: &Tracker, less: &Tracker) -> bool {
    more.antenna() == less.antenna()
        && more.interval() <= less.interval()
        && less.measured().all(|observable| more.measured().any(|own| own == observable))
}

/// Whether one case has all the tracking of another, for at least as long.
fn includes(more: &Case, less: &Case) -> bool {
    more.arc_days >= less.arc_days
        && less.tracking.iter().all(|theirs| more.tracking.iter().any(|ours| covers(ours, theirs)))
}

fn worse_case(study: &Determination, reports: &[&CaseReport]) -> Option<Warning> {
    let cases = &study.cases;
    for more in 0..cases.len() {
        for less in 0..cases.len() {
            if includes(&cases[more], &cases[less])
                && let Some(growth) = Growth::between(reports[less].rms_budget(), reports[more].rms_budget())
            {
                let text = format!(
                    "The case {} has more tracking than {}, yet the total error grows {}",
                    quoted(&cases[more].name),
                    quoted(&cases[less].name),
                    growth_in_words(growth)
                );
                return Some(Warning::new(&tracking_key(more), text));
            }
        }
    }
    None
}

/// Warns of each tracker that never sees the satellite. A name that is in several cases gets only one warning.
fn trackers_without_samples(reports: &[&CaseReport]) -> Vec<Warning> {
    let mut named = Vec::new();
    let mut warnings = Vec::new();
    for (index, case) in reports.iter().enumerate() {
        for (site, tracker) in case.trackers.iter().enumerate() {
            if tracker.samples == 0 && !named.contains(&&tracker.name) {
                named.push(&tracker.name);
                let text = format!("{} never sees the satellite{}.", tracker.name, in_case(reports, index));
                warnings.push(Warning::new(&tracking_key(index).item(site), text));
            }
        }
    }
    warnings
}

fn gps_too_good(study: &Determination, reports: &[&CaseReport]) -> Option<Warning> {
    let is_white = study.scenario.gps_error().is_none_or(|sigma| sigma == 0.0);
    let uses_gps = |index: usize| is_white && study.cases[index].tracking.iter().any(Tracker::is_gps);
    let index =
        (0..reports.len()).find(|&index| uses_gps(index) && reports[index].total.position_m.arc_rms < GPS_FLOOR)?;

    let text = format!(
        "GPS noise is taken as white, so it averages away{}. Real fixes have errors that are correlated over minutes \
         and hours, and seldom give an orbit better than about a metre. Set the correlated GPS error to Consider.",
        in_case(reports, index)
    );
    Some(Warning::new(&tracking_key(index), text))
}

fn failed_trials(scatter: &Scatter) -> Option<Warning> {
    if scatter.failed == 0 {
        return None;
    }
    let text = format!("{} of {} Monte Carlo fits failed, and are left out.", scatter.failed, scatter.trials);
    Some(Warning::new(&key("monte_carlo"), text))
}

fn nonlinear_scatter(scatter: &Scatter) -> Option<Warning> {
    if scatter.errors.len() < MIN_TRIALS {
        return None;
    }
    let is_excessive =
        |each: &&Agreement| each.simulated_rms_m - each.predicted_rms_m > SIGNIFICANCE * each.sampling_error_m;
    let excessive = scatter.prediction.iter().chain(&scatter.arc).find(is_excessive)?;

    let text = format!(
        "The Monte Carlo fits scatter by {}, but the linear analysis predicts {}. Trust the Monte Carlo result.",
        length(excessive.simulated_rms_m),
        length(excessive.predicted_rms_m)
    );
    Some(Warning::new(&key("monte_carlo"), text))
}
