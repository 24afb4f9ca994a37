//! The covariance mapped from the epoch to each output time.

use std::ops::AddAssign;

use nalgebra::Vector6;

use super::{arc::Output, estimator::Solution, source::PerSource, statistics::Statistics};

/// The variances of a vector on the radial, along-track and cross-track axes.
#[derive(Clone, Copy, Debug, Default)]
pub struct AxisVariances {
    pub radial: f64,
    pub along_track: f64,
    pub cross_track: f64,
}

/// The diagonal of a state's covariance.
#[derive(Clone, Copy, Debug, Default)]
pub struct Variances {
    /// The variances of the position, m².
    pub position: AxisVariances,
    /// The variances of the velocity, m²/s².
    pub velocity: AxisVariances,
}

/// The orbit's uncertainty at one output time.
#[derive(Debug)]
pub struct Covariance {
    /// The output time, s from the epoch.
    pub t: f64,
    /// The variances from measurement noise and a priori errors.
    pub noise: Variances,
    /// The total variances, which add the effect of the consider parameters to `noise`.
    pub total: Variances,
    /// The position variance from each consider parameter, m², summed over the stations.
    pub(super) by_source: PerSource,
}

/// The orbit's uncertainty through the arc and the prediction.
#[derive(Debug)]
pub struct History {
    /// The covariance at each output time, in order of time.
    pub covariances: Vec<Covariance>,
    /// The number of covariances that lie in the tracking arc.
    pub(super) arc_count: usize,
}

impl AxisVariances {
    /// Returns the sum of the three variances, which is the square of the 3D RSS error.
    pub fn trace(&self) -> f64 {
        self.radial + self.along_track + self.cross_track
    }
}

impl AddAssign for AxisVariances {
    fn add_assign(&mut self, other: Self) {
        self.radial += other.radial;
        self.along_track += other.along_track;
        self.cross_track += other.cross_track;
    }
}

impl Variances {
    /// Returns the variances of a 1σ error in position and velocity, which is given on the local axes.
    fn of_error(error: Vector6<f64>) -> Self {
        let [r, s, w, r_rate, s_rate, w_rate] = error.map(|component| component * component).into();
        Self {
            position: AxisVariances { radial: r, along_track: s, cross_track: w },
            velocity: AxisVariances { radial: r_rate, along_track: s_rate, cross_track: w_rate },
        }
    }
}

impl AddAssign for Variances {
    fn add_assign(&mut self, other: Self) {
        self.position += other.position;
        self.velocity += other.velocity;
    }
}

impl Covariance {
    pub(super) fn new(output: &Output, solution: &Solution) -> Self {
        let mut noise = Variances::default();
        let mut total = Variances::default();
        let mut by_source = PerSource::ZERO;

        for contribution in &solution.contributions {
            let variances = Variances::of_error(output.sensitivity * contribution.error);
            total += variances;
            match contribution.source {
                Some(source) => by_source[source] += variances.position.trace(),
                None => noise += variances,
            }
        }
        Self { t: output.t, noise, total, by_source }
    }
}

impl History {
    pub(super) fn new(outputs: &[Output], solution: &Solution, arc_end: f64) -> Self {
        Self {
            covariances: outputs.iter().map(|output| Covariance::new(output, solution)).collect(),
            arc_count: outputs.partition_point(|output| output.t <= arc_end),
        }
    }

    /// Returns the statistics of the standard deviation whose square `variance` takes from each covariance.
    pub(super) fn statistics(&self, variance: impl Fn(&Covariance) -> f64) -> Statistics {
        let variances: Vec<f64> = self.covariances.iter().map(variance).collect();
        Statistics::new(&variances, self.arc_count)
    }

    /// Returns the index of the prediction's first output, or of the arc's first output if there is no prediction.
    pub(super) fn prediction_or_arc_start(&self) -> usize {
        if self.arc_count < self.covariances.len() { self.arc_count - 1 } else { 0 }
    }
}
