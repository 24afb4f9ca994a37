//! What the panels generate through each revolution.
//!
//! The Sun's direction in body axes is sampled every ten degrees of the orbit. Further samples stand at the orbit's midnight, so
//! that no short eclipse falls between two, and at each edge of the penumbra. The power is linear between samples.
//!
//! Limits: there is no albedo, no panel shades another, and the Earth is a sphere without an atmosphere.

use std::f64::consts::TAU;

use super::Power;
use crate::{
    astro::{
        Vec3,
        earth::{self, MU, SIDEREAL_RATE},
        environment::AU,
        shadow::{Discs, ShadowEdges},
        sun,
        time::{DAY, YEAR},
    },
    model::power_system::{Attitude, Mounting, TUMBLING_SHARE},
    numeric::{bisect, lesser},
    study::access::windows::Window,
};

/// The solar irradiance at 1 au, W/m² (IAU 2015).
pub const SOLAR_CONSTANT: f64 = 1361.0;
/// The samples of a circular orbit's revolution. With these, the mean of a panel's cosine is within 0.3 %.
const SAMPLES_A_REVOLUTION: f64 = 36.0;
/// An ellipse has this many more for each unit of eccentricity, since its angular rate changes between samples.
const SAMPLES_AN_ECCENTRICITY: f64 = 300.0;
/// This many bisections find an edge of the shadow to a thousandth of the time between two samples.
const EDGE_BISECTIONS: u32 = 10;

/// The generated power at one time.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub t: f64,
    pub generated_w: f64,
}

/// The moment at which the satellite is farthest behind the Earth, as the Sun sees it.
#[derive(Clone, Copy, Debug)]
pub struct Midnight {
    pub t: f64,
    /// The index of its node.
    pub node: usize,
    /// The Sun's angle above the orbit's plane, toward the orbit's normal.
    pub beta_deg: f64,
}

/// The course of the sunlight over the whole interval. Times are in seconds from the epoch.
#[derive(Debug, Default)]
pub struct Sunlight {
    pub nodes: Vec<Node>,
    pub midnights: Vec<Midnight>,
    /// The moments at which the Sun stands highest over the satellite.
    pub noons: Vec<f64>,
    /// The times in the shadow, with its penumbra.
    pub eclipses: Vec<Window>,
    /// The beta angle at the start.
    pub first_beta_deg: f64,
}

/// Where the Sun is, from the satellite.
#[derive(Clone, Copy)]
struct Sample {
    t: f64,
    /// The distance from the Earth's centre, m.
    radius: f64,
    /// The unit vector to the Sun, in the axes of a satellite that points at the nadir.
    to_sun: Vec3,
}

impl Sample {
    /// Returns the sample that lies a share of the way to a later one. The Sun turns about the y axis in between.
    #[inline(always)]
    fn toward(&self, later: &Self, share: f64) -> Self {
        let chord = self.to_sun.lerp(&later.to_sun, share);
        let in_plane = chord.x * chord.x + chord.z * chord.z;
        let stretch = if in_plane > 0.0 { ((1.0 - chord.y * chord.y).abs() / in_plane).sqrt() } else { 1.0 };
        Self {
            t: self.t + share * (later.t - self.t),
            radius: self.radius + share * (later.radius - self.radius),
            to_sun: Vec3::new(stretch * chord.x, chord.y, stretch * chord.z),
        }
    }

    fn beta_deg(&self) -> f64 {
        (-self.to_sun.y).clamp(-1.0, 1.0).asin().to_degrees()
    }
}

/// The Sun and the cells, which change little in one day and are linear within it.
#[derive(Default)]
struct Day {
    from: f64,
    /// The Sun's direction of date at the start and at the end of the day.
    directions: [Vec3; 2],
    sun_distance: f64,
    /// The power that reaches the bus from a square metre that faces the Sun, W.
    output_w_m2: f64,
}

struct Follower<'a> {
    study: &'a Power,
    panels: Vec<(f64, Mounting)>,
    /// Greenwich mean sidereal time at the epoch, rad.
    first_gmst: f64,
    day: Day,
    found: Sunlight,
}

impl Sunlight {
    pub fn of(study: &Power) -> Self {
        let Power { scenario, flight } = study;
        let mut follower = Follower {
            study,
            panels: scenario.panels.iter().map(|panel| (panel.area_m2, panel.mounting())).collect(),
            first_gmst: earth::gmst(flight.epoch),
            day: Day::default(),
            found: Self::default(),
        };
        follower.begin_day(0.0);

        let eccentricity = flight.path.eccentricity;
        let samples = SAMPLES_A_REVOLUTION + (SAMPLES_AN_ECCENTRICITY * eccentricity).floor();
        let longest_step = flight.path.period / samples;
        let momentum = (MU * flight.path.radii[0] * (1.0 + eccentricity)).sqrt();

        let mut last = follower.sample(0.0);
        follower.found.first_beta_deg = last.beta_deg();
        follower.add_node(&last);
        if follower.edges(&last).outer < 0.0 {
            follower.found.eclipses.push([0.0, flight.duration]);
        }
        while last.t < flight.duration {
            let step = lesser(longest_step, TAU / samples * last.radius * last.radius / momentum);
            let next = follower.sample(lesser(last.t + step, flight.duration));
            follower.add_step(&last, &next);
            last = next;
        }
        follower.found
    }
}

