//! The Monte Carlo trials against the prediction.

use serde::Serialize;

use super::{
    case::{CaseReport, Statistics},
    monte_carlo::Outcome,
};

#[derive(Debug, Serialize)]
pub struct Scatter {
    pub trials: usize,
    /// Fits that did not converge, or orbits that re-entered.
    pub failed: usize,
    pub arc: Option<Agreement>,
    pub prediction: Option<Agreement>,
    #[serde(skip)]
    pub errors: Vec<Vec<f32>>,
}

#[derive(Debug, Serialize)]
pub struct Agreement {
    pub predicted_rms_m: f64,
    pub simulated_rms_m: f64,
    /// One sigma of the simulated figure, from the spread between trials.
    pub sampling_error_m: f64,
}

impl Scatter {
    pub(super) fn new(outcomes: Vec<Outcome>, case: &CaseReport, arc: f64) -> Self {
        let (trials, errors): (_, Vec<Vec<f32>>) = (outcomes.len(), outcomes.into_iter().flatten().collect());
        let (fitted, count) = (case.history.partition_point(|moment| moment.t <= arc), errors.len() as f64);
        let each: Vec<Statistics> = errors
            .iter()
            .map(|trial| Statistics::new(&Vec::from_iter(trial.iter().map(|&error| f64::from(error).powi(2))), fitted))
            .collect();
        let agreement = |rms: fn(&Statistics) -> Option<f64>| {
            let squares: Vec<f64> =
                each.iter().map(|trial| Some(rms(trial)?.powi(2))).collect::<Option<_>>().filter(|_| count > 1.0)?;
            let mean = squares.iter().sum::<f64>() / count;
            let spread =
                (squares.iter().map(|square| (square - mean).powi(2)).sum::<f64>() / (count * (count - 1.0))).sqrt();
            Some(Agreement {
                predicted_rms_m: rms(&case.total.position_m)?,
                simulated_rms_m: mean.sqrt(),
                sampling_error_m: 0.5 * spread / mean.sqrt(),
            })
        };
        Self {
            trials,
            failed: trials - errors.len(),
            arc: agreement(|all| Some(all.arc_rms)),
            prediction: agreement(|all| all.prediction_rms),
            errors,
        }
    }
}
