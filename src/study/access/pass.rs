//! A pass of a satellite over a station, as a schedule lists it.
//!
//! Limits: the geometry is instantaneous, with no refraction. The Earth's shadow is a cylinder.

use serde::{Deserialize, Serialize};

use super::{search::sun_over_earth, sight::Sight, windows::Window};
use crate::{
    astro::{
        earth::{RADIUS, SIDEREAL_RATE, central_angle},
        time::Instant,
    },
    format::number::{fixed, round_duration},
    numeric::{golden_section, linspace},
};

/// A pass is sampled at least this often, and at least once in this many radians of the satellite's ground track.
const MIN_SAMPLES: usize = 9;
const SAMPLE_ANGLE: f64 = 0.05;
/// The number of golden-section steps, which locate a peak to a millionth of the time between samples.
const PEAK_STEPS: u32 = 30;
/// A satellite whose period is within this share of a sidereal day stays near one longitude.
const NEARLY_SYNCHRONOUS: f64 = 0.01;

/// Whether the Sun shines on a satellite during a pass.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Sunlit {
    Yes,
    Partly,
    No,
}

impl Sunlit {
    pub fn word(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::Partly => "partly",
            Self::No => "no",
        }
    }
}

/// One pass, clipped to the analysis interval. Times count from the interval's start, and azimuths from north through
/// east.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Pass {
    /// The index of the satellite in the constellation.
    pub satellite: usize,
    /// The index of the station in the scenario.
    pub station: usize,
    pub rise_s: f64,
    pub set_s: f64,
    pub max_elevation_deg: f64,
    /// The time of the maximum elevation, rounded to the second.
    pub max_elevation_s: f64,
    pub rise_azimuth_deg: f64,
    pub max_elevation_azimuth_deg: f64,
    pub set_azimuth_deg: f64,
    pub sunlit: Sunlit,
}

fn sample_times(sight: &Sight, [from, to]: Window) -> Vec<f64> {
    // The Sun's direction turns in the Earth-fixed frame, so even a geostationary satellite needs samples.
    let rate = sight.path.ground_rate.max(SIDEREAL_RATE);
    linspace(from, to, MIN_SAMPLES.max(((to - from) * rate / SAMPLE_ANGLE) as usize)).collect()
}

/// Returns the time of the satellite's maximum elevation, between the first and the last of `times`.
fn peak_time(sight: &Sight, times: &[f64]) -> f64 {
    let depression = |t: f64| -sight.line_of_sight(t).normalize().z;
    let samples: Vec<f64> = times.iter().map(|&t| depression(t)).collect();

    let mut peak = times[0];
    for (index, &sample) in samples.iter().enumerate() {
        let before = index.saturating_sub(1);
        let after = (index + 1).min(times.len() - 1);
        if sample <= samples[before] && sample <= samples[after] {
            let refined = golden_section(times[before], times[after], PEAK_STEPS, depression);
            for candidate in [times[index], refined] {
                // A rounding error does not make a later peak the higher one.
                if depression(candidate) < depression(peak) - 1e-14 {
                    peak = candidate;
                }
            }
        }
    }
    peak
}

fn sunlit(sight: &Sight, start: Instant, times: &[f64]) -> Sunlit {
    let is_lit = |&&t: &&f64| {
        let position = sight.position(t);
        let sun = sun_over_earth(start.after(t));
        position.dot(&sun) > 0.0 || position.cross(&sun).norm() > RADIUS
    };
    match times.iter().filter(is_lit).count() {
        0 => Sunlit::No,
        lit if lit == times.len() => Sunlit::Yes,
        _ => Sunlit::Partly,
    }
}

impl Pass {
    /// Computes the pass for one contact. Its `satellite` and `station` are 0, for the caller to set.
    pub fn new(sight: &Sight, start: Instant, [rise_s, set_s]: Window) -> Self {
        let times = sample_times(sight, [rise_s, set_s]);
        let peak = peak_time(sight, &times);
        let max_elevation_s = peak.round().clamp(rise_s, set_s);
        let azimuth_deg = |t: f64| sight.look(t).azimuth.to_degrees();

        Self {
            satellite: 0,
            station: 0,
            rise_s,
            set_s,
            max_elevation_deg: sight.look(peak).elevation.to_degrees(),
            max_elevation_s,
            rise_azimuth_deg: azimuth_deg(rise_s),
            max_elevation_azimuth_deg: azimuth_deg(max_elevation_s),
            set_azimuth_deg: azimuth_deg(set_s),
            sunlit: sunlit(sight, start, &times),
        }
    }

    pub fn window(&self) -> Window {
        [self.rise_s, self.set_s]
    }

    /// Compares two passes by rise time. Passes that are under way at the start compare equal, and so keep their order.
    pub fn by_rise(&self, other: &Self) -> std::cmp::Ordering {
        self.rise_s.total_cmp(&other.rise_s)
    }
}

/// The maximum elevation of a satellite that has no pass over a station, and the reason that it has none.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Miss {
    pub max_elevation_deg: f64,
    /// An explanation in whole sentences of why there is no pass, and of what to do.
    pub reason: String,
}

impl Miss {
    /// Explains why a satellite has no pass in the first `duration` seconds of the scenario.
    pub fn new(sight: &Sight, duration: f64) -> Self {
        let max_elevation_deg =
            sight.look(peak_time(sight, &sample_times(sight, [0.0, duration]))).elevation.to_degrees();
        let mask_deg = sight.ground_point.mask_deg();
        let height = if max_elevation_deg < mask_deg.min(0.0) {
            "The satellite stays below the horizon".into()
        } else {
            format!("The satellite rises to {}° at most", fixed(max_elevation_deg, 1))
        };

        // `max_latitude` is the highest latitude of the ground track, and `reach` is the greatest Earth central angle
        // at which the station sees the satellite.
        let [_, max_radius] = sight.path.radii;
        let max_latitude = sight.path.pose(0.0).normal.z.abs().min(1.0).acos();
        let reach = central_angle(RADIUS / max_radius, mask_deg.to_radians());
        let is_synchronous =
            (sight.path.period * SIDEREAL_RATE / std::f64::consts::TAU - 1.0).abs() < NEARLY_SYNCHRONOUS;

        let reason = if max_elevation_deg >= mask_deg {
            format!("{height}, and the horizon profile hides it.")
        } else if sight.ground_point.place.lat.abs() > max_latitude + reach {
            format!(
                "{height}: its ground track stays within {}° of the equator, too far from the station's latitude.",
                fixed(max_latitude.to_degrees(), 0)
            )
        } else if is_synchronous {
            format!("{height}: it is geosynchronous, and stays too far from the station.")
        } else {
            format!(
                "{height} in these {}, and the elevation mask is {}°. Increase the duration, or lower the mask.",
                round_duration(duration),
                fixed(mask_deg, 0)
            )
        };
        Self { max_elevation_deg, reason }
    }
}
