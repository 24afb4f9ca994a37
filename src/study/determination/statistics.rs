//! The RMS and the maximum of an error over the arc and over the prediction.

use serde::Serialize;

use super::scenario::Statistic;

/// The statistics of a 1σ error, in the unit of the key that holds them. The prediction's values are null if the
/// scenario has no prediction.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Statistics {
    pub epoch: f64,
    pub arc_end: f64,
    pub arc_rms: f64,
    pub arc_max: f64,
    pub prediction_end: Option<f64>,
    pub prediction_rms: Option<f64>,
    pub prediction_max: Option<f64>,
}

impl Statistics {
    /// Returns the statistics from the variance at each output time. The first `arc_count` variances lie in the arc.
    pub(super) fn new(variances: &[f64], arc_count: usize) -> Self {
        let arc = &variances[..arc_count];
        // The arc's last output is also the prediction's first.
        let prediction = if variances.len() > arc_count { Some(&variances[arc_count - 1..]) } else { None };

        Self {
            epoch: arc[0].sqrt(),
            arc_end: at_end(arc),
            arc_rms: rms(arc),
            arc_max: maximum(arc),
            prediction_end: prediction.map(at_end),
            prediction_rms: prediction.map(rms),
            prediction_max: prediction.map(maximum),
        }
    }

    /// Returns the definitive error, which is the error over the tracking arc.
    pub fn arc(&self, statistic: Statistic) -> f64 {
        match statistic {
            Statistic::Rms => self.arc_rms,
            Statistic::Max => self.arc_max,
        }
    }

    /// The predictive error, if the scenario has a prediction.
    pub fn prediction(&self, statistic: Statistic) -> Option<f64> {
        match statistic {
            Statistic::Rms => self.prediction_rms,
            Statistic::Max => self.prediction_max,
        }
    }

    /// The error over the prediction, or over the arc if there is none.
    pub fn prediction_or_arc(&self, statistic: Statistic) -> f64 {
        self.prediction(statistic).unwrap_or(self.arc(statistic))
    }
}

fn at_end(variances: &[f64]) -> f64 {
    variances[variances.len() - 1].sqrt()
}

/// Returns the root of the mean variance, by the trapezoid rule over evenly spaced times.
fn rms(variances: &[f64]) -> f64 {
    let intervals = variances.len() - 1;
    let integral = variances.iter().sum::<f64>() - 0.5 * (variances[0] + variances[intervals]);
    (integral / intervals as f64).sqrt()
}

fn maximum(variances: &[f64]) -> f64 {
    variances.iter().copied().fold(0.0, f64::max).sqrt()
}
