//! Where a ranging report may mislead.

use super::{
    Ranging,
    report::{LEAST_LINEAR_SNR, LoopReport, MOST_LINEAR_LAG, Report},
    tracking::LEAST_SETTLING,
};
use crate::{
    astro::earth::{MU, RADIUS, SIDEREAL_RATE},
    format::{
        error::{key, listed},
        number::{figure, hertz, length, percent, quantity},
    },
    study::common::warning::Warning,
};

/// The ideal pass is out of its range where the Earth's turning can raise the lag by this factor:
/// above about 3,900 km. In low orbit the factor is 1.13 to 1.18.
const MOST_TURNING_FACTOR: f64 = 1.25;
/// The ionosphere's zenith delay by day, m·Hz²: 40.3 m³/s² times 20 TECU.
const IONOSPHERE: f64 = 40.3 * 20e16;
/// The most chance of a wrong cycle that passes without a word.
const RARE: f64 = 1e-3;

pub fn all(study: &Ranging, report: &Report) -> Vec<Warning> {
    let mut warnings = Vec::from_iter(turning_earth(study, report));
    warnings.extend(loops(study, report));
    warnings.extend(carrier_loop(study, report));
    warnings.extend(wrong_cycles(report));
    warnings.extend(ionosphere(study, report));
    warnings.extend(speed(study));
    warnings
}

/// The range's acceleration goes as the square of the satellite's angular rate past the station. The
/// Earth's turning can add its whole rate to that.
fn turning_earth(study: &Ranging, report: &Report) -> Option<Warning> {
    let tracking = &study.tracking;
    let best = &report.loops[report.best_loop];
    let factor = (1.0 + SIDEREAL_RATE / tracking.pass.angular_rate).powi(2);
    let errors = tracking.pass.descent().into_iter().map(|moment| tracking.error(best.bandwidth_hz, &moment));
    let worst = errors.map(|error| error.noise + factor * error.bias).fold(0.0, f64::max);
    let breaks_the_verdict =
        study.scenario.requirement_m.is_some_and(|limit| best.max_error_m <= limit && limit < worst);

    let text = if factor > MOST_TURNING_FACTOR {
        format!(
            "The ideal pass leaves out the Earth's turning, which at this altitude changes the range's acceleration \
             and the length of the pass entirely. At {} the error could reach {}, in place of {}. Do not choose a \
             bandwidth from these figures.",
            hertz(best.bandwidth_hz),
            length(worst),
            length(best.max_error_m)
        )
    } else if breaks_the_verdict {
        format!(
            "The margin is thinner than the effect of the Earth's turning, which the ideal pass leaves out. In a \
             retrograde orbit the error at {} could reach {}. Try a wider loop.",
            hertz(best.bandwidth_hz),
            length(worst)
        )
    } else {
        return None;
    };
    Some(Warning::new(&key("altitude_km"), text))
}

/// Loops, the simulated one included, that the linear theory does not describe.
fn loops(study: &Ranging, report: &Report) -> Vec<Warning> {
    let scenario = &study.scenario;
    let tracking = &study.tracking;
    let simulated = scenario
        .simulation
        .filter(|simulation| !scenario.bandwidths_hz.contains(&simulation.bandwidth_hz))
        .map(|simulation| LoopReport::new(study, simulation.bandwidth_hz, &tracking.pass.descent()));

    let mut warnings = Vec::new();
    let mut warn = |is_faulty: &dyn Fn(&LoopReport) -> bool, fault: &str| {
        let faulty = report.loops.iter().chain(&simulated).filter(|each| is_faulty(each));
        let names: Vec<String> = faulty.map(|each| hertz(each.bandwidth_hz)).collect();
        if !names.is_empty() {
            warnings.push(Warning::new(&key("bandwidths_hz"), format!("At {} {fault}", listed(names, "and"))));
        }
    };
    let lag = |each: &LoopReport| each.max_bias_deg.to_radians();
    warn(
        &|each| each.min_loop_snr_db < LEAST_LINEAR_SNR,
        &format!("the loop's SNR falls under {LEAST_LINEAR_SNR} dB: expect more noise than shown, and cycle slips."),
    );
    warn(&|each| lag(each) >= 1.0, "the lag passes 57°: the loop cannot follow the satellite, and loses lock.");
    warn(
        &|each| (MOST_LINEAR_LAG..1.0).contains(&lag(each)),
        "the lag passes 29°, where the phase detector is no longer linear.",
    );
    warn(
        &|each| tracking.natural_frequency(each.bandwidth_hz) * tracking.pass.half_duration < LEAST_SETTLING,
        "the loop is too slow to settle within the pass, so its lag is not the steady one that is shown.",
    );
    warn(
        &|each| each.bandwidth_hz > 0.1 * scenario.major_tone_hz,
        "the loop is over a tenth as wide as the tone's frequency, and its theory no longer holds.",
    );
    warnings
}

