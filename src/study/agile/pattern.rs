//! The line of sight's path on the ground (the paper's steps 1 to 5).
//!
//! A place is its distance ahead along the ground track and to the right of it. The satellite is
//! over the origin at time 0.

use nalgebra::Vector2;

use super::{
    attitude::World,
    jet::Jet,
    scenario::{Mode, Pitch, Profile, Scenario},
};

pub type Ground = Vector2<f64>;

/// A stretch of time over which the path is one polynomial.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub from: f64,
    pub to: f64,
    /// Whether it is a strip, and no part of a transfer.
    pub imaged: bool,
    /// In powers of the time since `from`.
    coefficients: [Ground; 6],
}

impl Piece {
    fn new(from: f64, duration: f64, terms: &[Ground]) -> Self {
        Self {
            from,
            to: from + duration,
            imaged: false,
            coefficients: std::array::from_fn(|power| terms.get(power).copied().unwrap_or_default()),
        }
    }

    pub fn at(&self, t: f64) -> Jet<Ground> {
        let (time, zero) = (Jet(t - self.from, 1.0, 0.0), Ground::zeros());
        self.coefficients
            .iter()
            .rev()
            .fold(Jet(zero, zero, zero), |sum, &coefficient| sum * time + Jet(coefficient, zero, zero))
    }
}

#[derive(Debug)]
pub struct Pattern {
    /// The middle of each strip.
    pub middles: Vec<Ground>,
    /// The scan's velocity, which is the same on every strip.
    pub velocity: Ground,
    /// The time to image one strip (eq. 8), and the time from one to the next.
    pub imaging: f64,
    pub transfer: f64,
    /// Empty when there is no time to move, or when a pitch that is asked for is out of sight.
    pub pieces: Vec<Piece>,
    /// Whether the first or the last pitch looks past the horizon.
    pub pitch_out_of_sight: bool,
}

/// When the strips are imaged, s.
#[derive(Clone, Copy)]
struct Timing {
    start: f64,
    imaging: f64,
    transfer: f64,
}

/// A shorter time, s, is none.
const NO_TIME: f64 = 1e-3;

impl Timing {
    /// The manoeuvre's middle falls as the satellite passes the strips' middle.
    fn centred(mode: &Mode, world: &World, middles: &[Ground], imaging: f64) -> Self {
        let transfer = match *mode {
            // Eq. 6: the time to cross the arc between the two looks, less the time to image.
            Mode::Stereo { pitch_deg, .. } => {
                2.0 * world.ground_distance(pitch_deg.to_radians()) / world.ground_speed - imaging
            }
            _ => mode.clone().transfer_s().map_or(0.0, |seconds| *seconds),
        };
        let count = middles.len() as f64;
        let abeam = middles.iter().map(|middle| middle.x).sum::<f64>() / count / world.ground_speed;
        Self { start: abeam - 0.5 * (count * (imaging + transfer) - transfer), imaging, transfer }
    }

    /// Step 2: the transfers share what imaging leaves of the time between the two pitches. A lone
    /// strip takes all of that time. `half_strip` runs from a strip's middle to its end.
    fn between(pitch: Pitch, world: &World, middles: &[Ground], half_strip: Ground, imaging: f64) -> Option<Self> {
        let start = world.time_at_pitch(middles.first()? - half_strip, pitch.first_deg.to_radians())?;
        let end = world.time_at_pitch(middles.last()? + half_strip, pitch.last_deg.to_radians())?;
        let count = middles.len() as f64;
        Some(match middles.len() {
            1 if end - start > NO_TIME => Self { start, imaging: end - start, transfer: 0.0 },
            1 => Self { start, imaging: 0.0, transfer: 0.0 },
            _ => Self { start, imaging, transfer: (end - start - count * imaging) / (count - 1.0) },
        })
    }
}

