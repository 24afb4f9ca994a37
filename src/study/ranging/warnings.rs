//! Warnings for the cases in which a ranging report may mislead.

use super::{
    Ranging,
    geometry::Geometry,
    model::Model,
    pass::Pass,
    pll_report::PllReport,
    report::{Analysis, Report},
    scenario::Scenario,
    tracking::{MAX_LINEAR_LAG, MIN_LINEAR_SNR_DB, MIN_SETTLING, Tracking},
};
use crate::{
    astro::{earth::SIDEREAL_RATE, time::HOUR},
    format::{
        error::{key, listed},
        number::{figure, fixed, hertz, length, percent, quantity},
        warning::Warning,
    },
    model::station::mask_below_the_limb,
};

/// The ideal pass is out of its range where the Earth's rotation can raise the lag by this factor:
/// above about 3,900 km. In low orbit the factor is 1.13 to 1.18.
const MAX_ROTATION_FACTOR: f64 = 1.25;
pub const STATIONS_OWN_GT: &str =
    "A station's own G/T is used only in the Downlink study. Ranging uses the link's G/T.";
/// At this linear lag, rad, the phase detector's sine is at its peak, and lock is lost.
pub const LOSS_OF_LOCK_LAG: f64 = 1.0;
/// The PLL's theory takes its bandwidth to be a small share of the tone's frequency.
const MAX_BANDWIDTH_OVER_TONE: f64 = 0.1;
/// The range rate's bias takes the jerk to be constant over a count. This allows a tenth of the whole pass.
const MAX_COUNT_OVER_HALF_PASS: f64 = 0.2;
/// The highest probability of a wrong cycle that passes without a warning.
const MAX_WRONG_CYCLE_CHANCE: f64 = 1e-3;
/// The ionosphere's zenith delay by day, m·Hz²: 40.3 m³/s² times 20 TECU.
const IONOSPHERIC_DELAY: f64 = 40.3 * 20e16;
/// Without a requirement, the multiple of the PLL's error that this delay may be without a warning.
const MAX_DELAY_OVER_ERROR: f64 = 3.0;
/// The share by which a given speed may differ from a circular orbit's without a warning.
const SPEED_TOLERANCE: f64 = 0.05;

/// A pass this high, °, has within about 15 % of an overhead one's acceleration.
const HIGH_PASS_DEG: f64 = 60.0;
/// An orbit of a shorter period, s, comes over every longitude within some days.
const MAX_LOW_PERIOD: f64 = 4.0 * HOUR;
/// A narrower PLL, Hz, takes minutes to settle.
const MIN_PRACTICAL_BANDWIDTH: f64 = 0.01;

/// Returns every warning, with the most serious first.
pub fn all(study: &Ranging, report: &Report) -> Vec<Warning> {
    let scenario = &study.scenario;
    let mut warnings = study.geometry.as_ref().map(|geometry| real_geometry(scenario, geometry)).unwrap_or_default();
    warnings.extend(low_mask(scenario));
    let Some((model, report)) = study.model.as_ref().zip(report.analysis()) else { return warnings };

    let tracking = &model.tracking;
    warnings.extend(earth_rotation(scenario, model, report));
    warnings.extend(tone_plls(scenario, model, report));
    warnings.extend(carrier_pll(scenario, tracking, report));
    warnings.extend(wrong_cycles(report));
    warnings.extend(ionosphere(scenario, report));
    warnings.extend(speed(scenario));
    warnings.extend(oscillator(scenario, report));
    warnings
}

/// Warns of a mask below the Earth's limb. The ideal pass has no station, and is seen from sea level.
fn low_mask(scenario: &Scenario) -> Option<Warning> {
    let at_sea_level = [Default::default()];
    let stations = if scenario.orbit.is_some() { scenario.all_stations() } else { &at_sea_level };
    mask_below_the_limb(&key("min_elevation_deg"), stations, scenario.min_elevation_deg)
}

/// Warns of the limits of the orbit's model, of stations with no pass, and of an interval with no high pass.
fn real_geometry(scenario: &Scenario, geometry: &Geometry) -> Vec<Warning> {
    let mut warnings = Vec::from_iter(geometry.flight.warning());
    if scenario.all_stations().iter().any(|station| station.gt_db_k.is_some()) {
        warnings.push(Warning::new(&key("link"), STATIONS_OWN_GT));
    }
    if let Some(text) = geometry.schedule.contacts.idle_station() {
        warnings.push(Warning::new(&key("stations"), text));
    }
    if scenario.pass_number.is_none()
        && let Some(text) = no_high_pass(geometry)
    {
        warnings.push(Warning::new(&key("days"), text));
    }
    warnings
}

