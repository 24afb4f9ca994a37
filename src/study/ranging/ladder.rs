//! The ladder of tones that finds how many whole cycles of the major tone lie in a range (eq. 18).
//!
//! Limits: the minor tones are measured against replicas driven by the major tone's loop, so the
//! satellite's motion and the loop's lag cancel between steps. Noise is Gaussian, at the mask.

use std::f64::consts::{SQRT_2, TAU};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Ranging, link};
use crate::{
    astro::LIGHT_SPEED,
    format::{
        error::{Checked, Key},
        number::{exact, figure, percent},
    },
    numeric::Noise,
};

/// A step that is wrong more often than this resolves nothing.
const HOPELESS: f64 = 0.25;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Ladder {
    /// From the highest down.
    pub minor_tones_hz: Vec<f64>,
    /// Each minor tone's power over the major tone's.
    #[serde(default)]
    pub minor_level_db: f64,
    /// How long each minor tone is measured.
    #[serde(default = "one_second")]
    pub integration_s: f64,
    /// How well the range is known beforehand. Without it, not at all.
    pub known_within_km: Option<f64>,
    /// The range of the worked example. Without it, the range at the mask.
    pub example_range_km: Option<f64>,
}

fn one_second() -> f64 {
    1.0
}

#[derive(Debug, Serialize)]
pub struct LadderReport {
    pub unambiguous_range_km: f64,
    /// The chance that any step takes a wrong cycle.
    pub wrong_cycle_chance: f64,
    pub example_range_m: f64,
    /// From the lowest tone up to the major one.
    pub steps: Vec<Rung>,
}

#[derive(Debug, Serialize)]
pub struct Rung {
    pub tone_hz: f64,
    /// The range that one cycle spans, c/(2f).
    pub cycle_m: f64,
    /// One sigma of the range from this tone.
    pub noise_m: f64,
    /// How many sigmas the estimate so far may stray before the wrong cycle is taken.
    pub margin_sigma: f64,
    pub wrong_cycle_chance: f64,
    pub example: Reading,
}

/// One tone's part in resolving a range.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Reading {
    pub phase_deg: f64,
    pub cycles: i64,
    pub range_m: f64,
}

/// Measures a range on each tone, given as its cycle and its noise, and takes at each step the
/// whole number of cycles that lies nearest the estimate so far.
pub fn resolve(range: f64, prior: f64, tones: &[(f64, f64)], noise: &mut Noise) -> Vec<Reading> {
    let mut estimate = prior;
    let read = |&(cycle, sigma): &(f64, f64)| {
        let fraction = ((range + sigma * noise.normal()) / cycle).rem_euclid(1.0);
        let cycles = (estimate / cycle - fraction).round();
        estimate = cycle * (cycles + fraction);
        Reading { phase_deg: 360.0 * fraction, cycles: cycles as i64, range_m: estimate }
    };
    tones.iter().map(read).collect()
}

fn farthest(study: &Ranging) -> f64 {
    study.tracking.pass.range(study.tracking.pass.half_duration)
}

impl Ladder {
    pub fn check(&self, key: &Key, study: &Ranging) -> Checked {
        let list = key.at("minor_tones_hz");
        list.count(self.minor_tones_hz.len(), 0, 20)?;
        let mut above = study.scenario.major_tone_hz;
        for (index, &tone) in self.minor_tones_hz.iter().enumerate() {
            list.item(index).between(tone, 0.001, 1e8)?;
            list.item(index).below(tone, "the tone before it", above)?;
            above = tone;
        }
        key.at("minor_level_db").between(self.minor_level_db, -60.0, 20.0)?;
        key.at("integration_s").between(self.integration_s, 0.001, 1000.0)?;
        key.at("known_within_km").between(self.known_within_km.unwrap_or(0.0), 0.0, 1e6)?;
        let report = self.report(study);
        let reach_km = self.known_within_km.map_or(1e-3 * farthest(study), |within| 2.0 * within);
        if report.unambiguous_range_km <= reach_km {
            let (cycle, reach, highest) = (
                figure(report.unambiguous_range_km, 3),
                figure(reach_km, 3),
                figure(0.5e-3 * LIGHT_SPEED / reach_km, 3),
            );
            return Err(list.fault(format!(
                "cannot resolve the range: the lowest tone repeats every {cycle} km, but the range is open over {reach} km; \
                 it must be under {highest} Hz"
            )));
        }
        let longest = self.known_within_km.map_or(report.unambiguous_range_km.floor(), |_| 1e6);
        key.at("example_range_km").between(self.example_range_km.unwrap_or(0.0), 0.0, longest)?;
        report.steps.iter().find(|rung| rung.wrong_cycle_chance > HOPELESS).map_or(Ok(()), |rung| {
            let (tone, chance) = (exact(rung.tone_hz), percent(rung.wrong_cycle_chance));
            Err(list.fault(format!(
                "cannot resolve the range: the step to {tone} Hz is wrong {chance} of the time, but must be so at most {}; \
                 add a tone below it, measure for longer, or strengthen the link",
                percent(HOPELESS)
            )))
        })
    }

    /// The major tone is taken through the widest of the scenario's loops, which is the noisiest.
    pub fn report(&self, study: &Ranging) -> LadderReport {
        let (scenario, tracking) = (&study.scenario, &study.tracking);
        let widest = scenario.bandwidths_hz.iter().copied().fold(0.0, f64::max);
        let minor_phase = (0.5 / (self.integration_s * tracking.weakest() * link::ratio(self.minor_level_db))).sqrt();
        let phases = self.minor_tones_hz.iter().rev().map(|&tone| (tone, minor_phase));
        let phases: Vec<_> =
            phases.chain([(scenario.major_tone_hz, tracking.phase_noise(widest, tracking.weakest()))]).collect();
        let tones: Vec<_> = phases
            .iter()
            .map(|(tone, phase)| (0.5 * LIGHT_SPEED / tone, 0.5 * LIGHT_SPEED / tone * phase / TAU))
            .collect();

        let (range, unambiguous) = (self.example_range_km.map_or(farthest(study), |km| 1e3 * km), tones[0].0);
        let doubt = self.known_within_km.map_or(0.5 * farthest(study), |km| 1e3 * km);
        // The example's guess is off by half of what is allowed, or is the middle of the first cycle.
        let prior = self.known_within_km.map_or(0.5 * farthest(study).max(range), |_| range - 0.5 * doubt);
        let readings = resolve(range, prior, &tones, &mut Noise::new(1, 0));
        let rung = |index: usize| {
            let (cycle_m, noise_m) = tones[index];
            let margin_sigma = match index.checked_sub(1) {
                None => (0.5 * cycle_m - doubt) / noise_m,
                Some(below) => 0.5 * cycle_m / noise_m.hypot(tones[below].1),
            };
            let wrong_cycle_chance = libm::erfc(margin_sigma.max(0.0) / SQRT_2);
            Rung {
                tone_hz: phases[index].0,
                cycle_m,
                noise_m,
                margin_sigma,
                wrong_cycle_chance,
                example: readings[index],
            }
        };
        let steps: Vec<Rung> = (0..tones.len()).map(rung).collect();
        let wrong_cycle_chance = steps.iter().fold(0.0, |any, rung| any + (1.0 - any) * rung.wrong_cycle_chance);
        LadderReport { unambiguous_range_km: 1e-3 * unambiguous, wrong_cycle_chance, example_range_m: range, steps }
    }
}
