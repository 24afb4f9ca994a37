//! The result of the determination study.

use std::iter;

use serde::Serialize;

use super::{
    Determination, Part,
    arc::Record,
    case::CaseReport,
    degradation::{self, Degradation},
    history::Covariance,
    scatter::Scatter,
    scenario::Statistic,
};
use crate::{astro::time::HOUR, format::error::Checked};

/// The analysis of every case, and the further analyses of the case in focus.
#[derive(Debug, Serialize)]
pub struct Report {
    /// The analysis of the scenario's own case.
    #[serde(flatten)]
    pub first: CaseReport,
    /// The analyses of the scenario's further cases.
    pub cases: Vec<CaseReport>,
    pub fluxes: Vec<FluxPoint>,
    pub launch: Option<Vec<LaunchPoint>>,
    pub monte_carlo: Option<Scatter>,
}

/// The 1σ position error at one solar flux, over the prediction, or over the arc if there is no prediction. The errors
/// are null if the satellite re-enters at that flux, or if its orbit cannot be determined.
#[derive(Debug, Serialize)]
pub struct FluxPoint {
    /// The solar flux F10.7, sfu.
    pub f107: f64,
    /// The RMS of the total position error.
    pub total_m: Option<f64>,
    /// The RMS of the position error that the uncertainty of the solar flux causes.
    pub from_flux_m: Option<f64>,
    /// The maximum of the total position error.
    pub total_max_m: Option<f64>,
    /// The maximum of the position error that the uncertainty of the solar flux causes.
    pub from_flux_max_m: Option<f64>,
}

/// The 1σ error of the current position after some hours of tracking. The errors are null while the orbit is
/// undetermined.
#[derive(Debug, Serialize)]
pub struct LaunchPoint {
    pub hours: f64,
    pub noise_m: Option<f64>,
    pub total_m: Option<f64>,
}

impl Report {
    pub(super) fn new(study: &Determination, parts: Vec<Vec<Part>>) -> Checked<Self> {
        let mut records: Vec<Record> = study.setups.iter().map(|_| Record::default()).collect();
        let mut outcomes = Vec::new();
        for (job, parts) in parts.into_iter().enumerate() {
            for part in parts {
                match part {
                    Part::Arc(record) => records[job].append(record),
                    Part::Trial(outcome) => outcomes.push(outcome),
                }
            }
        }

        let mut cases = Vec::new();
        for (index, &setup) in study.setup_of.cases.iter().enumerate() {
            cases.push(CaseReport::new(study, index, &records[setup])?);
        }

        let focus = &mut cases[study.focus()];
        focus.degradation = find_degradation(study, focus, &records[study.setup_of.cases[study.focus()]]);
        let monte_carlo = study.scenario.monte_carlo.map(|_| Scatter::new(outcomes, focus));

        let mut fluxes = Vec::new();
        for (&f107, &setup) in study.scenario.fluxes.iter().zip(&study.setup_of.fluxes) {
            if records[setup].is_complete {
                fluxes.push(flux_point(study, f107, &records[setup]));
            }
        }

        let launch = study.setup_of.launch.map(|setup| launch_points(study, &records[setup]));
        Ok(Self { first: cases.remove(0), cases, fluxes, launch, monte_carlo })
    }

    /// Returns the analysis of the scenario's own case, then the analyses of its further cases.
    pub fn all_cases(&self) -> Vec<&CaseReport> {
        iter::once(&self.first).chain(&self.cases).collect()
    }
}

fn find_degradation(study: &Determination, focus: &CaseReport, record: &Record) -> Option<Degradation> {
    let case = &study.cases[study.focus()];
    let estimator = study.estimator(study.focus());
    let outputs = &record.outputs[focus.history.prediction_or_arc_start()..];

    degradation::worst(case, &estimator, &record.blocks, outputs, focus.rms_budget())
}

fn flux_point(study: &Determination, f107: f64, record: &Record) -> FluxPoint {
    let Ok(case) = CaseReport::new(study, study.focus(), record) else {
        return FluxPoint { f107, total_m: None, from_flux_m: None, total_max_m: None, from_flux_max_m: None };
    };
    let total = case.total.position_m;
    let from_flux = case.flux_error();

    FluxPoint {
        f107,
        total_m: Some(total.prediction_or_arc(Statistic::Rms)),
        from_flux_m: Some(from_flux.prediction_or_arc(Statistic::Rms)),
        total_max_m: Some(total.prediction_or_arc(Statistic::Max)),
        from_flux_max_m: Some(from_flux.prediction_or_arc(Statistic::Max)),
    }
}

/// Solves again at the end of each stage, with all the measurements so far.
fn launch_points(study: &Determination, record: &Record) -> Vec<LaunchPoint> {
    let estimator = study.estimator(study.focus());
    let mut information = estimator.a_priori();
    let mut points = Vec::new();

    // The first output is at the epoch, and each later one ends a stage.
    for (stage, output) in (0..).zip(record.outputs.iter().skip(1)) {
        for block in record.blocks.iter().filter(|block| block.stage == stage) {
            estimator.accumulate(&mut information, block);
        }

        let so_far = &record.blocks[..record.blocks.partition_point(|block| block.stage <= stage)];
        let mut point = LaunchPoint { hours: output.t / HOUR, noise_m: None, total_m: None };
        if let Ok(solution) = estimator.solve(&mut information, so_far) {
            let covariance = Covariance::new(output, &solution);
            let noise = covariance.noise.position.trace().sqrt();

            if noise <= study.max_noise_error() {
                point.noise_m = Some(noise);
                point.total_m = Some(covariance.total.position.trace().sqrt());
            }
        }
        points.push(point);
    }
    points
}
