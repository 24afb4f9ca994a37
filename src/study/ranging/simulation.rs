//! The loop in the time domain, with noise and a sinusoidal phase detector.
//!
//! Limits: the loop starts in lock, and its gain is held constant as the signal's strength changes.

use std::f64::consts::{PI, TAU};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{link, scenario::check_bandwidth, tracking::Tracking};
use crate::{
    format::{
        error::{Checked, Key},
        number::figure,
    },
    numeric::Noise,
    study::Step,
};

/// Steps in `1 / B_L`. Sampling then widens the loop by about 1 %.
const STEPS_A_BANDWIDTH: f64 = 200.0;
const MAX_STEPS: f64 = 2e8;
/// The pass is reported in this many stretches.
pub const STRETCHES: u32 = 200;
/// Steps in one piece of work.
const PIECE: u32 = 60_000;
/// Steps in a test at one S/N₀: enough to know the noise to about 2 %.
const BENCH_STEPS: u32 = 200_000;
/// The loop's signal-to-noise ratio in each of those tests, dB.
const BENCH_RATIOS: [f64; 9] = [2.0, 4.0, 7.0, 10.0, 15.0, 20.0, 28.0, 36.0, 44.0];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Simulation {
    pub bandwidth_hz: f64,
    #[serde(default)]
    pub seed: u32,
}

/// A second-order loop with a perfect integrator.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Loop {
    /// The input's phase less the oscillator's, from the nearest place of lock.
    error: f64,
    /// The oscillator's advance in one step, less the proportional term.
    advance: f64,
    proportional: f64,
    integral: f64,
}

impl Loop {
    /// In steady lock on an input that advances by `advance` a step and gains `gain` on that.
    fn locked(tracking: &Tracking, bandwidth: f64, step: f64, advance: f64, gain: f64) -> Self {
        let wn = tracking.natural_frequency(bandwidth) * step;
        let (proportional, integral) = (2.0 * tracking.damping * wn, wn * wn);
        let detected = (gain / integral).clamp(-1.0, 1.0);
        Self { error: detected.asin(), advance: advance - (proportional + integral) * detected, proportional, integral }
    }

    /// Takes one step, and says whether a cycle slipped.
    #[inline]
    fn step(&mut self, input_advance: f64, noise: f64) -> bool {
        let detected = self.error.sin() + noise;
        self.advance += self.integral * detected;
        self.error += input_advance - self.advance - self.proportional * detected;
        let slipped = self.error.abs() >= TAU;
        if slipped {
            self.error %= TAU;
        }
        slipped
    }

    /// The error that a phase meter would show, from −π to π.
    #[inline]
    fn wrapped(&self) -> f64 {
        if self.error.abs() > PI { self.error - TAU.copysign(self.error) } else { self.error }
    }
}

#[derive(Serialize, Deserialize)]
pub enum Job {
    Pass(Flight),
    /// A steady tone. In steps of `1 / B_L` this depends on nothing but the damping and the ratio.
    Bench {
        tracker: Loop,
        loop_snr_db: f64,
        seed: u32,
    },
}

#[derive(Serialize, Deserialize)]
pub struct Flight {
    tracking: Tracking,
    bandwidth: f64,
    steps_a_stretch: u32,
    next_stretch: u32,
    noisy: Loop,
    /// The same loop without noise, which tells lag from noise.
    quiet: Loop,
    noise: Noise,
}

#[derive(Serialize, Deserialize)]
pub enum Part {
    Pass(Vec<Stretch>),
    Bench { loop_snr_db: f64, phase_noise: f64 },
}

/// The true range less the measured one, over a short stretch of the pass.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Stretch {
    /// From culmination to the stretch's middle.
    pub t_s: f64,
    pub mean_m: f64,
    /// The error at the stretch's last step.
    pub sample_m: f64,
    /// The largest error of the loop without noise.
    pub lag_m: f64,
    /// The noise's variance over the linear theory's.
    pub variance_ratio: f64,
    pub cycle_slips: u32,
}

impl Simulation {
    pub fn steps(&self, tracking: &Tracking) -> f64 {
        2.0 * tracking.pass.half_duration * tracking.sidedness * self.bandwidth_hz * STEPS_A_BANDWIDTH
    }

    pub fn check(&self, key: &Key, tracking: &Tracking) -> Checked {
        let (key, steps) = (key.at("bandwidth_hz"), self.steps(tracking));
        check_bandwidth(&key, self.bandwidth_hz)?;
        let widest = figure(0.99 * self.bandwidth_hz * MAX_STEPS / steps.max(1.0), 2);
        key.require(steps <= MAX_STEPS, self.bandwidth_hz, format!("at most {widest} to simulate a pass this long"))
    }