/// A low orbit's range accelerates most overhead, and a short interval may hold no such pass.
fn no_high_pass(geometry: &Geometry) -> Option<String> {
    let passes = &geometry.schedule.passes;
    let highest_deg = passes.iter().map(|pass| pass.max_elevation_deg).reduce(f64::max)?;
    let max_latitude = geometry.flight.path.pose(0.0).normal.z.abs().min(1.0).acos();
    let can_pass_overhead =
        geometry.stations.iter().any(|station| station.ground_point.place.lat.abs() <= max_latitude);

    let is_low = geometry.flight.path.period < MAX_LOW_PERIOD;
    (is_low && can_pass_overhead && highest_deg < HIGH_PASS_DEG).then(|| {
        format!(
            "The highest of these passes reaches {}°. On other days the satellite passes overhead, where the bias is \
             larger. To choose a bandwidth for the whole mission, use more days.",
            fixed(highest_deg, 0)
        )
    })
}

/// With next to no acceleration the optimum is very narrow, and what limits a real PLL is then left out.
fn oscillator(scenario: &Scenario, report: &Analysis) -> Option<Warning> {
    let optimum = report.optimum.bandwidth_hz;
    if scenario.orbit.is_none() || optimum >= MIN_PRACTICAL_BANDWIDTH {
        return None;
    }

    let text = format!(
        "The range hardly accelerates, so the optimum bandwidth is only {}. Such a narrow PLL is limited by oscillator drift \
         and settling time, which are left out.",
        quantity(optimum, "Hz")
    );
    Some(Warning::new(&key("bandwidths_hz"), text))
}

/// The range's acceleration goes as the square of the satellite's angular rate past the station. The
/// Earth's rotation can add its whole rate to that.
fn earth_rotation(scenario: &Scenario, model: &Model, report: &Analysis) -> Option<Warning> {
    let Pass::Ideal(pass) = &model.shown().pass else { return None };
    let best = report.best_pll();
    let factor = (1.0 + SIDEREAL_RATE / pass.angular_rate).powi(2);

    let errors = model.states().map(|state| model.tracking.error(best.bandwidth_hz, state));
    let worst = errors.map(|error| error.noise + factor * error.bias).fold(0.0, f64::max);
    let breaks_the_verdict = scenario.requirement_m.is_some_and(|limit| best.max_error_m <= limit && limit < worst);

    let text = if factor > MAX_ROTATION_FACTOR {
        format!(
            "The ideal pass leaves out the Earth's rotation, which at this altitude changes the range acceleration \
             and the duration of the pass entirely. At {} the error could reach {}, in place of {}. Do not choose a \
             bandwidth from these figures: give an orbit and a station.",
            hertz(best.bandwidth_hz),
            length(worst),
            length(best.max_error_m)
        )
    } else if breaks_the_verdict {
        format!(
            "The margin on the requirement is smaller than the effect of the Earth's rotation, which the ideal pass leaves out. In a \
             retrograde orbit the error at {} could reach {}. Try a wider PLL, or give an orbit and a station.",
            hertz(best.bandwidth_hz),
            length(worst)
        )
    } else {
        return None;
    };
    Some(Warning::new(&key("altitude_km"), text))
}

