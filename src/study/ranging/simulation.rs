//! The PLL in the time domain, with noise and a sinusoidal phase detector. It is our own check of the linear theory.
//!
//! Limits: the PLL starts in lock, and its gain is held constant as the signal's strength changes.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};

use super::{
    model::Model,
    pass::Pass,
    scenario::{Simulation, check_bandwidth},
    tracking::Tracking,
};
use crate::{
    format::{
        error::{Checked, Key},
        number::figure,
    },
    model::link::from_decibels,
    numeric::Noise,
    study::{Rest, Step},
};

/// The number of time steps in `1 / B_L`. Sampling then widens the PLL by about 1 %.
const OVERSAMPLING: f64 = 200.0;
/// The most time steps in a simulated pass: some 20 s of work for one core.
const MAX_STEPS: f64 = 2e8;
/// A longer real pass is simulated for this long, s, about its worst moment.
const MAX_REAL_DURATION: f64 = 3600.0;
/// The pass is reported in this many intervals of equal duration.
const INTERVALS: u32 = 200;
/// The fewest steps in an interval, so that even a very narrow PLL's statistics are taken over several steps.
const MIN_STEPS_PER_INTERVAL: f64 = 10.0;
/// A floor on the time step, s, which keeps a pass of no duration from dividing by zero.
const MIN_TIME_STEP: f64 = 1e-9;
/// Steps in one call of [`Job::run`].
const STEPS_PER_CALL: u32 = 60_000;
/// Steps in a bench test at one S/N₀: enough to know the noise to about 2 %.
const BENCH_STEPS: u32 = 200_000;
/// The loop SNR of each bench test, which runs the PLL on a steady tone.
const BENCH_LOOP_SNRS_DB: [f64; 9] = [2.0, 4.0, 7.0, 10.0, 15.0, 20.0, 28.0, 36.0, 44.0];

/// A discrete second-order PLL with a proportional-plus-integral filter. Phases are in rad, and time is in steps.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Pll {
    /// The input's phase less the oscillator's, from the last point of lock.
    phase_error: f64,
    /// The filter's integrator: the oscillator's advance in one step, less the proportional term.
    frequency: f64,
    /// The proportional gain, 2ξ·ωn·Δt.
    proportional_gain: f64,
    /// The integral gain, (ωn·Δt)².
    integral_gain: f64,
}

impl Pll {
    /// Returns a PLL in steady-state lock on an input of this frequency, rad/step, and frequency rate, rad/step².
    fn locked(tracking: &Tracking, bandwidth: f64, time_step: f64, frequency: f64, frequency_rate: f64) -> Self {
        let wn = tracking.natural_frequency(bandwidth) * time_step;
        let proportional_gain = 2.0 * tracking.damping * wn;
        let integral_gain = wn * wn;

        // The detector's output that keeps the integrator up with the input, as far as a sine can.
        let detected = (frequency_rate / integral_gain).clamp(-1.0, 1.0);

        Self {
            phase_error: detected.asin(),
            frequency: frequency - (proportional_gain + integral_gain) * detected,
            proportional_gain,
            integral_gain,
        }
    }

    /// Takes one step, in which the input's phase advances by `input_advance`. Says whether a cycle slipped.
    #[inline]
    fn step(&mut self, input_advance: f64, noise: f64) -> bool {
        crate::work::count!(PllStep);
        let detected = self.phase_error.sin() + noise;
        self.frequency += self.integral_gain * detected;
        self.phase_error += input_advance - self.frequency - self.proportional_gain * detected;

        let slipped = self.phase_error.abs() >= TAU;
        if slipped {
            self.phase_error %= TAU;
        }
        slipped
    }

    /// The error that a phase meter would show, from −π to π.
    #[inline]
    fn wrapped_error(&self) -> f64 {
        let error = self.phase_error;
        if error.abs() > PI { error - TAU.copysign(error) } else { error }
    }
}

/// A run of the PLL, through the pass or on a steady tone (a bench test).
#[derive(Serialize, Deserialize)]
pub enum Job {
    Pass(Box<PassRun>),
    Bench(BenchRun),
}

/// The state of a run through the pass, between two intervals.
#[derive(Serialize, Deserialize)]
pub struct PassRun {
    tracking: Tracking,
    pass: Pass,
    /// The start and end of the part of the pass that is simulated, s.
    window: [f64; 2],
    bandwidth: f64,
    steps_per_interval: u32,
    next_interval: u32,
    noisy: Pll,
    /// The same PLL without noise, which tells lag from noise.
    noiseless: Pll,
    noise: Noise,
}

