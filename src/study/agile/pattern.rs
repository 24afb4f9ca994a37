//! The line of sight's path on the ground (the paper's steps 1 to 5).
//!
//! A place is its distance ahead along the ground track and to the right of it. The satellite is
//! over the origin at time 0.

use nalgebra::Vector2;

use super::{
    attitude::World,
    jet::Jet,
    scenario::{Mode, Profile, Scenario},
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
    /// Empty when the transfer leaves no time to move.
    pub pieces: Vec<Piece>,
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
        let (mut mode, speed) =
            (scenario.mode.clone(), scenario.scan_speed_km_s.map_or(world.ground_speed, |speed| 1e3 * speed));
        let (middles, profile) = layout(&mode);
        let (middles, imaging): (Vec<Ground>, _) =
            (middles.iter().map(|km| km * 1e3).collect(), 1e3 * *mode.length_km() / speed);
        let velocity = if matches!(mode, Mode::CrossTrack(_)) { Ground::y() } else { Ground::x() } * speed;
        let transfer = match mode {
            // Eq. 6: the time to cross the arc between the two looks, less the time to image.
            Mode::Stereo { pitch_deg, .. } => {
                2.0 * world.ground_distance(pitch_deg.to_radians()) / world.ground_speed - imaging
            }
            _ => mode.transfer_s().map_or(0.0, |seconds| *seconds),
        };
        let (count, moving) = (middles.len() as f64, transfer - scenario.settling_s);
        // The manoeuvre's middle falls as the satellite passes the strips' middle.
        let mut t = middles.iter().map(|middle| middle.x).sum::<f64>() / count / world.ground_speed
            - 0.5 * (count * (imaging + transfer) - transfer);
        let mut pieces = Vec::new();
        for middle in middles.iter().filter(|_| count == 1.0 || moving > 1e-3) {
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
        Self { middles, velocity, imaging, transfer, pieces }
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
