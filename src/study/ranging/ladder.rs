//! Ambiguity resolution: the ladder of tones that finds how many whole cycles of the major tone lie in a range
//! (the paper's eq. 18).
//!
//! Limits: the minor tones are measured against replicas driven by the major tone's PLL, so the
//! satellite's motion and the PLL's lag cancel between steps. Noise is Gaussian, at the elevation mask.

use std::f64::consts::{SQRT_2, TAU};

use serde::Serialize;

use super::{
    scenario::{Ladder, Scenario},
    tracking::Tracking,
};
use crate::{
    astro::LIGHT_SPEED,
    format::{
        error::{Checked, Key},
        number::{exact, figure, percent},
    },
    model::link::from_decibels,
    numeric::Noise,
};

/// A ladder is refused if any step takes a wrong cycle with a higher probability than this.
const MAX_WRONG_CYCLE_CHANCE: f64 = 0.25;
/// The largest range, or range uncertainty, that a scenario may give.
const MAX_RANGE_KM: f64 = 1e6;

/// The reliability with which the ladder resolves a range, and a worked example.
#[derive(Debug, Serialize)]
pub struct LadderReport {
    /// The range that one cycle of the lowest tone spans.
    pub unambiguous_range_km: f64,
    /// The probability that any step takes a wrong cycle.
    pub wrong_cycle_chance: f64,
    pub example_range_m: f64,
    /// The ladder's steps, from the lowest tone up to the major tone.
    pub steps: Vec<LadderStep>,
}

/// One step of the ladder, in which a tone refines the range estimate of the steps before it.
#[derive(Debug, Serialize)]
pub struct LadderStep {
    pub tone_hz: f64,
    /// The range of one cycle, c/(2f).
    pub cycle_m: f64,
    /// The standard deviation of the range that this tone measures.
    pub noise_m: f64,
    /// The error that the previous estimate may have before a wrong cycle is taken, in standard deviations.
    pub margin_sigma: f64,
    pub wrong_cycle_chance: f64,
    pub example: Measurement,
}

/// The measurement of a range on one tone.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Measurement {
    pub phase_deg: f64,
    /// The number of whole cycles that are taken to lie in the range.
    pub cycles: i64,
    pub range_m: f64,
}

/// A ranging tone as a two-way measure of range.
#[derive(Clone, Copy)]
pub struct Tone {
    /// The tone's frequency, Hz.
    pub frequency: f64,
    /// The range of one cycle, m.
    pub ambiguity: f64,
    /// The standard deviation of the measured range, m.
    pub noise: f64,
}

impl Tone {
    /// `phase_noise` is one sigma, rad.
    fn new(frequency: f64, phase_noise: f64) -> Self {
        let ambiguity = 0.5 * LIGHT_SPEED / frequency;
        Self { frequency, ambiguity, noise: ambiguity * phase_noise / TAU }
    }
}

/// Measures a true `range`, m, on each tone from the lowest up. Each takes the whole number of cycles that lies
/// nearest the estimate so far, which starts as `prior`.
pub fn resolve(range: f64, prior: f64, tones: &[Tone], noise: &mut Noise) -> Vec<Measurement> {
    let mut measurements = Vec::with_capacity(tones.len());
    let mut estimate = prior;

    for tone in tones {
        let fraction = ((range + tone.noise * noise.normal()) / tone.ambiguity).rem_euclid(1.0);
        let cycles = (estimate / tone.ambiguity - fraction).round();
        estimate = tone.ambiguity * (cycles + fraction);
        measurements.push(Measurement { phase_deg: 360.0 * fraction, cycles: cycles as i64, range_m: estimate });
    }
    measurements
}

/// Returns the tones from the lowest up. The major tone is tracked by the scenario's widest PLL, which is the noisiest.
fn tones(ladder: &Ladder, scenario: &Scenario, tracking: &Tracking) -> Vec<Tone> {
    let tone_to_noise = tracking.min_tone_to_noise();
    let widest = scenario.bandwidths_hz.iter().copied().fold(0.0, f64::max);

    // After T seconds a phase has the variance 1/(2T·S/N₀).
    let minor_noise = (0.5 / (ladder.integration_s * tone_to_noise * from_decibels(ladder.minor_level_db))).sqrt();
    let major_noise = tracking.phase_noise(widest, tone_to_noise);

    let minor_tones = ladder.minor_tones_hz.iter().rev().map(|&frequency| Tone::new(frequency, minor_noise));
    minor_tones.chain([Tone::new(scenario.major_tone_hz, major_noise)]).collect()
}

