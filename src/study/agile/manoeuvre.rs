//! A whole manoeuvre against the wheels' limits (the paper's step 8).

use serde::{Deserialize, Serialize};

use super::{
    attitude::{Pointing, World},
    pattern::{Pattern, Piece},
    scenario::{Mode, Scenario},
};
use crate::{astro::earth::RADIUS, numeric::spaced};

/// Samples in each piece of the path, ends included. A peak between two is missed by about 0.1 %.
const SAMPLES: usize = 33;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Limit {
    Torque,
    Momentum,
    OffNadir,
    /// The transfer leaves no time to move.
    NoTime,
    /// The pattern lasts longer than any place stays in view.
    PassTooShort,
    /// The line of sight's path goes below the horizon.
    Horizon,
}

#[derive(Debug)]
pub struct Manoeuvre {
    pub world: World,
    pub pattern: Pattern,
    /// For each piece of the path.
    pub samples: Vec<Vec<Pointing>>,
    /// The peaks of the norms of torque and momentum, and of the angle off the nadir in degrees; or
    /// why no wheel could fly it.
    pub peaks: Result<[f64; 3], Limit>,
}

impl Manoeuvre {
    pub fn new(scenario: &Scenario) -> Self {
        let world = World::new(scenario);
        let pattern = Pattern::new(scenario, &world);
        let sample = |piece: &Piece| {
            spaced(piece.from, piece.to, SAMPLES).map(|t| world.point(t, piece.at(t), pattern.velocity)).collect()
        };
        let samples: Vec<Vec<Pointing>> = pattern.pieces.iter().map(sample).collect();
        let limb = (RADIUS / world.radius).asin();
        let past_the_limb = scenario.pitch.is_none()
            && matches!(scenario.mode, Mode::Stereo { pitch_deg, .. } if pitch_deg.to_radians() >= limb);
        let peaks = match pattern.span() {
            None if pattern.pitch_out_of_sight => Err(Limit::Horizon),
            None => Err(Limit::NoTime),
            Some(_) if !past_the_limb && samples.iter().flatten().all(Pointing::is_above_horizon) => {
                let peak = |size: fn(&Pointing) -> f64| samples.iter().flatten().map(size).fold(0.0, f64::max);
                Ok([peak(|at| at.torque.norm()), peak(|at| at.momentum.norm()), peak(|at| at.off_nadir().to_degrees())])
            }
            Some([from, to])
                if !past_the_limb && to - from > 2.0 * world.ground_distance(limb) / world.ground_speed =>
            {
                Err(Limit::PassTooShort)
            }
            Some(_) => Err(Limit::Horizon),
        };
        Self { world, pattern, samples, peaks }
    }

    /// The share that is used of each limit that is set.
    pub fn uses(&self, scenario: &Scenario) -> Vec<(Limit, f64)> {
        let limits = [
            (Limit::Torque, Some(scenario.max_torque_nm)),
            (Limit::Momentum, scenario.max_momentum_nms),
            (Limit::OffNadir, scenario.max_off_nadir_deg),
        ];
        limits
            .into_iter()
            .zip(self.peaks.into_iter().flatten())
            .filter_map(|((limit, most), peak)| Some((limit, peak / most?)))
            .collect()
    }

    /// The limit that binds, and whether it is kept.
    pub fn verdict(&self, scenario: &Scenario) -> (Limit, bool) {
        let tightest = self.uses(scenario).into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
        tightest.map_or((self.peaks.err().unwrap_or(Limit::Horizon), false), |(limit, share)| (limit, share <= 1.0))
    }

    /// The samples of each strip that is imaged.
    pub fn strips(&self) -> impl Iterator<Item = &Vec<Pointing>> {
        self.pattern.pieces.iter().zip(&self.samples).filter(|(piece, _)| piece.imaged).map(|(_, samples)| samples)
    }

    /// The moment at a time.
    pub fn at(&self, t: f64) -> Option<Pointing> {
        self.pattern.piece(t).map(|piece| self.world.point(t, piece.at(t), self.pattern.velocity))
    }
}
