//! The aim point's path on the ground: strips, and the slews between them (the paper's steps 1 to 5).

use super::{
    attitude::Spacecraft,
    coast::{Phase, Slew},
    geometry::{Geometry, Ground},
    jet::Jet,
    pointing::Pointing,
    scenario::{Mode, Pitch, Profile, Scenario, WideArea},
};

/// A slew or a strip that is given less time than this, s, is taken to have none.
const MIN_DURATION: f64 = 1e-3;

/// An interval over which the attitude follows one law.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// The time at which the segment starts, s.
    pub start: f64,
    pub end: f64,
    /// Whether the segment is a strip, and not part of a slew.
    pub is_strip: bool,
    law: Law,
}

#[derive(Clone, Copy, Debug)]
enum Law {
    /// The aim point's coordinates, in rising powers of the time since the segment's start.
    Path([Ground; 6]),
    Coast(Phase),
}

impl Segment {
    fn new(start: f64, duration: f64, terms: &[Ground]) -> Self {
        let mut coefficients = [Ground::zeros(); 6];
        coefficients[..terms.len()].copy_from_slice(terms);
        Self { start, end: start + duration, is_strip: false, law: Law::Path(coefficients) }
    }

    /// Returns the pointing at time `t`, s. In a segment that follows a ground path, the TDI axis is along `heading`.
    pub fn pointing(&self, spacecraft: &Spacecraft, heading: Ground, t: f64) -> Pointing {
        match &self.law {
            Law::Path(coefficients) => {
                // Horner's rule.
                let elapsed = Jet::linear(t - self.start, 1.0);
                let add_term = |sum: Jet<Ground>, &coefficient| sum * elapsed + Jet::constant(coefficient);
                spacecraft.point(t, coefficients.iter().rev().fold(Jet::constant(Ground::zeros()), add_term), heading)
            }
            Law::Coast(phase) => Pointing::slewing(&spacecraft.bus, spacecraft.scene(t), phase, t - self.start),
        }
    }
}

/// The aim point's whole path, in [`Ground`] coordinates.
#[derive(Debug)]
pub struct Pattern {
    /// The centre of each strip, m.
    pub centres: Vec<Ground>,
    /// The aim point's velocity while imaging, which is the same on every strip, m/s.
    pub scan_velocity: Ground,
    /// The time to image one strip, s (eq. 8).
    pub imaging_time: f64,
    /// The time from the end of one strip to the start of the next, settling included, s.
    pub slew_time: f64,
    /// The strips and slews, in order. The list is empty if there is no time to slew, or if a requested pitch is past
    /// the horizon.
    pub segments: Vec<Segment>,
    /// Whether the first or the last pitch looks past the horizon.
    pub pitch_past_horizon: bool,
}

/// When the strips are imaged, s.
#[derive(Clone, Copy, Default)]
struct Timing {
    start: f64,
    imaging_time: f64,
    slew_time: f64,
}

impl Timing {
    /// The manoeuvre's midpoint falls as the satellite passes the strips' mean centre.
    fn centred(mode: &Mode, geometry: &Geometry, centres: &[Ground], imaging_time: f64) -> Self {
        let slew_time = match *mode {
            // Eq. 6: the time to cross the arc between the two looks, less the imaging time.
            Mode::Stereo { pitch_deg, .. } => {
                2.0 * geometry.ground_range(pitch_deg.to_radians()) / geometry.ground_speed - imaging_time
            }
            _ => mode.slew_time().unwrap_or(0.0),
        };

        let count = centres.len() as f64;
        let abeam = centres.iter().map(|centre| centre.x).sum::<f64>() / count / geometry.ground_speed;
        let duration = count * (imaging_time + slew_time) - slew_time;

        Self { start: abeam - 0.5 * duration, imaging_time, slew_time }
    }

    /// Step 2: the slews share what imaging leaves of the time between the two pitches. A single
    /// strip takes all of that time. `half_strip` runs from a strip's centre to its end.
    fn from_pitch(
        pitch: Pitch,
        spacecraft: &Spacecraft,
        centres: &[Ground],
        half_strip: Ground,
        imaging_time: f64,
    ) -> Option<Self> {
        let start = spacecraft.time_at_pitch(centres.first()? - half_strip, pitch.first_deg.to_radians())?;
        let end = spacecraft.time_at_pitch(centres.last()? + half_strip, pitch.last_deg.to_radians())?;
        let duration = end - start;

        if centres.len() == 1 {
            let imaging_time = if duration > MIN_DURATION { duration } else { 0.0 };
            return Some(Self { start, imaging_time, slew_time: 0.0 });
        }

        let count = centres.len() as f64;
        Some(Self { start, imaging_time, slew_time: (duration - count * imaging_time) / (count - 1.0) })
    }
}