/// A run on a steady tone. In units of `1 / B_L` it depends on nothing but the damping and the loop SNR.
#[derive(Serialize, Deserialize)]
pub struct BenchRun {
    pll: Pll,
    loop_snr_db: f64,
    seed: u32,
}

/// The result of one call of [`Job::run`].
#[derive(Serialize, Deserialize)]
pub enum Part {
    Pass(Vec<Interval>),
    /// The result of a bench test. `phase_noise` is the RMS phase error, rad.
    Bench {
        loop_snr_db: f64,
        phase_noise: f64,
    },
}

/// The true range less the measured one, over a short interval of the pass.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Interval {
    /// The interval's midpoint: from closest approach in the ideal pass, and from the epoch in a real one.
    pub t_s: f64,
    pub mean_m: f64,
    /// The error at the interval's last step.
    pub sample_m: f64,
    /// The maximum error of the PLL without noise.
    pub lag_m: f64,
    /// The ratio of the simulated noise variance to the linear theory's.
    pub variance_ratio: f64,
    pub cycle_slips: u32,
}

/// The part of the shown pass that is simulated, s.
pub fn window(settings: Simulation, model: &Model) -> [f64; 2] {
    let shown = model.shown();
    let [rise, set] = shown.pass.window();
    if matches!(shown.pass, Pass::Ideal(_)) || set - rise <= MAX_REAL_DURATION {
        return [rise, set];
    }

    let worst_moment = model.tracking.worst(settings.bandwidth_hz, &shown.extremes).t;
    let from = (worst_moment - 0.5 * MAX_REAL_DURATION).min(set - MAX_REAL_DURATION).max(rise);
    [from, from + MAX_REAL_DURATION]
}

/// About how many steps the run through the pass takes.
pub fn step_count(settings: Simulation, model: &Model) -> f64 {
    let [from, to] = window(settings, model);
    (to - from) * model.tracking.one_sided_share * settings.bandwidth_hz * OVERSAMPLING
}

/// Returns about how many seconds one core takes. The pass steps two PLLs, and each bench test one.
pub fn cost(settings: Simulation, model: &Model) -> f64 {
    const PLL_STEP_COST: f64 = 2.5e-8;
    PLL_STEP_COST * (2.0 * step_count(settings, model) + f64::from(BENCH_STEPS) * BENCH_LOOP_SNRS_DB.len() as f64)
}

/// Checks the bandwidth, and that the pass does not take too many steps at it.
pub fn check(key: &Key, settings: Simulation, model: &Model) -> Checked {
    let key = key.at("bandwidth_hz");
    check_bandwidth(&key, settings.bandwidth_hz)?;

    let steps = step_count(settings, model);
    let limit_hz = settings.bandwidth_hz * MAX_STEPS / steps.max(1.0);
    // Rounded down to two digits, so that the bandwidth in the message is itself allowed.
    let last_digit = 10_f64.powf(limit_hz.log10().floor() - 1.0);
    let widest = figure((limit_hz / last_digit).floor() * last_digit, 2);
    key.require(steps <= MAX_STEPS, settings.bandwidth_hz, format!("at most {widest} to simulate a pass this long"))
}

/// Returns the jobs: the run through the pass, and then the bench tests.
pub fn jobs(settings: Simulation, model: &Model) -> Vec<Job> {
    let tracking = &model.tracking;
    let mut jobs = vec![Job::Pass(Box::new(PassRun::new(settings, model)))];

    // B_L is 1 Hz.
    let pll = Pll::locked(tracking, 1.0 / tracking.one_sided_share, 1.0 / OVERSAMPLING, 0.0, 0.0);
    for loop_snr_db in BENCH_LOOP_SNRS_DB {
        jobs.push(Job::Bench(BenchRun { pll, loop_snr_db, seed: settings.seed }));
    }
    jobs
}

/// Returns the simulation's time step, s.
fn time_step([from, to]: [f64; 2], steps_per_interval: u32) -> f64 {
    ((to - from) / f64::from(INTERVALS * steps_per_interval)).max(MIN_TIME_STEP)
}

