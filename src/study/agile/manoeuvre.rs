//! A whole manoeuvre, checked against the limits of the wheels and of the off-nadir angle (the paper's step 8).

use serde::{Deserialize, Serialize};

use super::{
    attitude::Spacecraft,
    geometry::{Geometry, Ground},
    history::{History, Peaks},
    pattern::Pattern,
    pointing::Pointing,
    scenario::{Mode, Profile, Scenario},
};

/// The step of the difference that gives the aim point's velocity, s.
const VELOCITY_STEP: f64 = 1e-3;

/// A cause of an infeasible manoeuvre. `NoTime`, `PassTooShort` and `Horizon` make it impossible with any wheels.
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

/// How much of one limit a manoeuvre uses.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub limit: Limit,
    /// The ratio of the peak to the limit. Above 1, the limit is exceeded.
    pub share: f64,
}

/// A pattern, and the attitude profile that follows it.
#[derive(Debug)]
pub struct Manoeuvre {
    pub spacecraft: Spacecraft,
    pub pattern: Pattern,
    pub history: History,
    /// The profile's peaks, or the reason why the pattern is impossible with any wheels.
    pub peaks: Result<Peaks, Limit>,
}

impl Manoeuvre {
    pub fn new(scenario: &Scenario) -> Self {
        let spacecraft = Spacecraft::new(scenario);
        let pattern = Pattern::new(scenario, &spacecraft);

        let mut history = History::default();
        for segment in &pattern.segments {
            history.push(segment.is_strip, [segment.start, segment.end], |t| {
                segment.pointing(&spacecraft, pattern.scan_velocity, t)
            });
        }

        let peaks =
            check_geometry(scenario, &spacecraft.geometry, &pattern, &history).map(|()| history.peaks(scenario.wheels));
        Self { spacecraft, pattern, history, peaks }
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

    /// Returns the limit of which the manoeuvre uses the largest share, or `None` for an impossible pattern.
    pub fn binding(&self, scenario: &Scenario) -> Option<Usage> {
        self.usages(scenario).into_iter().max_by(|a, b| a.share.total_cmp(&b.share))
    }

    pub fn is_feasible(&self, scenario: &Scenario) -> bool {
        self.binding(scenario).is_some_and(|usage| usage.share <= 1.0)
    }

    /// Returns the pointing at time `t`, s, or `None` if the pattern has no segments.
    pub fn at(&self, t: f64) -> Option<Pointing> {
        Some(self.pattern.segment_at(t)?.pointing(&self.spacecraft, self.pattern.scan_velocity, t))
    }

    /// Returns the point where the boresight meets the ground, m.
    pub fn aim_point(&self, pointing: &Pointing) -> Ground {
        self.spacecraft.geometry.ground_under(pointing.target, pointing.t)
    }

    /// Returns the aim point's velocity over the ground at time `t`, m/s.
    pub fn aim_velocity(&self, t: f64) -> Ground {
        let aim_point = |t: f64| self.at(t).map(|pointing| self.aim_point(&pointing)).unwrap_or_default();
        (aim_point(t + VELOCITY_STEP) - aim_point(t - VELOCITY_STEP)) / (2.0 * VELOCITY_STEP)
    }
}

/// Refuses a pattern that has no time, or that is not in view throughout.
fn check_geometry(scenario: &Scenario, geometry: &Geometry, pattern: &Pattern, history: &History) -> Result<(), Limit> {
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

    // A coasting slew follows no path on the ground, and may sweep the sky.
    let is_in_view = match scenario.mode.profile() {
        Profile::Coast => history.strips().flatten().all(Pointing::is_above_horizon),
        _ => history.samples().all(Pointing::is_above_horizon),
    };
    if is_in_view {
        return Ok(());
    }

    let longest_pass = 2.0 * geometry.ground_range(limb) / geometry.ground_speed;
    Err(if end - start > longest_pass { Limit::PassTooShort } else { Limit::Horizon })
}