impl Pattern {
    pub fn new(scenario: &Scenario, spacecraft: &Spacecraft) -> Self {
        let mode = &scenario.mode;
        let geometry = &spacecraft.geometry;

        let centres: Vec<Ground> = centres_km(mode).iter().map(|km| km * 1e3).collect();
        let length = 1e3 * mode.length_km();
        let direction = if matches!(mode, Mode::CrossTrack(_)) { Ground::y() } else { Ground::x() };
        let nominal_speed = scenario.scan_speed_km_s.map_or(geometry.ground_speed, |km_s| 1e3 * km_s);
        let nominal_time = length / nominal_speed;

        let timing = match scenario.pitch {
            Some(pitch) => Timing::from_pitch(pitch, spacecraft, &centres, direction * (0.5 * length), nominal_time),
            None => Some(Timing::centred(mode, geometry, &centres, nominal_time)),
        };
        let Timing { start, imaging_time, slew_time } = timing.unwrap_or_default();

        let is_single_strip = centres.len() == 1;
        let pitch_sets_speed = scenario.pitch.is_some() && is_single_strip && imaging_time > 0.0;
        let scan_speed = if pitch_sets_speed { length / imaging_time } else { nominal_speed };

        let mut pattern = Self {
            centres,
            scan_velocity: direction * scan_speed,
            imaging_time,
            slew_time,
            segments: Vec::new(),
            pitch_past_horizon: timing.is_none(),
        };
        if imaging_time > 0.0 && (is_single_strip || slew_time - scenario.settling_s > MIN_DURATION) {
            pattern.segments = pattern.join_strips(spacecraft, start, scenario.settling_s, mode.profile());
        }
        pattern
    }

    /// Returns the segments from time `start`. A slew and its settling come before each strip except the first.
    fn join_strips(&self, spacecraft: &Spacecraft, start: f64, settling_time: f64, profile: Profile) -> Vec<Segment> {
        let velocity = self.scan_velocity;
        let mut segments: Vec<Segment> = Vec::new();
        let mut t = start;
        let mut last_end = None;

        for centre in &self.centres {
            let strip_start = centre - velocity * (0.5 * self.imaging_time);

            if let Some(from) = last_end.replace(strip_start + velocity * self.imaging_time) {
                let to = strip_start - velocity * settling_time;
                segments.extend(slew(
                    spacecraft,
                    [t - self.slew_time, t - settling_time],
                    [from, to],
                    velocity,
                    profile,
                ));

                if settling_time > 0.0 {
                    segments.push(Segment::new(t - settling_time, settling_time, &[to, velocity]));
                }
            }

            segments.push(Segment { is_strip: true, ..Segment::new(t, self.imaging_time, &[strip_start, velocity]) });
            t += self.imaging_time + self.slew_time;
        }
        segments
    }

    /// The times of the first strip's start and of the last one's end, s.
    pub fn interval(&self) -> Option<[f64; 2]> {
        Some([self.segments.first()?.start, self.segments.last()?.end])
    }

    /// The segment that holds time `t`, s, or the nearest one.
    pub fn segment_at(&self, t: f64) -> Option<&Segment> {
        self.segments.iter().find(|segment| t <= segment.end).or(self.segments.last())
    }
}

/// The centres of the strips, in the order of imaging.
fn centres_km(mode: &Mode) -> Vec<Ground> {
    match *mode {
        Mode::Strip { offset_km, .. } => vec![Ground::new(0.0, offset_km)],
        Mode::Stereo { offset_km, .. } => vec![Ground::new(0.0, offset_km); 2],
        Mode::Places(_) | Mode::Area(_) => Vec::new(),
        Mode::AlongTrack(area) => side_by_side_km(area, Ground::y()),
        Mode::CrossTrack(area) => side_by_side_km(area, Ground::x()),
        Mode::MultiPoint { ref targets, .. } => {
            targets.iter().map(|target| Ground::new(target.ahead_km, target.right_km)).collect()
        }
    }
}

/// The centres of an area's strips, which follow each other in this direction.
fn side_by_side_km(area: WideArea, direction: Ground) -> Vec<Ground> {
    let area_centre = Ground::new(0.0, area.offset_km);
    let step = direction * area.spacing_km;
    let middle_strip = 0.5 * f64::from(area.strips - 1);

    (0..area.strips).map(|strip| area_centre + step * (f64::from(strip) - middle_strip)).collect()
}

/// The path from one point to another, with the same velocity at both.
fn slew(
    spacecraft: &Spacecraft,
    [start, end]: [f64; 2],
    [from, to]: [Ground; 2],
    velocity: Ground,
    profile: Profile,
) -> Vec<Segment> {
    let duration = end - start;

    // What is left to cover beyond going on at the scan velocity.
    let offset = to - from - velocity * duration;

    match profile {
        Profile::Quadratic => {
            let half = 0.5 * duration;
            let acceleration = offset / (half * half);

            let first = Segment::new(start, half, &[from, velocity, acceleration * 0.5]);
            let second = Segment::new(
                first.end,
                half,
                &[(from + to) * 0.5, velocity + acceleration * half, acceleration * -0.5],
            );
            vec![first, second]
        }
        Profile::Coast => {
            let state =
                |t: f64, point: Ground| spacecraft.point(t, Jet::linear(point, velocity), velocity).rotation_state();
            let mut t = start;
            let segment = |phase: Phase| {
                t += phase.duration;
                Segment { start: t - phase.duration, end: t, is_strip: false, law: Law::Coast(phase) }
            };
            Slew::new(&spacecraft.bus, &state(start, from), &state(end, to), duration).phases().map(segment).collect()
        }
        Profile::Smooth => {
            // The minimum-jerk quintic, 10τ³ − 15τ⁴ + 6τ⁵ of the offset at the share τ of the duration.
            let cubic = offset * 10.0 / duration.powi(3);
            let quartic = offset * -15.0 / duration.powi(4);
            let quintic = offset * 6.0 / duration.powi(5);
            vec![Segment::new(start, duration, &[from, velocity, Ground::zeros(), cubic, quartic, quintic])]
        }
    }
}