impl Job {
    /// Does a whole bench test, or some intervals of the pass.
    pub fn run(self) -> Step<Self, Part> {
        match self {
            Self::Pass(mut run) => {
                let count = (STEPS_PER_CALL / run.steps_per_interval).clamp(1, INTERVALS - run.next_interval);
                let intervals = (0..count).map(|_| run.advance()).collect();

                let done = f64::from(run.next_interval) / f64::from(INTERVALS);
                Step {
                    part: Some(Part::Pass(intervals)),
                    rest: (done < 1.0).then_some(Rest { job: Self::Pass(run), progress: done }),
                }
            }
            Self::Bench(run) => Step::done(Part::Bench { loop_snr_db: run.loop_snr_db, phase_noise: run.rms_error() }),
        }
    }
}

impl PassRun {
    /// Starts a run with the PLL in lock at the start of the simulated window.
    fn new(settings: Simulation, model: &Model) -> Self {
        let tracking = &model.tracking;
        let window = window(settings, model);
        let steps = step_count(settings, model);
        let steps_per_interval = (steps / f64::from(INTERVALS)).ceil().max(MIN_STEPS_PER_INTERVAL) as u32;
        let time_step = time_step(window, steps_per_interval);

        let pass = model.shown().pass.clone();
        let [from, _] = window;
        let rise = pass.at(from);
        let frequency = (pass.range(rise.t + time_step) - rise.range) / tracking.metres_per_radian;
        let frequency_rate = rise.acceleration * time_step * time_step / tracking.metres_per_radian;
        let pll = Pll::locked(tracking, settings.bandwidth_hz, time_step, frequency, frequency_rate);

        Self {
            tracking: *tracking,
            pass,
            window,
            bandwidth: settings.bandwidth_hz,
            steps_per_interval,
            next_interval: 0,
            noisy: pll,
            noiseless: pll,
            noise: Noise::new(settings.seed, 0),
        }
    }

    /// Steps both PLLs through the next interval.
    fn advance(&mut self) -> Interval {
        let tracking = self.tracking;
        let metres_per_radian = tracking.metres_per_radian;
        let steps = self.steps_per_interval;
        let time_step = time_step(self.window, steps);
        let [from, _] = self.window;
        let first_step = f64::from(self.next_interval * steps);
        let time_after = |steps: f64| (first_step + steps) * time_step + from;

        let link_range = self.pass.at(from).link_range;
        let mut range = self.pass.range(time_after(0.0));
        let mut cycle_slips = 0;
        let mut error_sum = 0.0;
        let mut max_lag: f64 = 0.0;
        // Each squared error is weighted by S/N₀, so that the theory's mean is B_L at any range.
        let mut weighted_square_sum = 0.0;

        for step in 1..=steps {
            let next_range = self.pass.range(time_after(step.into()));
            let tone_to_noise = tracking.tone_to_noise(range / link_range);
            let input_advance = (next_range - range) / metres_per_radian;
            range = next_range;

            // White noise, averaged over one step, in the quadrature that the detector sees.
            let noise = self.noise.normal() * (0.5 / (tone_to_noise * time_step)).sqrt();
            cycle_slips += u32::from(self.noisy.step(input_advance, noise));
            self.noiseless.step(input_advance, 0.0);

            let error = self.noisy.wrapped_error();
            let lag = self.noiseless.wrapped_error();
            error_sum += error;
            max_lag = max_lag.max(metres_per_radian * lag.abs());
            weighted_square_sum += (error - lag).powi(2) * tone_to_noise;
        }
        self.next_interval += 1;

        let steps = f64::from(steps);
        Interval {
            t_s: time_after(0.5 * steps),
            mean_m: error_sum * (metres_per_radian / steps),
            sample_m: metres_per_radian * self.noisy.wrapped_error(),
            lag_m: max_lag,
            variance_ratio: weighted_square_sum / (steps * tracking.one_sided_share * self.bandwidth),
            cycle_slips,
        }
    }
}

impl BenchRun {
    /// Runs the bench test, and returns the RMS phase error, rad.
    fn rms_error(&self) -> f64 {
        let mut pll = self.pll;
        let mut noise = Noise::new(self.seed, self.loop_snr_db as u32);
        let sigma = (0.5 * OVERSAMPLING / from_decibels(self.loop_snr_db)).sqrt();

        let mut square_sum = 0.0;
        for _ in 0..BENCH_STEPS {
            pll.step(0.0, sigma * noise.normal());
            square_sum += pll.wrapped_error().powi(2);
        }
        (square_sum / f64::from(BENCH_STEPS)).sqrt()
    }
}