    pub fn jobs(&self, tracking: &Tracking) -> Vec<Job> {
        let (pass, bandwidth) = (tracking.pass, self.bandwidth_hz);
        let steps_a_stretch = (self.steps(tracking) / f64::from(STRETCHES)).ceil().max(10.0) as u32;
        let (step, rise) = (step_length(tracking, steps_a_stretch), pass.at(-pass.half_duration));
        let advance = (pass.range(rise.t + step) - rise.range) / tracking.metres_per_radian;
        let tracker = Loop::locked(
            tracking,
            bandwidth,
            step,
            advance,
            rise.acceleration * step * step / tracking.metres_per_radian,
        );
        let noise = Noise::new(self.seed, 0);
        let flight = Flight {
            tracking: *tracking,
            bandwidth,
            steps_a_stretch,
            next_stretch: 0,
            noisy: tracker,
            quiet: tracker,
            noise,
        };
        let tracker = Loop::locked(tracking, 1.0 / tracking.sidedness, 1.0 / STEPS_A_BANDWIDTH, 0.0, 0.0);
        [Job::Pass(flight)]
            .into_iter()
            .chain(BENCH_RATIOS.map(|loop_snr_db| Job::Bench { tracker, loop_snr_db, seed: self.seed }))
            .collect()
    }
}

fn step_length(tracking: &Tracking, steps_a_stretch: u32) -> f64 {
    (2.0 * tracking.pass.half_duration / f64::from(STRETCHES * steps_a_stretch)).max(1e-9)
}

impl Flight {
    fn stretch(&mut self) -> Stretch {
        let Self { tracking, steps_a_stretch: count, .. } = *self;
        let (step, metres, first) =
            (step_length(&tracking, count), tracking.metres_per_radian, self.next_stretch * count);
        let time = |steps: f64| (f64::from(first) + steps) * step - tracking.pass.half_duration;
        let mut stretch = Stretch { t_s: time(0.5 * f64::from(count)), ..Stretch::default() };
        let mut range = tracking.pass.range(time(0.0));
        for i in 1..=count {
            let (next, tone_to_noise) = (tracking.pass.range(time(i.into())), tracking.tone_to_noise(range));
            let advance = (next - std::mem::replace(&mut range, next)) / metres;
            // White noise, averaged over one step, in the quadrature that the detector sees.
            let noise = self.noise.normal() * (0.5 / (tone_to_noise * step)).sqrt();
            stretch.cycle_slips += u32::from(self.noisy.step(advance, noise));
            self.quiet.step(advance, 0.0);
            let (error, lag) = (self.noisy.wrapped(), self.quiet.wrapped());
            stretch.mean_m += error;
            stretch.lag_m = stretch.lag_m.max(metres * lag.abs());
            stretch.variance_ratio += (error - lag).powi(2) * tone_to_noise;
        }
        self.next_stretch += 1;
        stretch.mean_m *= metres / f64::from(count);
        stretch.variance_ratio /= f64::from(count) * tracking.sidedness * self.bandwidth;
        Stretch { sample_m: metres * self.noisy.wrapped(), ..stretch }
    }
}

impl Job {
    pub fn run(self) -> Step<Self, Part> {
        match self {
            Self::Pass(mut flight) => {
                let count = (PIECE / flight.steps_a_stretch).clamp(1, STRETCHES - flight.next_stretch);
                let part = Some(Part::Pass((0..count).map(|_| flight.stretch()).collect()));
                let share = f64::from(flight.next_stretch) / f64::from(STRETCHES);
                Step { part, rest: (share < 1.0).then_some((Self::Pass(flight), share)) }
            }
            Self::Bench { mut tracker, loop_snr_db, seed } => {
                let mut noise = Noise::new(seed, loop_snr_db as u32);
                let sigma = (0.5 * STEPS_A_BANDWIDTH / link::ratio(loop_snr_db)).sqrt();
                let square = |_| {
                    tracker.step(0.0, sigma * noise.normal());
                    tracker.wrapped().powi(2)
                };
                let phase_noise = ((0..BENCH_STEPS).map(square).sum::<f64>() / f64::from(BENCH_STEPS)).sqrt();
                Step::done(Part::Bench { loop_snr_db, phase_noise })
            }
        }
    }
}
