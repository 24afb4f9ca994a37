//! The inputs that fix a reference trajectory and its sampling times: all of a case but its sigmas and treatments.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::{correlated, measurement::Site, media::Media};
use crate::{
    astro::{
        elements::{Elements, State},
        forces::Dynamics,
    },
    model::forces::revolution_cost,
    numeric::linspace,
};

/// The number of output times in a revolution. It is not whole, so that they do not fall in step with the revolutions.
const OUTPUTS_PER_REVOLUTION: f64 = 12.37;
/// The bounds on the number of output times, in the arc and again in the prediction.
const MIN_OUTPUTS: f64 = 60.0;
const MAX_OUTPUTS: f64 = 613.0;

/// About how long one step of a job should take, in seconds of one core.
const STEP_COST: f64 = 0.03;
/// About how long one sample of one site takes, in seconds of one core.
const SAMPLE_COST: f64 = 1e-5;
/// The length of a job's step is rounded up to a multiple of this time, s.
const STEP_GRAIN: f64 = 60.0;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub dynamics: Dynamics,
    /// The reference state at the epoch, GCRF.
    pub start: State,
    pub sites: Vec<Site>,
    pub media: Media,
    /// The end of the tracking, s from the epoch.
    pub arc_end: f64,
    /// The end of the prediction, s from the epoch.
    pub prediction_end: f64,
    /// The number of equal parts of the arc whose measurements are accumulated separately.
    pub stages: u32,
    /// The correlation time of the GPS error, s, if that is considered.
    pub gps_correlation: Option<f64>,
}

impl Setup {
    /// Returns the correlation of a site's successive errors, if the site is a GPS receiver and the correlated GPS
    /// error is considered.
    pub fn correlation(&self, site: &Site) -> Option<f64> {
        let time = self.gps_correlation.filter(|_| site.antenna.is_none())?;
        Some(correlated::correlation(site.interval, time))
    }

    /// Returns a copy of the setup with both the daily and the mean F10.7 set to `f107`, sfu.
    pub fn with_solar_flux(&self, f107: f64) -> Self {
        let mut setup = self.clone();
        if let Some(drag) = &mut setup.dynamics.drag {
            drag.weather.f107 = f107;
            drag.weather.f107_mean = f107;
        }
        setup
    }

    /// The times, s from the epoch, at which the error is evaluated. They include the arc's end. With several
    /// stages, those in the arc are the stages' boundaries.
    pub fn output_times(&self) -> Vec<f64> {
        let arc_count = if self.stages > 1 { self.stages as usize + 1 } else { self.output_count(self.arc_end) };
        let prediction_count = self.output_count(self.prediction_end - self.arc_end);

        let arc = linspace(0.0, self.arc_end, arc_count);
        let prediction = linspace(self.arc_end, self.prediction_end, prediction_count).filter(|&t| t > self.arc_end);
        arc.chain(prediction).collect()
    }

    fn output_count(&self, duration: f64) -> usize {
        (OUTPUTS_PER_REVOLUTION * duration / self.start.period()).clamp(MIN_OUTPUTS, MAX_OUTPUTS) as usize
    }

    /// The end of a job's step that starts at `t`, both in s from the epoch.
    pub fn step_end(&self, t: f64) -> f64 {
        let period = self.start.period();
        let samples_per_revolution: f64 = self.sites.iter().map(|site| period / site.interval).sum();
        let revolutions = STEP_COST / (self.cost_per_revolution() + SAMPLE_COST * samples_per_revolution);

        t + (revolutions * period / STEP_GRAIN).ceil() * STEP_GRAIN
    }

    /// Returns about how many seconds one core takes to compute the arc and the prediction.
    pub fn cost(&self) -> f64 {
        let samples: f64 = self.sites.iter().map(|site| self.visible_share(site) * self.arc_end / site.interval).sum();
        self.cost_per_revolution() * self.prediction_end / self.start.period() + SAMPLE_COST * samples
    }

    /// Returns about what share of the arc a site can measure in, from a Keplerian orbit.
    fn visible_share(&self, site: &Site) -> f64 {
        const SAMPLES: u32 = 64;
        /// Multiples of this irrational number spread evenly between whole numbers, and follow no period.
        const STRIDE: f64 = 0.618_033_988_749_895;

        let Some((antenna, orbit)) = site.antenna.as_ref().zip(Elements::of(&self.start)) else { return 1.0 };
        let clearance = antenna.mask_clearance();
        let is_visible = |&sample: &u32| {
            let t = (f64::from(sample) * STRIDE).fract() * self.arc_end;
            let mean_anomaly = orbit.mean_anomaly + TAU * (t / self.start.period()).fract();
            clearance(&self.dynamics.environment(t), &Elements { mean_anomaly, ..orbit }.state().position) >= 0.0
        };
        // The added sample allows for passes that fall between the others.
        ((0..SAMPLES).filter(is_visible).count() + 1) as f64 / f64::from(SAMPLES + 1)
    }

    /// About how many seconds one core takes to propagate one revolution with its variational equations.
    fn cost_per_revolution(&self) -> f64 {
        3.0 * revolution_cost(&self.dynamics, &self.start) + 1e-3
    }
}