/// The middles of the strips, in km, and the kind of transfer.
fn layout(mode: &Mode) -> (Vec<Ground>, Profile) {
    match *mode {
        Mode::Strip { offset_km, .. } => (vec![Ground::new(0.0, offset_km)], Profile::Quadratic),
        Mode::Stereo { offset_km, profile, .. } => (vec![Ground::new(0.0, offset_km); 2], profile),
        Mode::MultiPoint { ref targets, profile, .. } => {
            (targets.iter().map(|target| Ground::new(target.ahead_km, target.right_km)).collect(), profile)
        }
        Mode::AlongTrack(area) | Mode::CrossTrack(area) => {
            let step = if matches!(mode, Mode::AlongTrack(_)) { Ground::y() } else { Ground::x() } * area.spacing_km;
            let middle =
                |strip| Ground::new(0.0, area.offset_km) + step * (f64::from(strip) - 0.5 * f64::from(area.strips - 1));
            ((0..area.strips).map(middle).collect(), area.profile)
        }
    }
}

impl Pattern {
    pub fn new(scenario: &Scenario, world: &World) -> Self {
        let mode = &scenario.mode;
        let (middles_km, profile) = layout(mode);
        let middles: Vec<Ground> = middles_km.iter().map(|km| km * 1e3).collect();
        let length = 1e3 * *mode.clone().length_km();
        let direction = if matches!(mode, Mode::CrossTrack(_)) { Ground::y() } else { Ground::x() };
        let given_speed = scenario.scan_speed_km_s.map_or(world.ground_speed, |speed| 1e3 * speed);

        let timing = match scenario.pitch {
            Some(pitch) => Timing::between(pitch, world, &middles, direction * (0.5 * length), length / given_speed),
            None => Some(Timing::centred(mode, world, &middles, length / given_speed)),
        };
        let Timing { start: mut t, imaging, transfer } =
            timing.unwrap_or(Timing { start: 0.0, imaging: 0.0, transfer: 0.0 });
        let is_stretched = scenario.pitch.is_some() && middles.len() == 1 && imaging > 0.0;
        let velocity = direction * if is_stretched { length / imaging } else { given_speed };
        let moving = transfer - scenario.settling_s;
        let has_time = imaging > 0.0 && (middles.len() == 1 || moving > NO_TIME);

        let mut pieces = Vec::new();
        for middle in middles.iter().filter(|_| has_time) {
            let start = middle - velocity * (0.5 * imaging);
            if let Some(left) = pieces.last().map(|last: &Piece| last.at(last.to).0) {
                let settled = start - velocity * scenario.settling_s;
                pieces.extend(hop(t - transfer, moving, left, settled, velocity, profile));
                pieces.extend(
                    (scenario.settling_s > 0.0)
                        .then(|| Piece::new(t - scenario.settling_s, scenario.settling_s, &[settled, velocity])),
                );
            }
            pieces.push(Piece { imaged: true, ..Piece::new(t, imaging, &[start, velocity]) });
            t += imaging + transfer;
        }
        Self { middles, velocity, imaging, transfer, pieces, pitch_out_of_sight: timing.is_none() }
    }

    /// From the first strip's start to the last one's end.
    pub fn span(&self) -> Option<[f64; 2]> {
        Some([self.pieces.first()?.from, self.pieces.last()?.to])
    }

    /// The piece at a time.
    pub fn piece(&self, t: f64) -> Option<&Piece> {
        self.pieces.iter().find(|piece| t <= piece.to).or(self.pieces.last())
    }
}

/// From one place to another, with the same velocity at both.
fn hop(t: f64, duration: f64, from: Ground, to: Ground, velocity: Ground, profile: Profile) -> Vec<Piece> {
    let (detour, half, zero) = (to - from - velocity * duration, 0.5 * duration, Ground::zeros());
    match profile {
        Profile::Quadratic => {
            let acceleration = detour / (half * half);
            let first = Piece::new(t, half, &[from, velocity, acceleration * 0.5]);
            let Jet(place, speed, _) = first.at(first.to);
            vec![first, Piece::new(first.to, half, &[place, speed, acceleration * -0.5])]
        }
        Profile::Smooth => {
            let [cubic, quartic, quintic] =
                [(10.0, 3), (-15.0, 4), (6.0, 5)].map(|(weight, power)| detour * weight / duration.powi(power));
            vec![Piece::new(t, duration, &[from, velocity, zero, cubic, quartic, quintic])]
        }
    }
}