impl LadderReport {
    pub fn new(ladder: &Ladder, scenario: &Scenario, tracking: &Tracking) -> Self {
        let tones = tones(ladder, scenario, tracking);
        let max_range = tracking.max_range;
        let uncertainty = ladder.known_within_km.map_or(0.5 * max_range, |km| 1e3 * km);

        // The example's prior is off by half of its uncertainty, or is the middle of the ranges that are possible.
        let example_range = ladder.example_range_km.map_or(max_range, |km| 1e3 * km);
        let prior = match ladder.known_within_km {
            Some(_) => example_range - 0.5 * uncertainty,
            None => 0.5 * max_range.max(example_range),
        };
        let examples = resolve(example_range, prior, &tones, &mut Noise::new(1, 0));

        let mut steps: Vec<LadderStep> = Vec::new();
        let mut any_wrong = 0.0;
        for (tone, example) in tones.iter().zip(examples) {
            let margin_sigma = match steps.last() {
                None => (0.5 * tone.ambiguity - uncertainty) / tone.noise,
                Some(lower) => 0.5 * tone.ambiguity / tone.noise.hypot(lower.noise_m),
            };
            // Both tails of the normal distribution.
            let wrong_cycle_chance = libm::erfc(margin_sigma.max(0.0) / SQRT_2);
            any_wrong += (1.0 - any_wrong) * wrong_cycle_chance;

            steps.push(LadderStep {
                tone_hz: tone.frequency,
                cycle_m: tone.ambiguity,
                noise_m: tone.noise,
                margin_sigma,
                wrong_cycle_chance,
                example,
            });
        }

        Self {
            unambiguous_range_km: 1e-3 * tones[0].ambiguity,
            wrong_cycle_chance: any_wrong,
            example_range_m: example_range,
            steps,
        }
    }
}

/// Checks the ladder's values, and that it can resolve the range.
pub fn check(key: &Key, ladder: &Ladder, scenario: &Scenario, tracking: &Tracking) -> Checked {
    let tones_key = key.at("minor_tones_hz");
    check_descending(&tones_key, &ladder.minor_tones_hz, scenario.major_tone_hz)?;
    key.at("minor_level_db").between(ladder.minor_level_db, -60.0, 20.0)?;
    key.at("integration_s").between(ladder.integration_s, 0.001, 1000.0)?;
    if let Some(km) = ladder.known_within_km {
        key.at("known_within_km").between(km, 0.0, MAX_RANGE_KM)?;
    }

    let report = LadderReport::new(ladder, scenario, tracking);
    let window_km = ladder.known_within_km.map_or(1e-3 * tracking.max_range, |within| 2.0 * within);
    if report.unambiguous_range_km <= window_km {
        return Err(tones_key.fault(format!(
            "cannot resolve the range: the lowest tone repeats every {} km, but the range is uncertain over {} km; \
             the lowest tone must be under {} Hz",
            figure(report.unambiguous_range_km, 3),
            figure(window_km, 3),
            figure(0.5e-3 * LIGHT_SPEED / window_km, 3)
        )));
    }

    if let Some(km) = ladder.example_range_km {
        let max_km = if ladder.known_within_km.is_some() { MAX_RANGE_KM } else { report.unambiguous_range_km.floor() };
        key.at("example_range_km").between(km, 0.0, max_km)?;
    }

    if let Some(step) = report.steps.iter().find(|step| step.wrong_cycle_chance > MAX_WRONG_CYCLE_CHANCE) {
        return Err(tones_key.fault(format!(
            "cannot resolve the range: the step to {} Hz is wrong {} of the time, but the limit is {}; \
             add a tone below it, measure for longer, or strengthen the link",
            exact(step.tone_hz),
            percent(step.wrong_cycle_chance),
            percent(MAX_WRONG_CYCLE_CHANCE)
        )));
    }
    Ok(())
}

fn check_descending(key: &Key, minor_tones: &[f64], major_tone: f64) -> Checked {
    key.count(minor_tones.len(), 0, 20)?;

    let mut above = major_tone;
    for (index, &tone) in minor_tones.iter().enumerate() {
        key.item(index).between(tone, 0.001, 1e8)?;
        key.item(index).below(tone, "the tone before it", above)?;
        above = tone;
    }
    Ok(())
}