/// Warns of PLLs, the simulated one included, that the linear theory does not describe.
fn tone_plls(scenario: &Scenario, model: &Model, report: &Analysis) -> Vec<Warning> {
    let tracking = &model.tracking;
    let simulated = scenario
        .simulation
        .filter(|simulation| !scenario.bandwidths_hz.contains(&simulation.bandwidth_hz))
        .map(|simulation| PllReport::new(scenario, model, simulation.bandwidth_hz));

    let mut warnings = Vec::new();
    let mut warn = |is_faulty: &dyn Fn(&PllReport) -> bool, fault: &str| {
        let faulty = report.loops.iter().chain(&simulated).filter(|pll| is_faulty(pll));
        let names: Vec<String> = faulty.map(|pll| hertz(pll.bandwidth_hz)).collect();
        if !names.is_empty() {
            warnings.push(Warning::new(
                &key("bandwidths_hz"),
                format!("With a PLL bandwidth of {}, {fault}", listed(names, "and")),
            ));
        }
    };
    let lag = |pll: &PllReport| pll.max_bias_deg.to_radians();

    warn(
        &|pll| pll.min_loop_snr_db < MIN_LINEAR_SNR_DB,
        &format!("the loop SNR falls under {MIN_LINEAR_SNR_DB} dB: expect more noise than shown, and cycle slips."),
    );
    warn(
        &|pll| lag(pll) >= LOSS_OF_LOCK_LAG,
        "the phase lag exceeds 57°: the PLL cannot follow the satellite, and loses lock.",
    );
    warn(
        &|pll| (MAX_LINEAR_LAG..LOSS_OF_LOCK_LAG).contains(&lag(pll)),
        "the phase lag exceeds 29°, where the phase detector is no longer linear.",
    );
    warn(
        &|pll| tracking.natural_frequency(pll.bandwidth_hz) * tracking.half_duration < MIN_SETTLING,
        "the PLL is too slow to settle within the pass, so its lag is not the steady-state one that is shown.",
    );
    warn(
        &|pll| pll.bandwidth_hz > MAX_BANDWIDTH_OVER_TONE * scenario.major_tone_hz,
        "the bandwidth exceeds a tenth of the tone's frequency, so the PLL theory no longer holds.",
    );
    warnings
}

fn carrier_pll(scenario: &Scenario, tracking: &Tracking, report: &Analysis) -> Option<Warning> {
    let settings = scenario.range_rate?;
    let figures = report.range_rate.as_ref()?;
    let bandwidth_key = key("range_rate").at("carrier_bandwidth_hz");

    if figures.max_lag_deg.to_radians() > MAX_LINEAR_LAG {
        let lag = quantity(figures.max_lag_deg, "°");
        let text = format!("The carrier PLL lags by {lag}, and may lose lock. Increase its bandwidth.");
        Some(Warning::new(&bandwidth_key, text))
    } else if figures.min_loop_snr_db < MIN_LINEAR_SNR_DB {
        let snr = quantity(figures.min_loop_snr_db, "dB");
        let text = format!("The carrier's loop SNR falls to {snr}: expect cycle slips in the range rate.");
        Some(Warning::new(&bandwidth_key, text))
    } else if settings.count_s > MAX_COUNT_OVER_HALF_PASS * tracking.half_duration {
        let text = "The Doppler count time is over a tenth of the pass, so the range-rate bias is only approximate. Shorten the count time.";
        Some(Warning::new(&key("range_rate").at("count_s"), text))
    } else {
        None
    }
}

fn wrong_cycles(report: &Analysis) -> Option<Warning> {
    let chance = report.ladder.as_ref()?.wrong_cycle_chance;
    if chance <= MAX_WRONG_CYCLE_CHANCE {
        return None;
    }

    let text = format!(
        "At the mask, {} of range measurements resolve to the wrong cycle, and are off by far more than the error shown. Integrate each \
         tone for longer, or use closer tones.",
        percent(chance)
    );
    Some(Warning::new(&key("ladder"), text))
}

/// The error is the PLL's alone, and at a low frequency the ionosphere's delay is far larger.
fn ionosphere(scenario: &Scenario, report: &Analysis) -> Option<Warning> {
    let delay = IONOSPHERIC_DELAY / scenario.carrier_hz().powi(2);
    let tolerated = scenario.requirement_m.unwrap_or(MAX_DELAY_OVER_ERROR * report.best_pll().max_error_m);
    if delay <= tolerated {
        return None;
    }

    let text = format!(
        "The error shown comes from the PLL only. At {} MHz a daytime ionosphere (20 TECU) adds about {} at the \
         zenith, and more at lower elevations. Calibrate that delay, or use a higher carrier frequency.",
        figure(scenario.carrier_mhz, 3),
        length(delay)
    );
    Some(Warning::new(&key("carrier_mhz"), text))
}

/// Warns if the given speed is far from that of a circular orbit at the altitude.
fn speed(scenario: &Scenario) -> Option<Warning> {
    let given_km_s = scenario.speed_km_s?;
    let circular_km_s = 1e-3 * scenario.circular_speed();
    if (given_km_s / circular_km_s - 1.0).abs() <= SPEED_TOLERANCE {
        return None;
    }

    let text = format!(
        "A circular orbit at this altitude has a speed of {}. At {} a real satellite climbs or sinks, and the \
         ideal pass does not, so the real range acceleration differs.",
        quantity(circular_km_s, "km/s"),
        quantity(given_km_s, "km/s")
    );
    Some(Warning::new(&key("speed_km_s"), text))
}
