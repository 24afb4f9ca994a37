//! The result of the determination study.

use serde::Serialize;

use super::{
    Determination, Part,
    arc::Record,
    case::{CaseReport, LINEAR_SHARE, Moment, trace},
    estimator::Estimator,
    scatter::Scatter,
    scenario::Statistic,
    trajectory::Sensitivity,
};
use crate::{astro::time::HOUR, format::error::Checked};

#[derive(Debug, Serialize)]
pub struct Report {
    /// The scenario's own case.
    #[serde(flatten)]
    pub first: CaseReport,
    pub cases: Vec<CaseReport>,
    pub fluxes: Vec<FluxPoint>,
    pub launch: Option<Vec<LaunchPoint>>,
    pub monte_carlo: Option<Scatter>,
}

#[derive(Debug, Serialize)]
pub struct FluxPoint {
    pub f107: f64,
    /// The RMS over the prediction, or over the arc if there is none; null after a re-entry.
    pub total_m: Option<f64>,
    /// Of that, what the flux's own errors cause.
    pub from_flux_m: Option<f64>,
    /// The same two as maxima.
    pub total_max_m: Option<f64>,
    pub from_flux_max_m: Option<f64>,
}

/// The error of the present position, after some hours of tracking; null while it is undetermined.
#[derive(Debug, Serialize)]
pub struct LaunchPoint {
    pub hours: f64,
    pub noise_m: Option<f64>,
    pub total_m: Option<f64>,
}

fn launch(study: &Determination, record: &Record) -> Vec<LaunchPoint> {
    let estimator = Estimator::new(&study.scenario, &study.cases[study.focus()], &study.dynamics);
    let (mut information, limit) = (estimator.prior(), LINEAR_SHARE * study.start.semi_major_axis());
    let point = |(stage, (t, sensitivity)): (u32, &(f64, Sensitivity))| {
        record
            .blocks
            .iter()
            .filter(|block| block.stage == stage)
            .for_each(|block| estimator.absorb(&mut information, block));
        let moment = estimator
            .solve(&mut information)
            .ok()
            .map(|spread| Moment::new(*t, sensitivity, &estimator, &spread.dynamic));
        let errors = moment
            .map(|moment| [moment.noise, moment.total].map(|variances| trace(&variances, 0).sqrt()))
            .filter(|errors| errors[0] <= limit);
        LaunchPoint {
            hours: t / HOUR,
            noise_m: errors.map(|errors| errors[0]),
            total_m: errors.map(|errors| errors[1]),
        }
    };
    (0..).zip(record.outputs.iter().skip(1)).map(point).collect()
}

impl Report {
    pub(super) fn new(study: &Determination, parts: Vec<Vec<Part>>) -> Checked<Self> {
        let (mut records, mut outcomes) = (Vec::from_iter(study.setups.iter().map(|_| Record::default())), Vec::new());
        for (job, part) in
            parts.into_iter().enumerate().flat_map(|(job, parts)| parts.into_iter().map(move |part| (job, part)))
        {
            match part {
                Part::Arc(record) => records[job].append(record),
                Part::Trial(outcome) => outcomes.push(outcome),
            }
        }
        let (mut uses, scenario, focus) =
            (study.uses.iter().map(|&index| &records[index]), &study.scenario, study.focus());
        let mut cases = (0..study.cases.len())
            .zip(&mut uses)
            .map(|(index, record)| CaseReport::new(study, index, record))
            .collect::<Checked<Vec<_>>>()?;
        cases[focus].find_harm(study, &study.cases[focus], &records[study.uses[focus]]);
        let flux_point = |(&f107, record): (&f64, &Record)| {
            let case = record.ending.map(|_| CaseReport::new(study, focus, record).ok())?;
            let total = case.as_ref().map(|case| case.total.position_m);
            let from_flux = case.as_ref().map(|case| case.flux_error(study.setup(&study.cases[focus]).arc));
            Some(FluxPoint {
                f107,
                total_m: total.map(|errors| errors.last(Statistic::Rms)),
                from_flux_m: from_flux.map(|errors| errors.last(Statistic::Rms)),
                total_max_m: total.map(|errors| errors.last(Statistic::Max)),
                from_flux_max_m: from_flux.map(|errors| errors.last(Statistic::Max)),
            })
        };
        let fluxes = scenario.fluxes.iter().zip(&mut uses).filter_map(flux_point).collect();
        let monte_carlo =
            scenario.monte_carlo.map(|_| Scatter::new(outcomes, &cases[focus], study.setup(&study.cases[focus]).arc));
        Ok(Self {
            first: cases.remove(0),
            cases,
            fluxes,
            launch: uses.next().map(|record| launch(study, record)),
            monte_carlo,
        })
    }

    /// The scenario's own case, then the others.
    pub fn all_cases(&self) -> Vec<&CaseReport> {
        [&self.first].into_iter().chain(&self.cases).collect()
    }
}
