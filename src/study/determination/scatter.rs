//! The scatter of the Monte Carlo trials, against the covariance analysis.

use serde::Serialize;

use super::{case::CaseReport, monte_carlo::Outcome, statistics::Statistics};

/// The results of the Monte Carlo trials that have finished.
#[derive(Debug, Serialize)]
pub struct Scatter {
    pub trials: usize,
    /// The number of trials whose fit did not converge, or whose orbit re-entered.
    pub failed: usize,
    /// The comparison with the covariance analysis over the arc. It is null with fewer than two converged trials.
    pub arc: Option<Agreement>,
    pub prediction: Option<Agreement>,
    /// For each converged trial, the position error at each output time, m.
    #[serde(skip)]
    pub errors: Vec<Vec<f32>>,
}

/// The RMS position error from the covariance analysis and from the Monte Carlo trials.
#[derive(Debug, Serialize)]
pub struct Agreement {
    /// The RMS position error that the covariance analysis predicts.
    pub predicted_rms_m: f64,
    /// The RMS position error over the converged trials.
    pub simulated_rms_m: f64,
    /// The standard error of the simulated RMS, from the spread between trials.
    pub sampling_error_m: f64,
}

impl Scatter {
    pub(super) fn new(outcomes: Vec<Outcome>, case: &CaseReport) -> Self {
        let trials = outcomes.len();
        let errors: Vec<Vec<f32>> = outcomes.into_iter().flatten().collect();

        let mut simulated = Vec::new();
        for trial in &errors {
            let squares: Vec<f64> = trial.iter().map(|&error| f64::from(error).powi(2)).collect();
            simulated.push(Statistics::new(&squares, case.history.arc_count));
        }

        let predicted = &case.total.position_m;
        Self {
            trials,
            failed: trials - errors.len(),
            arc: Agreement::new(predicted, &simulated, |errors| Some(errors.arc_rms)),
            prediction: Agreement::new(predicted, &simulated, |errors| errors.prediction_rms),
            errors,
        }
    }
}

impl Agreement {
    fn new(predicted: &Statistics, trials: &[Statistics], rms: fn(&Statistics) -> Option<f64>) -> Option<Self> {
        if trials.len() < 2 {
            return None;
        }
        let count = trials.len() as f64;
        let squares: Vec<f64> = trials.iter().map(|trial| Some(rms(trial)?.powi(2))).collect::<Option<_>>()?;

        let mean_square = squares.iter().sum::<f64>() / count;
        let squared_deviations: f64 = squares.iter().map(|square| (square - mean_square).powi(2)).sum();
        let standard_error = (squared_deviations / (count * (count - 1.0))).sqrt();

        Some(Self {
            predicted_rms_m: rms(predicted)?,
            simulated_rms_m: mean_square.sqrt(),
            // The standard error is carried through the square root by d√x = dx / 2√x.
            sampling_error_m: 0.5 * standard_error / mean_square.sqrt(),
        })
    }
}