fn carrier_loop(study: &Ranging, report: &Report) -> Option<Warning> {
    let settings = study.scenario.range_rate?;
    let figures = report.range_rate.as_ref()?;
    let (name, text) = if figures.max_lag_deg.to_radians() > MOST_LINEAR_LAG {
        let lag = quantity(figures.max_lag_deg, "°");
        ("carrier_bandwidth_hz", format!("The carrier's loop lags by {lag}, and may lose lock. Widen it."))
    } else if figures.min_loop_snr_db < LEAST_LINEAR_SNR {
        let snr = quantity(figures.min_loop_snr_db, "dB");
        (
            "carrier_bandwidth_hz",
            format!("The carrier loop's SNR falls to {snr}: expect cycle slips in the range rate."),
        )
    } else if settings.count_s > 0.2 * study.tracking.pass.half_duration {
        (
            "count_s",
            "A count lasts over a tenth of the pass, so the range rate's bias is only rough. Shorten it.".into(),
        )
    } else {
        return None;
    };
    Some(Warning::new(&key("range_rate").at(name), text))
}

fn wrong_cycles(report: &Report) -> Option<Warning> {
    let chance = report.ladder.as_ref()?.wrong_cycle_chance;
    (chance > RARE).then(|| {
        let text = format!(
            "At the mask, {} of ranges take a wrong cycle, and are off by far more than the error shown. Spend longer \
             on each tone, or use closer tones.",
            percent(chance)
        );
        Warning::new(&key("ladder"), text)
    })
}

/// The error is the loop's alone, and at a low frequency the ionosphere's delay is far larger.
fn ionosphere(study: &Ranging, report: &Report) -> Option<Warning> {
    let scenario = &study.scenario;
    let delay = IONOSPHERE / (1e6 * scenario.carrier_mhz).powi(2);
    let tolerated = scenario.requirement_m.unwrap_or(3.0 * report.loops[report.best_loop].max_error_m);
    (delay > tolerated).then(|| {
        let text = format!(
            "The error shown is the loop's alone. At {} MHz a daytime ionosphere (20 TECU) adds about {} at the \
             zenith, and more lower down. Calibrate it, or use a higher carrier.",
            figure(scenario.carrier_mhz, 3),
            length(delay)
        );
        Warning::new(&key("carrier_mhz"), text)
    })
}

/// A speed that no circular orbit has.
fn speed(study: &Ranging) -> Option<Warning> {
    let given = study.scenario.speed_km_s?;
    let circular = 1e-3 * (MU / (RADIUS + 1e3 * study.scenario.altitude_km)).sqrt();
    ((given / circular - 1.0).abs() > 0.05).then(|| {
        let text = format!(
            "A circular orbit at this altitude has a speed of {}. At {} a real satellite climbs or sinks, and the \
             ideal pass does not: its range accelerates differently.",
            quantity(circular, "km/s"),
            quantity(given, "km/s")
        );
        Warning::new(&key("speed_km_s"), text)
    })
}
