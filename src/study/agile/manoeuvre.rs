//! A whole manoeuvre against the limits of the wheels and of the off-nadir angle (the paper's step 8).

use serde::{Deserialize, Serialize};

use super::{
    attitude::{Pointing, Spacecraft},
    geometry::Geometry,
    pattern::{Pattern, Segment},
    scenario::{Mode, Scenario},
};
use crate::numeric::spaced;

/// Samples in each segment of the path, ends included. A peak between two is missed by about 0.1 %.
const SAMPLES: usize = 33;

/// What can make a manoeuvre infeasible. No wheel overcomes the last three.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Limit {
    Torque,
    Momentum,
    OffNadir,
    /// Imaging and settling leave no time to slew.
    NoTime,
    /// The pattern lasts longer than any point stays in view.
    PassTooShort,
    /// The aim point goes below the horizon.
    Horizon,
}

/// The maxima over a manoeuvre.
#[derive(Clone, Copy, Debug)]
pub struct Peaks {
    /// Of the norm, N·m.
    pub torque: f64,
    /// Of the norm, N·m·s.
    pub momentum: f64,
    pub off_nadir_deg: f64,
}

/// How much of one limit a manoeuvre uses.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub limit: Limit,
    /// The peak over the limit: above 1 the limit is exceeded.
    pub share: f64,
}

/// A pattern, and the attitude profile that follows it.
#[derive(Debug)]
pub struct Manoeuvre {
    pub spacecraft: Spacecraft,
    pub pattern: Pattern,
    /// For each segment of the path, evenly spaced in time.
    pub samples: Vec<Vec<Pointing>>,
    /// Or why the pattern is impossible with any wheels.
    pub peaks: Result<Peaks, Limit>,
}

impl Manoeuvre {
    pub fn new(scenario: &Scenario) -> Self {
        let spacecraft = Spacecraft::new(scenario);
        let pattern = Pattern::new(scenario, &spacecraft);

        let sample = |segment: &Segment| {
            let times = spaced(segment.start, segment.end, SAMPLES);
            times.map(|t| spacecraft.point(t, segment.at(t), pattern.scan_velocity)).collect()
        };
        let samples: Vec<Vec<Pointing>> = pattern.segments.iter().map(sample).collect();

        let peaks = check_geometry(scenario, &spacecraft.geometry, &pattern, &samples).map(|()| Peaks::of(&samples));
        Self { spacecraft, pattern, samples, peaks }
    }

    /// The usage of each limit that is set. An impossible pattern has none.
    pub fn usages(&self, scenario: &Scenario) -> Vec<Usage> {
        let Ok(peaks) = self.peaks else { return Vec::new() };

        let mut usages = vec![Usage { limit: Limit::Torque, share: peaks.torque / scenario.max_torque_nm }];
        if let Some(max_momentum) = scenario.max_momentum_nms {
            usages.push(Usage { limit: Limit::Momentum, share: peaks.momentum / max_momentum });
        }
        if let Some(max_off_nadir_deg) = scenario.max_off_nadir_deg {
            usages.push(Usage { limit: Limit::OffNadir, share: peaks.off_nadir_deg / max_off_nadir_deg });
        }
        usages
    }

    /// The limit of which the most is used. An impossible pattern has none.
    pub fn binding(&self, scenario: &Scenario) -> Option<Usage> {
        self.usages(scenario).into_iter().max_by(|a, b| a.share.total_cmp(&b.share))
    }

    pub fn is_feasible(&self, scenario: &Scenario) -> bool {
        self.binding(scenario).is_some_and(|usage| usage.share <= 1.0)
    }

    /// Every sample, in order of time.
    pub fn all_samples(&self) -> impl DoubleEndedIterator<Item = &Pointing> {
        self.samples.iter().flatten()
    }

    /// The samples of each strip, without those of the slews.
    pub fn strips(&self) -> impl Iterator<Item = &[Pointing]> {
        let sampled = self.pattern.segments.iter().zip(&self.samples);
        sampled.filter(|(segment, _)| segment.is_strip).map(|(_, samples)| samples.as_slice())
    }

    /// The pointing at time `t`, s, if there is a path.
    pub fn at(&self, t: f64) -> Option<Pointing> {
        let segment = self.pattern.segment_at(t)?;
        Some(self.spacecraft.point(t, segment.at(t), self.pattern.scan_velocity))
    }
}

impl Peaks {
    fn of(samples: &[Vec<Pointing>]) -> Self {
        let peak = |size: fn(&Pointing) -> f64| samples.iter().flatten().map(size).fold(0.0, f64::max);
        Self {
            torque: peak(|pointing| pointing.torque.norm()),
            momentum: peak(|pointing| pointing.momentum.norm()),
            off_nadir_deg: peak(|pointing| pointing.off_nadir().to_degrees()),
        }
    }
}

/// Refuses a pattern that has no time, or that is not in view throughout.
fn check_geometry(
    scenario: &Scenario,
    geometry: &Geometry,
    pattern: &Pattern,
    samples: &[Vec<Pointing>],
) -> Result<(), Limit> {
    let Some([start, end]) = pattern.interval() else {
        return Err(if pattern.pitch_past_horizon { Limit::Horizon } else { Limit::NoTime });
    };

    let limb = geometry.limb_angle();
    if let Mode::Stereo { pitch_deg, .. } = scenario.mode
        && scenario.pitch.is_none()
        && pitch_deg.to_radians() >= limb
    {
        return Err(Limit::Horizon);
    }

    if samples.iter().flatten().all(Pointing::is_above_horizon) {
        return Ok(());
    }

    let longest_pass = 2.0 * geometry.ground_range(limb) / geometry.ground_speed;
    Err(if end - start > longest_pass { Limit::PassTooShort } else { Limit::Horizon })
}