impl Follower<'_> {
    fn begin_day(&mut self, from: f64) {
        let Power { scenario, flight } = self.study;
        let middle = from + 0.5 * DAY;
        let distance_au = sun::distance_au(flight.epoch.after(middle));
        self.day = Day {
            from,
            directions: [from, from + DAY].map(|t| sun::direction_of_date(flight.epoch.after(t))),
            sun_distance: AU * distance_au,
            output_w_m2: SOLAR_CONSTANT / distance_au.powi(2)
                * scenario.efficiency
                * scenario.remaining_output(middle / YEAR),
        };
    }

    fn sample(&mut self, t: f64) -> Sample {
        if t > self.day.from + DAY {
            self.begin_day((t / DAY).floor() * DAY);
        }
        let [at_start, at_end] = self.day.directions;
        let of_date = at_start.lerp(&at_end, (t - self.day.from) / DAY).normalize();
        let sun = earth::turn_axes(of_date, (self.first_gmst + SIDEREAL_RATE * t) % TAU);

        let pose = self.study.flight.path.rough_pose(t);
        let along_track = pose.normal.cross(&pose.zenith);
        Sample {
            t,
            radius: pose.radius,
            to_sun: Vec3::new(sun.dot(&along_track), -sun.dot(&pose.normal), -sun.dot(&pose.zenith)),
        }
    }

    #[inline(always)]
    fn discs(&self, sample: &Sample) -> Discs {
        Discs::new(sample.radius, self.day.sun_distance, sample.to_sun.z)
    }

    #[inline(always)]
    fn edges(&self, sample: &Sample) -> ShadowEdges {
        self.discs(sample).edges()
    }

    fn add_node(&mut self, sample: &Sample) {
        let facing = |(area_m2, mounting): &(f64, Mounting)| match self.study.scenario.attitude {
            Attitude::Nadir => area_m2 * mounting.illumination(&sample.to_sun),
            Attitude::Tumbling => area_m2 * TUMBLING_SHARE,
        };
        let facing_m2: f64 = self.panels.iter().map(facing).sum();
        let generated_w = facing_m2 * self.day.output_w_m2 * self.discs(sample).sunlit_share();
        self.found.nodes.push(Node { t: sample.t, generated_w });
    }

    /// Adds the nodes after one sample, up to the next. The Sun comes to lie ahead at midnight, and behind at noon.
    fn add_step(&mut self, from: &Sample, to: &Sample) {
        let [ahead_before, ahead_after] = [from, to].map(|sample| sample.to_sun.x);
        if (ahead_before < 0.0) == (ahead_after < 0.0) {
            return self.add_arc(from, to);
        }

        let crossing = from.toward(to, ahead_before / (ahead_before - ahead_after));
        self.add_arc(from, &crossing);
        if ahead_before < 0.0 {
            let node = self.found.nodes.len() - 1;
            self.found.midnights.push(Midnight { t: crossing.t, node, beta_deg: crossing.beta_deg() });
        } else {
            self.found.noons.push(crossing.t);
        }
        self.add_arc(&crossing, to);
    }

    /// Adds the nodes of an arc that only enters the shadow, or only leaves it.
    fn add_arc(&mut self, from: &Sample, to: &Sample) {
        let [before, after] = [from, to].map(|sample| self.edges(sample));
        let edge = |function: fn(ShadowEdges) -> f64| {
            let was_within = function(before) < 0.0;
            let is_unchanged = |share| (function(self.edges(&from.toward(to, share))) < 0.0) == was_within;
            (was_within != (function(after) < 0.0))
                .then(|| from.toward(to, bisect(0.0, 1.0, EDGE_BISECTIONS, is_unchanged)))
        };
        let outer = edge(|edges| edges.outer);
        let inner = edge(|edges| edges.inner);

        let is_leaving = before.outer < 0.0 && after.outer >= 0.0;
        match (outer, self.found.eclipses.last_mut()) {
            (Some(exit), Some([_, end])) if is_leaving => *end = exit.t,
            (Some(entry), _) if !is_leaving => self.found.eclipses.push([entry.t, self.study.flight.duration]),
            _ => {}
        }
        let in_order = if is_leaving { [inner, outer] } else { [outer, inner] };
        for sample in in_order.iter().flatten().chain([to]) {
            self.add_node(sample);
        }
    }
}
